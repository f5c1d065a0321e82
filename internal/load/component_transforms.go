package load

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// listTransforms ends a script that has components with the imports of the
// component transforms. The compiler does the wrapping.
func (l *Loader) listTransforms(file string, source *Source) {
	in := &source.Script
	if l.config.ComponentTransforms == nil || l.Output != nil || in.InPackage || in.Syntax == compiler.JSON || l.isSolid(file) || l.servesTransforms(file) {
		return
	}
	if in.FactoryMethods = strings.Join(l.config.FactoryMethods, " "); !compiler.HasComponents(*in) {
		return
	}
	var imports, list strings.Builder
	count := 0
	namespace := func(specifier string) string {
		if strings.HasPrefix(specifier, ".") {
			specifier = dotted(disk.Shown(filepath.Dir(file), filepath.Join(l.config.Root, specifier)))
		}
		count++
		name := fmt.Sprint(compiler.TransformList, count)
		fmt.Fprintf(&imports, "import * as %s from %s;", name, compiler.Quote(specifier))
		return name
	}
	for _, t := range l.config.ComponentTransforms {
		fmt.Fprintf(&list, "{ name: %s, transform: %s, imports: [", compiler.Quote(t.Transform), namespace(t.Transform))
		for _, specifier := range t.Imports {
			list.WriteString(namespace(specifier) + ",")
		}
		list.WriteString("], locals: [")
		for _, name := range t.Locals {
			if name == "module" || strings.HasPrefix(name, "module.") {
				name = compiler.HotModule + name[len("module"):]
			}
			list.WriteString(name + ",")
		}
		list.WriteString("] },")
	}
	text := fmt.Sprintf("\n;%sfunction %s() { return { filename: %s, transforms: [%s] } }", &imports, compiler.TransformList, compiler.Quote(file), &list)
	end := int32(len(in.Text))
	source.applySplices([]splice{{diagnostic.Span{Start: end}, text, end}})
}

// servesTransforms reports whether a file is a transform or one of its imports, which would be wrapped in itself.
func (l *Loader) servesTransforms(file string) bool {
	isFile := func(specifier string) bool {
		found, err := l.resolver.Resolve(specifier, l.config.Root, resolve.Import)
		return err == nil && found.Path == file
	}
	for _, t := range l.config.ComponentTransforms {
		if isFile(t.Transform) || slices.ContainsFunc(t.Imports, isFile) {
			return true
		}
	}
	return false
}
