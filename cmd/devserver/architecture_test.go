package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
)

func TestImportsFollowTheArchitectureTable(t *testing.T) {
	root := os.DirFS("../..")
	rows := layoutRows(t, root)
	rowOf := func(dir string) int {
		for dir != "." && rows[dir] == 0 {
			dir = path.Dir(dir)
		}
		return rows[dir]
	}
	for _, pattern := range []string{"cmd/*/*.go", "internal/*/*.go", "client/*.go", "npm/*/*.go"} {
		files, _ := fs.Glob(root, pattern) // the patterns are valid
		for _, file := range files {
			if strings.HasSuffix(file, "_test.go") {
				continue
			}
			row := rowOf(path.Dir(file))
			if row == 0 {
				t.Errorf("the table has no row for %s", file)
			}
			parsed, err := parser.ParseFile(token.NewFileSet(), path.Join("../..", file), nil, parser.ImportsOnly)
			if err != nil {
				t.Fatal(err)
			}
			for _, imp := range parsed.Imports {
				name := strings.Trim(imp.Path.Value, `"`)
				if dir, isOurs := strings.CutPrefix(name, "devserver/"); isOurs && rowOf(dir) <= row {
					t.Errorf("%s imports %s, which is not below it in the table", file, dir)
				}
				if strings.Contains(name, "esbuild-internal") && path.Dir(file) != "internal/compiler" {
					t.Errorf("%s imports %s, which is for the compiler alone", file, name)
				}
			}
		}
	}
}

// layoutRows numbers, from 1, the row of each folder in the first table of the architecture page.
func layoutRows(t *testing.T, root fs.FS) map[string]int {
	t.Helper()
	page, err := fs.ReadFile(root, "docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), "|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for i, line := range strings.Split(table, "\n") {
		cell, _, _ := strings.Cut(strings.TrimPrefix(line, "|"), "|")
		for dir := range strings.SplitSeq(cell, ",") {
			dir = strings.Trim(dir, " `")
			if _, err := fs.Stat(root, dir); err != nil {
				t.Errorf("the table names %q: %v", dir, err)
			}
			rows[dir] = i + 1
		}
	}
	return rows
}
