package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"devserver/internal/build"
	"devserver/internal/size"
)

// checkDuplicates warns of each package with code in the output from more than
// one folder. It does not fail: a project often cannot choose what its packages need.
func checkDuplicates(out *Output) Check {
	copies := map[string]map[build.Package]int{}
	for _, file := range out.Files {
		for id, bytes := range file.Modules {
			if pkg := out.packageOf(id); pkg != nil && bytes > 0 {
				if copies[pkg.Name] == nil {
					copies[pkg.Name] = map[build.Package]int{}
				}
				copies[pkg.Name][*pkg] += bytes
			}
		}
	}
	c := Check{Kind: "duplicates", Name: "duplicates", OK: true, Message: "no package is bundled twice"}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(copies)) {
		if len(copies[name]) < 2 {
			continue
		}
		names = append(names, name)
		for _, pkg := range slices.SortedFunc(maps.Keys(copies[name]), func(a, b build.Package) int { return cmp.Compare(a.Dir, b.Dir) }) {
			c.Details = append(c.Details, fmt.Sprintf("%s@%s from %s: %s raw", name, cmp.Or(pkg.Version, "?"), pkg.Dir, size.Format(copies[name][pkg])))
		}
	}
	if c.Warning = names != nil; c.Warning {
		c.Message = "bundled twice or more: " + listed(names)
	}
	return c
}
