package build

import (
	"cmp"
	"path"
	"path/filepath"
	"strconv"
	"strings"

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
