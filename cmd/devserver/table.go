package main

import (
	"cmp"
	"path"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"devserver/internal/build"
	"devserver/internal/size"
	"devserver/internal/terminal"
)

// compressible are the assets that a web server sends compressed.
var compressible = []string{".svg", ".json", ".txt", ".xml", ".wasm", ".html", ".js", ".css"}

// tableOf lists the files that a build made, with the largest scripts last, where the eye falls.
func tableOf(result *build.Result, withGzip bool) []terminal.OutputFile {
	order := []build.Kind{build.HTML, build.Manifest, build.SourceMap, build.Asset, build.Style, build.Script}
	files := slices.DeleteFunc(slices.Clone(result.Files), func(file *build.File) bool { return file.Kind == build.Public })
	slices.SortStableFunc(files, func(a, b *build.File) int {
		return cmp.Or(slices.Index(order, a.Kind)-slices.Index(order, b.Kind), len(a.Data)-len(b.Data))
	})
	rows := make([]terminal.OutputFile, len(files))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range slices.Backward(files) {
		rows[i] = terminal.OutputFile{Path: file.Path, Bytes: len(file.Data)}
		if withGzip && slices.Contains(compressible, path.Ext(file.Path)) {
			group.Go(func() error {
				rows[i].Gzip = size.Gzip(file.Data)
				return nil
			})
		}
	}
	_ = group.Wait() // measuring cannot fail
	return rows
}
