package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

var (
	// The local names include those that a bundler has a use for, or would make up.
	localNames = []string{
		"a", "b", "c", "$", "$2", "$3", "require", "module", "exports", "m1$", "m2$", "m0_default", "m1_default$",
		"import_m1", "_a", "__name", "script", "style", "meta", "Object", "Symbol", "Promise", "jsxDEV",
	}
	// There are few exported names, so that stars often shadow and clash.
	exportedNames = []string{"a", "b", "c", "$", "default", "__esModule", "toString", `"a-b"`, "__proto__"}
)

// moduleGraph generates the modules m0.js, m1.js and so on, from a seed alone.
type moduleGraph struct {
	*rand.Rand
	modules []*graphModule
	// fork is the one module with several stars. When a name is ambiguous below
	// another such module, V8 lists it in the namespace, against the specification.
	fork *graphModule
}

type graphModule struct {
	statements []string
	locals     []string
	exports    []string
	stars      []int
}

func generateGraph(seed uint64) files {
	g := &moduleGraph{Rand: rand.New(rand.NewPCG(seed, 0))}
	for range 2 + g.IntN(6) {
		g.modules = append(g.modules, &graphModule{})
	}
	// Exports come first, so that most imports can name one that exists.
	for _, add := range []func(int, *graphModule){g.addDeclarations, g.addReexports, g.addImports, g.addEffects} {
		for i, m := range g.modules {
			add(i, m)
		}
	}
	graph := files{}
	for i, m := range g.modules {
		g.Shuffle(len(m.statements), func(a, b int) { m.statements[a], m.statements[b] = m.statements[b], m.statements[a] })
		graph[fmt.Sprintf("m%d.js", i)] = fmt.Sprintf("note('m%d starts', this);\n%s;\nnote('m%[1]d ends');\n", i, strings.Join(m.statements, ";\n"))
	}
	return graph
}

func (g *moduleGraph) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *moduleGraph) chance(percent int) bool { return g.IntN(100) < percent }

// claim picks a name that is not yet taken.
func (g *moduleGraph) claim(taken *[]string, names []string) string {
	free := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(*taken, name) })
	name := free[g.IntN(1+g.IntN(len(free)))]
	*taken = append(*taken, name)
	return name
}

func (m *graphModule) add(format string, args ...any) {
	m.statements = append(m.statements, fmt.Sprintf(format, args...))
}

func (g *moduleGraph) addDeclarations(i int, m *graphModule) {
	if g.chance(40) {
		m.exports = append(m.exports, "default")
		m.add("export default %s", g.oneOf("function () { return this }", "function* () {}", "async function () {}", "class {}",
			"class { static seen = note(this.name) }", "class { static name = 'own' }", "() => 1", "(function () {})", "(class {})",
			"(function inner() {})", "function outer() { return this }", "class Outer { static self = Outer }", fmt.Sprint(i)))
	}
	// The compiler has a form of record for modules that declare only functions, and gives what is never assigned to as a value.
	onlyFunctions := g.chance(25)
	for range 1 + g.IntN(3) {
		name := g.claim(&m.locals, localNames)
		kind := g.oneOf("let", "var", "const", "function", "class", "pattern")
		if onlyFunctions {
			kind = "function"
		}
		declaration := fmt.Sprintf("%s %s = 'm%d.%[2]s'", kind, name, i)
		switch kind {
		case "function":
			declaration = fmt.Sprintf("function %s() { return [%d, this] }", name, i)
		case "class":
			declaration = fmt.Sprintf("class %s { static self = %[1]s }", name)
		case "pattern":
			declaration = fmt.Sprintf("let { missing: [%s] = ['m%d.%[1]s'] } = {}", name, i)
		}
		if kind != "const" && g.chance(60) {
			m.add(g.oneOf("later(() => { %s = 'm%d.%[1]s later' })", "see(() => %s = 'm%d.%[1]s changed')"), name, i)
		}
		if g.chance(40) && !slices.Contains(m.exports, name) {
			m.exports, declaration = append(m.exports, name), "export "+declaration
		}
		m.add("%s", declaration)
		if g.chance(60) {
			m.add("export { %s as %s }", name, g.claim(&m.exports, exportedNames))
		}
	}
}

func (g *moduleGraph) addReexports(_ int, m *graphModule) {
	for range g.IntN(3) {
		switch from := g.IntN(len(g.modules)); {
		case g.chance(60) || len(m.exports) > 5:
			if len(m.stars) > 0 {
				if g.fork != nil && g.fork != m {
					continue
				}
				g.fork = m
			}
			m.stars = append(m.stars, from)
			m.add("export * from './m%d.js'", from)
		case g.chance(25):
			m.add("export * as %s from './m%d.js'", g.claim(&m.exports, exportedNames), from)
		default:
			if name, ok := g.exportOf(from); ok {
				m.add("export { %s as %s } from './m%d.js'", name, g.claim(&m.exports, exportedNames), from)
			}
		}
	}
}

// exportOf picks a name that the module is likely, but not sure, to export.
func (g *moduleGraph) exportOf(index int) (string, bool) {
	if g.chance(1) {
		return g.oneOf(exportedNames...), true
	}
	names := slices.Clone(g.modules[index].exports)
	for _, star := range g.modules[index].stars {
		names = append(names, slices.DeleteFunc(slices.Clone(g.modules[star].exports), func(name string) bool { return name == "default" })...)
	}
	if len(names) == 0 {
		return "", false
	}
	return g.oneOf(names...), true
}

func (g *moduleGraph) addImports(_ int, m *graphModule) {
	for range g.IntN(4) {
		from := g.IntN(len(g.modules))
		name, ok := g.exportOf(from)
		if !ok || g.chance(15) {
			m.add("import './m%d.js'", from)
			continue
		}
		local := g.claim(&m.locals, localNames)
		switch {
		case g.chance(25):
			m.add("import * as %s from './m%d.js'", local, from)
			m.add("see(() => %s[%q]())", local, strings.Trim(name, `"`))
		case name == "default":
			m.add("import %s from './m%d.js'", local, from)
		default:
			m.add("import { %s as %s } from './m%d.js'", name, local, from)
		}
		if g.chance(20) && len(m.exports) < 7 {
			m.add("export { %s as %s }", local, g.claim(&m.exports, exportedNames))
		}
		m.add("see(() => %s)", strings.ReplaceAll(g.oneOf("@()", "@`text`", "@?.()", "(@)()", "new @()", "typeof @", "({ @ }).@", "@ = 1",
			"[@] = [1]", "({ @ } = {})", "(($, $2, m0$, m1$) => @)(1, 2, 3, 4)", "{ { function @() {} return @ } }"), "@", local))
	}
}

func (g *moduleGraph) addEffects(i int, m *graphModule) {
	for _, name := range m.locals {
		m.add("see(() => %s)", name)
		m.add("later(() => %s)", name)
	}
	m.add("see(() => typeof %s)", g.oneOf(localNames...))
	for g.chance(25) {
		m.add("note('m%d resumes', await %s)", i, g.oneOf("0", "task()", "(async () => { await 0; await 0 })()"))
	}
	if g.chance(5) {
		m.add("if (note) throw new Error('m%d throws')", i)
	}
	if g.chance(30) {
		m.add("later(() => import('./m%d.js'))", g.IntN(len(g.modules)))
	}
}

func printGraph(graph files) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(graph)) {
		fmt.Fprintf(&text, "// %s\n%s\n", name, graph[name])
	}
	return text.String()
}
