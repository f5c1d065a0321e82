package bundler

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// A barrel is a module of nothing but re-exports, such as the index of an icon
// package. When its package says "sideEffects": false, an import of some names
// is pointed at a view: a generated module that re-exports just those names,
// from the files that declare them. The rest of the package is never built.

const viewQuery = "?exports="

type barrels struct {
	resolver *resolve.Resolver
	loader   *load.Loader
	records  *records
	files    sync.Map // load.Key -> func() *inspected
}

// inspected is a file that was compiled to see what it exports.
type inspected struct {
	source *load.Source
	record *compiler.Record
}

// origin is where a view takes a name from.
type origin struct {
	key  load.Key
	name string
	// place is the index of each import followed from the barrel, which orders
	// origins as the whole barrel would run them.
	place []int
}

func (b *barrels) forget() { b.files.Clear() }

// compiled returns the file if it has been inspected, to save compiling it again.
func (b *barrels) compiled(key load.Key) *inspected {
	if get, ok := b.files.Load(key); ok {
		return get.(func() *inspected)()
	}
	return nil
}

// inspect returns nil unless the file is a sound script of a package without side effects.
func (b *barrels) inspect(key load.Key) *inspected {
	if key.Query != "" || !disk.InPackage(key.File) || !load.IsScript(key.File) {
		return nil
	}
	if pkg := b.resolver.PackageOf(filepath.Dir(key.File)); pkg == nil || !pkg.Pure {
		return nil
	}
	b.files.LoadOrStore(key, sync.OnceValue(func() *inspected {
		source, err := b.loader.Load(key)
		if err != nil {
			return nil
		}
		record, err := b.records.compile(source.Script)
		if err != nil {
			return nil
		}
		return &inspected{source, record}
	}))
	return b.compiled(key)
}

// canSkip reports whether nothing is lost by going round the file. An import
// without names, as of a stylesheet, is meant to run whatever the package says.
func (f *inspected) canSkip() bool {
	return f.record.Barrel && !slices.ContainsFunc(f.record.Imports, func(imp compiler.Import) bool { return !imp.All && len(imp.Names) == 0 })
}

// narrow returns the key of a view for the import, or else key itself.
func (b *barrels) narrow(key load.Key, imp *compiler.Import) load.Key {
	if imp.Kind != compiler.Static || imp.All || len(imp.Names) == 0 || !resolve.IsBare(imp.Specifier) {
		return key
	}
	if file := b.inspect(key); file == nil || !file.canSkip() {
		return key
	}
	names := make([]string, len(imp.Names))
	for i, name := range imp.Names {
		if _, ok := b.find(key, name.Text, map[load.Key]bool{}); !ok || strings.Contains(name.Text, ",") {
			return key
		}
		names[i] = name.Text
	}
	slices.Sort(names)
	return load.Key{File: key.File, Query: viewQuery + strings.Join(slices.Compact(names), ",")}
}

func viewNames(key load.Key) ([]string, bool) {
	if list, ok := strings.CutPrefix(key.Query, viewQuery); ok {
		return strings.Split(list, ","), true
	}
	return nil, false
}

// find follows a name through barrels. It adds each file that it looks at to visited.
func (b *barrels) find(key load.Key, name string, visited map[load.Key]bool) (origin, bool) {
	file := b.inspect(key)
	if file == nil || visited[key] {
		return origin{}, false
	}
	visited[key] = true
	if _, ok := slices.BinarySearch(file.record.Exports, name); ok {
		return origin{key: key, name: name}, true
	}
	via := func(index int, from origin) (origin, bool) {
		if !file.canSkip() {
			return origin{key: key, name: name}, true
		}
		from.place = append([]int{index}, from.place...)
		return from, true
	}
	target := func(index int) load.Key {
		found, _ := b.loader.Resolve(file.record.Imports[index].Specifier, filepath.Dir(key.File), resolve.Import)
		return found
	}
	for _, r := range file.record.Reexports {
		if r.Name != name {
			continue
		}
		if !file.canSkip() || target(r.Import).File == "" {
			return origin{key: key, name: name}, true
		}
		if deeper, ok := b.find(target(r.Import), r.From, visited); ok {
			return via(r.Import, deeper)
		}
		return via(r.Import, origin{key: target(r.Import), name: r.From})
	}
	for _, index := range file.record.Stars {
		if deeper, ok := b.find(target(index), name, visited); ok && name != "default" {
			return via(index, deeper)
		}
	}
	return origin{}, false
}

func (b *barrels) view(key load.Key, names []string) *load.Source {
	barrel := load.Key{File: key.File}
	source := &load.Source{}
	origins := map[string]origin{}
	for _, name := range names {
		visited := map[load.Key]bool{}
		from, ok := b.find(barrel, name, visited)
		if !ok { // the package has changed since the import was narrowed
			from = origin{key: barrel, name: name}
		}
		origins[name] = from
		for file := range visited {
			source.Files = append(source.Files, file.File)
		}
	}
	slices.Sort(source.Files)
	source.Files = slices.Compact(source.Files)
	slices.SortFunc(names, func(x, y string) int {
		return cmp.Or(slices.Compare(origins[x].place, origins[y].place), cmp.Compare(x, y))
	})
	var text strings.Builder
	for _, name := range names {
		from := origins[name]
		clause := fmt.Sprintf("{ %s as %s }", compiler.Quote(from.name), compiler.Quote(name))
		if from.name == compiler.WholeModule {
			clause = "* as " + compiler.Quote(name)
		}
		specifier := "./" + disk.Shown(filepath.Dir(key.File), from.key.File) + from.key.Query
		fmt.Fprintf(&text, "export %s from %s;\n", clause, compiler.Quote(specifier))
	}
	source.Script = compiler.Input{File: b.loader.Shown(key.File) + key.Query, Text: text.String(), InPackage: true}
	if file := b.inspect(barrel); file != nil {
		source.Script.IsModule = file.source.Script.IsModule
	}
	return source
}
