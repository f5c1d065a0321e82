package e2e

import (
	"strings"
	"testing"
)

func TestRobustDeepNestingIsAnOverlayError(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import './a.js'; import './b.tsx'; import './c.json'; import './d.css'; show('alive')`,
		"src/a.js":    ``, "src/b.tsx": ``, "src/c.json": `1`, "src/d.css": ``,
	})
	tab := app.open("/")
	for name, unit := range map[string]string{"src/a.js": "[", "src/b.tsx": "<a>", "src/c.json": "[", "src/d.css": "a{"} {
		good := app.read(name)
		app.write(name, strings.Repeat(unit, 3_000_000/len(unit)))
		tab.wantOverlay(name+":1:", "levels deep, which is the limit")
		app.write(name, good)
		tab.wantNoOverlay()
	}
	tab.wantOut("alive")
}

func TestRobustDeepNestingFailsABuild(t *testing.T) {
	deep := func(unit string) string { return strings.Repeat(unit, 3_000_000/len(unit)) }
	t.Parallel()
	project := plainProject.with(files{"src/main.js": `import './a.ts'; import './b.css'`, "src/a.ts": ``, "src/b.css": ``})
	for _, c := range [][2]string{
		{"src/a.ts", deep("!")}, {"src/a.ts", deep("a=>")}, {"src/b.css", deep("[")}, {"tsconfig.json", deep("[")},
		{"index.html", `<script type="module">` + deep("(") + `</script>`}, {"vite.config.ts", deep("(")},
	} {
		app := writeApp(t, project.with(files{c[0]: c[1]}))
		if out, code := app.run("build"); code != 1 || !strings.Contains(out, c[0]) || !strings.Contains(out, "deep") && !strings.Contains(out, "depth") {
			t.Errorf("%s: code %d, %.400s", c[0], code, out)
		}
	}
}

func TestRobustPluginOutputAndDefinesAreLimited(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import './a.js'; import './b.other'; import './c.css'; import './d.js'`,
		"src/a.js":    ``, "src/b.other": ``, "src/c.css": ``, "src/d.js": ``,
		"vite.config.js": `import { transformWithEsbuild } from 'vite'
const deep = '['.repeat(3e6)
export default { plugins: [{ name: 'deep', resolveId() {}, transform(code, id) {
  if (id.endsWith('d.js')) return transformWithEsbuild(deep, id)
  if (!id.endsWith('main.js')) return deep
} }] }`,
	})
	tab := app.open("/")
	for _, name := range []string{"a.js", "b.other", "c.css", "d.js"} {
		app.wantOutput(`src/` + name + `.*levels deep`)
	}
	app.get("/@id/__x00__/unknown").want(t, 404)
	app.get("/@id/__x00__unknown.js", "Origin", app.url).want(t, 404)

	app.write("vite.config.js", `export default { define: { DEEP: '['.repeat(3e6) } }`)
	tab.wantOverlay("define.DEEP", "levels deep")
}

func TestRobustLoopsWorks(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import './a.css'; show(Object.keys(import.meta.glob('./d/**/*.js')))`, "src/d/x.js": ``,
		"src/a.css": `@import './b.css'; p { top: 1px }`, "src/b.css": `@import './a.css'; p { left: 2px }`,
	}))
	app.link("src/d/up", ".")
	app.link("src/d/self.js", "self.js")
	tab := app.start().open("/")
	tab.wantOut("./d/x.js")
	tab.wantStyle("p", "top", "1px")
	tab.wantStyle("p", "left", "2px")
}
