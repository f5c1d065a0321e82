package build

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/zeebo/xxh3"

	"devserver/internal/config"
)

func (b *builder) patternOf(d *draft) config.NamePattern {
	names := b.config.Build.Names
	switch {
	case d.kind == Style:
		return cmp.Or(names.Asset, config.DefaultNames)
	case d.isInput:
		return cmp.Or(names.Entry, config.DefaultNames)
	case d.role == "":
		return cmp.Or(names.Chunk, config.DefaultNames)
	}
	return config.DefaultNames // a worker
}

// draftPath is the path to try for a draft. Without a hash, a number tells later attempts from the first.
func (b *builder) draftPath(d *draft, hash string, attempt int) string {
	pattern := b.patternOf(d)
	name := pattern.Fill(d.name, hash, extensionOf(d.kind))
	if extension := path.Ext(name); attempt > 1 && !pattern.HasHash() {
		name = strings.TrimSuffix(name, extension) + strconv.Itoa(attempt) + extension
	}
	return b.inAssetsDir(name)
}

// assetPath always has a hash: assets are named as they are found, in no fixed order, so a number could not settle a clash.
func (b *builder) assetPath(file string, data []byte) string {
	pattern := b.config.Build.Names.Asset
	if !pattern.HasHash() {
		pattern = config.DefaultNames
	}
	return b.inAssetsDir(pattern.Fill(stem(filepath.Base(file)), shortHash(string(data)), filepath.Ext(file)))
}

// name gives each draft a path that changes with its content and with that of all that it leads to.
func (b *builder) name(drafts []*draft) {
	own, edges := map[*draft]string{}, map[*draft][]*draft{}
	for _, d := range drafts {
		hash, done := xxh3.New(), 0
		for _, ref := range d.links {
			fmt.Fprint(hash, d.text[done:ref.start], len(ref.preloads))
			done = ref.end
		}
		fmt.Fprint(hash, d.text[done:], d.name+d.salt, b.config.Build.SourceMap, b.config.Build.Integrity, preloader)
		if b.config.Build.SourceMap == config.InlineSourceMap && d.sourceMap != nil {
			fmt.Fprintf(hash, "%s", d.sourceMap.JSON())
		}
		own[d], edges[d] = strconv.FormatUint(hash.Sum64(), 36), d.named()
	}
	taken := map[string]bool{}
	inputs := slices.DeleteFunc(slices.Clone(drafts), func(d *draft) bool { return !d.isInput })
	others := slices.DeleteFunc(slices.Clone(drafts), func(d *draft) bool { return d.isInput })
	for _, d := range slices.Concat(inputs, others) { // an input has the first claim to a name
		var content strings.Builder
		for _, other := range reach([]*draft{d}, func(d *draft) []*draft { return edges[d] }) {
			for _, next := range edges[other] {
				content.WriteString(own[next])
			}
			content.WriteString(own[other] + "\n")
		}
		for attempt := 1; d.path == "" || taken[strings.ToLower(d.path)]; attempt++ { // twins stay two modules, each with its own state
			content.WriteString("+")
			d.path = b.draftPath(d, shortHash(content.String()), attempt)
		}
		taken[strings.ToLower(d.path)] = true
	}
}

// stem is a file's name without its extension, in letters that need no escaping anywhere.
func stem(id string) string {
	file, _, _ := strings.Cut(id, "?")
	name := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' || r == '.') {
			return r
		}
		return '_'
	}, strings.TrimSuffix(path.Base(file), path.Ext(file)))
	if name = strings.TrimLeft(name, "._"); name == "" { // some hosts hide files that start so
		return "file"
	}
	return name
}

// shortHash has one letter case, so that no two names clash on any disk.
func shortHash(text string) string {
	digits := fmt.Sprintf("%013s", strconv.FormatUint(xxh3.HashString(text), 36))
	return digits[len(digits)-8:]
}
