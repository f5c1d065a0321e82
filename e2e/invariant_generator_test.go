package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	sketchViews  = 8 // the first is the root, and the next two are lazy routes
	sketchValues = 4
	sketchSheets = 5
)

// part is one file of a sketch. Its lists hold the numbers of the parts that it imports.
type part struct {
	name, extension       string
	text                  int
	views, values, sheets []int
	// viaBarrel makes a view take its values from the barrel.
	viaBarrel bool
}

func (p *part) file() string { return "src/" + p.name + p.extension }

// sketch is a generated app, which random edits reshape. Views may import each
// other in cycles. Values are computed as their modules run, so a stale one shows.
type sketch struct {
	random                *rand.Rand
	react                 bool
	views, values, sheets []*part
	linked, partial       *part
	// damage maps a part to what its file holds instead; "" is no file.
	damage map[*part]string
	serial int
}

func newSketch(seed int, react bool) *sketch {
	s := &sketch{random: rand.New(rand.NewPCG(uint64(seed), 0)), react: react, damage: map[*part]string{}}
	parts := func(count int, name, extension string) (list []*part) {
		for i := range count {
			list = append(list, &part{name: fmt.Sprint(name, i), extension: extension})
		}
		return list
	}
	s.views, s.values, s.sheets = parts(sketchViews, "View", ".jsx"), parts(sketchValues, "value", ".js"), parts(sketchSheets, "sheet", ".css")
	s.linked, s.partial = &part{name: "linked", extension: ".css"}, &part{name: "partial", extension: ".css"}
	for range 40 {
		s.rewire()
	}
	return s
}

func (s *sketch) pick(lists ...[]*part) *part {
	all := slices.Concat(lists...)
	return all[s.random.IntN(len(all))]
}

// toggle takes a number out of a list, or puts it in at any place.
func (s *sketch) toggle(list *[]int, number int) {
	if i := slices.Index(*list, number); i >= 0 {
		*list = slices.Delete(*list, i, i+1)
		return
	}
	if len(*list) == 2 {
		*list = (*list)[1:]
	}
	*list = slices.Insert(*list, s.random.IntN(len(*list)+1), number)
}

func (s *sketch) rewire() string {
	p := s.pick(s.views)
	switch s.random.IntN(8) {
	case 0, 1, 2:
		if other := s.random.IntN(sketchViews); s.views[other] != p {
			s.toggle(&p.views, other)
		}
	case 3, 4:
		s.toggle(&p.sheets, s.random.IntN(sketchSheets))
	case 5:
		s.toggle(&p.values, s.random.IntN(sketchValues))
	case 6:
		p.viaBarrel = !p.viaBarrel
	default:
		i := 1 + s.random.IntN(sketchValues-1)
		p = s.values[i]
		s.toggle(&p.values, s.random.IntN(i))
	}
	return fmt.Sprintf("%s imports views %v, values %v (barrel: %v), sheets %v", p.file(), p.views, p.values, p.viaBarrel, p.sheets)
}

// mutate makes one random edit, and says what it was.
func (s *sketch) mutate() string {
	s.serial++
	p := s.pick(s.views, s.values, s.sheets)
	switch roll := s.random.IntN(20); {
	case roll < 6 && len(s.damage) > 0:
		return s.mend()
	case roll < 9:
		p = s.pick(s.views, s.values, s.sheets, []*part{s.linked, s.partial})
		p.text = s.serial
		return "change " + p.file()
	case roll < 16:
		return s.rewire()
	case roll < 17:
		p = s.pick(s.views, s.values)
		faults := []string{"export const = (", "import './nowhere'", "export {}"}
		s.damage[p] = faults[s.random.IntN(len(faults))]
		return fmt.Sprintf("break %s with %q", p.file(), s.damage[p])
	case roll < 18:
		s.damage[p] = ""
		return "delete " + p.file()
	}
	old := p.file()
	if swapped, ok := map[string]string{".js": ".ts", ".ts": ".js", ".jsx": ".tsx", ".tsx": ".jsx"}[p.extension]; ok && s.random.IntN(2) == 0 {
		p.extension = swapped
	} else {
		stem, _, _ := strings.Cut(p.name, "-")
		p.name = fmt.Sprint(stem, "-", s.serial)
	}
	return "rename " + old + " to " + p.file()
}

func (s *sketch) mend() string {
	clear(s.damage)
	return "mend and recreate all"
}

func (s *sketch) files() files {
	f := files{"src/partial.css": fmt.Sprintf("body { --partial: %d }", s.partial.text)}
	f["src/linked.css"] = fmt.Sprintf("body { --linked: %d }", s.linked.text)
	for i, p := range s.sheets {
		f[p.file()] = s.sheetText(i)
	}
	for i, p := range s.values {
		imports, terms := s.valueImports(p)
		f[p.file()] = fmt.Sprintf("%sexport const value%d = 'v%d.%d(' + [%s] + ')'\n", imports, i, i, p.text, terms)
		f["src/barrel.js"] += fmt.Sprintf("export %s from './%s'\n", []string{"*", fmt.Sprintf("{ value%d }", i)}[i%2], p.name)
	}
	for i, p := range s.views {
		f[p.file()] = s.viewText(i)
	}
	for p, text := range s.damage {
		if f[p.file()] = text; text == "" {
			delete(f, p.file())
		}
	}
	maps.Copy(f, s.shell())
	return f
}

// sheetText contests one property with each other sheet, so the computed styles give away the whole order.
func (s *sketch) sheetText(i int) string {
	text := fmt.Sprintf("body { --sheet%d: %d;", i, s.sheets[i].text)
	for other := range sketchSheets {
		text += fmt.Sprintf(" --last-of-%d-%d: %d;", min(i, other), max(i, other), i)
	}
	if i == 0 {
		text = "@import './partial.css';\n" + text
	}
	return text + " }\n"
}

func (s *sketch) valueImports(p *part) (imports, terms string) {
	for _, i := range p.values {
		from := s.values[i].name
		if p.viaBarrel {
			from = "barrel"
		}
		imports += fmt.Sprintf("import { value%d } from './%s'\n", i, from)
		terms += fmt.Sprintf("value%d, ", i)
	}
	return imports, terms
}

func (s *sketch) viewText(i int) string {
	p := s.views[i]
	text, terms := s.valueImports(p)
	children := ""
	for _, child := range p.views {
		text += fmt.Sprintf("import View%d from './%s'\n", child, s.views[child].name)
		if s.react {
			children += fmt.Sprintf("{depth < 3 && <View%d depth={depth + 1} />}", child)
		} else {
			children += fmt.Sprintf("${depth < 3 ? View%d(depth + 1) : ''}", child)
		}
	}
	for _, sheet := range p.sheets {
		text += fmt.Sprintf("import './%s.css'\n", s.sheets[sheet].name)
	}
	text += fmt.Sprintf("const label = 'V%d.%d ' + [%s]\n", i, p.text, terms)
	if s.react {
		return text + fmt.Sprintf("export default function View%d({ depth }) { return <div>{label}%s</div> }\n", i, children)
	}
	return text + fmt.Sprintf("export default function View%d(depth) { return `<div>${label}%s</div>` }\n", i, children)
}

// shell is the part of the app that shows the root and both routes.
func (s *sketch) shell() files {
	f := files{"package.json": plainProject["package.json"], "index.html": `<!doctype html><link rel="icon" href="data:,">
<link rel="stylesheet" href="/src/linked.css"><div id="root"></div>
<script type="module" src="/src/beat.js"></script><script type="module" src="/src/main.jsx"></script>`}
	names := []any{s.views[0].name, s.views[1].name, s.views[2].name}
	if !s.react {
		f["src/main.jsx"] = fmt.Sprintf(`import Root from './%s'
const turn = (window.turn = {})
Promise.all([import('./%s'), import('./%s')]).then((routes) => {
  if (window.turn === turn) root.innerHTML = '<main>' + Root(0) + routes.map((route) => route.default(0)).join('') + '</main>'
}, console.warn)
import.meta.hot.accept()`, names...)
		return f
	}
	f["package.json"], f["src/main.jsx"] = reactProject["package.json"], strings.Replace(reactProject["src/main.tsx"], ")!)", "))", 1)
	f["src/App.jsx"] = fmt.Sprintf(`import { lazy, Suspense } from 'react'
import Root from './%s'
const routes = [import('./%s'), import('./%s')]
const First = lazy(() => routes[0]), Second = lazy(() => routes[1])
export default function App() { return <Suspense><main><Root depth={0} /><First depth={0} /><Second depth={0} /></main></Suspense> }`, names...)
	return f
}
