package build

import (
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"os"
)

// integrity is the hash that a browser holds an output file to, or "".
func (b *builder) integrity(path string) string {
	file := b.files[path]
	if !b.config.Build.Integrity || file == nil {
		return ""
	}
	data := file.Data
	if file.Kind == Public {
		var err error
		if data, err = os.ReadFile(file.Source); err != nil {
			b.fail(err, b.loader.Shown(file.Source))
		}
	}
	sum := sha512.Sum384(data)
	return "sha384-" + base64.StdEncoding.EncodeToString(sum[:])
}

// integrityMap covers what a page loads by import, where no attribute can.
func (b *builder) integrityMap(in *input) string {
	if !b.config.Build.Integrity || in.draft.imports() == nil {
		return ""
	}
	hashes := map[string]string{}
	for _, script := range reach([]*draft{in.draft}, (*draft).imports) {
		for _, d := range append([]*draft{script}, script.styles...) {
			hashes[baseMark+escaped(d.path)] = b.integrity(d.path)
		}
	}
	data, _ := json.Marshal(map[string]any{"integrity": hashes}) // strings always encode
	return `<script type="importmap" data-devserver-integrity>` + string(data) + "</script>\n"
}
