package e2e

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func namedOutput(patterns string) files {
	return files{
		"vite.config.js": `export default { build: { assetsInlineLimit: 0, rollupOptions: { output: {` + patterns + `} } } }`,
		"src/main.js":    `import './a.css'; Promise.all([import('./one'), import('./two')]).then((all) => show(all.map((m) => m.default).join(' ')))`,
		"src/a.css":      `#out { color: rgb(1, 2, 3); background: url(./dot.svg) }`, "src/dot.svg": dotImage,
		"src/one/index.js": `export default 'one'`, "src/two/index.js": `export default 'two'`,
	}
}

const namesWithNoHash = `entryFileNames: '[name].js', chunkFileNames: '[name].js', assetFileNames: '[name].[ext]'`

func TestOutputWithNoHashesWorks(t *testing.T) {
	tab := serve(t, namedOutput(namesWithNoHash)).open("/")

	tab.wantOut("one two")
	tab.wantStyle("#out", "color", "rgb(1, 2, 3)")
}

func TestOutputFollowsNamePatterns(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ patterns, files, output string }{
		"no hash": {namesWithNoHash, `dot-\w{8}.svg index.css index.html index.js index2.js index3.js`, "other assets keep their hash"},
		"hash": {`entryFileNames: 'assets/app.js', chunkFileNames: 'assets/c.[hash].js', assetFileNames: 'assets/x[hash][extname]'`,
			`assets/app.js (assets/c.\w{8}.js ){2}(assets/x\w{8}.(css|svg) ){2}index.html`, ""},
		"another folder": {`entryFileNames: 'js/app.js'`, `(assets/\S+ ){5}index.html`, "entryFileNames is ignored"},
	} {
		t.Run(name, func(t *testing.T) {
			app := newApp(t, plainProject.with(namedOutput(c.patterns)))

			out, code := app.run("build")

			got := strings.Join(slices.Sorted(maps.Keys(app.tree("dist"))), " ")
			if code != 0 || !strings.Contains(out, c.output) || !regexp.MustCompile("^"+c.files+"$").MatchString(got) {
				t.Errorf("exit %d, files %s:\n%s", code, got, out)
			}
		})
	}
}
