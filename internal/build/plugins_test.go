package build

import "testing"

func TestRenderedChunkKeepsItsMapAndGetsANewName(t *testing.T) {
	build := func(word string) (*Result, *File) {
		r := mustBuild(t, files{
			"main.js": "console.log(1)\n\nthrow new Error('here')",
			"vite.config.js": `export default { build: { sourcemap: true, minify: false }, plugins: [{ name: 'top', banner: '// one\n// two',
  renderChunk: (code) => ({ code: '// ` + word + `\n' + code, map: { mappings: ';AAAA' + ';AACA'.repeat(code.split('\n').length - 1) } }) }] }`,
		}, nil)
		return r, holding(t, r, Script, "// "+word+"\n// one")
	}
	r, script := build("tea")

	if got := originOf(t, r, script, "throw"); got != "../../main.js:3:0" {
		t.Errorf("the throw leads to %s", got)
	}
	if _, other := build("milk"); other.Path == script.Path {
		t.Errorf("both scripts are named %s", script.Path)
	}
}

func TestPluginsNameAssetsAndDropStyles(t *testing.T) {
	r := mustBuild(t, files{
		"main.js": `import url from 'picture'; console.log(url); import('./lazy.js')`,
		"lazy.js": `import './lazy.css'`, "lazy.css": `p { color: red }`,
		"vite.config.js": `export default { base: '/shop/', plugins: [{ name: 'picture', resolveId: (id) => id === 'picture' ? '\0picture' : null,
  load(id) { if (id === '\0picture') return 'export default "__VITE_ASSET__' + this.emitFile({ type: 'asset', name: 'a.png', source: 'pixels' }) + '__"' },
  generateBundle(_, bundle) { for (const name in bundle) if (name.endsWith('.css')) delete bundle[name] } }] }`,
	}, nil)

	holding(t, r, Script, `"/shop/`+holding(t, r, Asset, "pixels").Path+`"`)
	if sheet := holding(t, r, Style, ""); len(sheet.Data) > 0 {
		t.Errorf("the deleted sheet holds %s", sheet.Data)
	}
}
