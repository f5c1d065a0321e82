package e2e

import (
	"strings"
	"testing"
)

func TestStoringCompiledCodeLeavesNoTrace(t *testing.T) {
	t.Parallel()
	for name, policy := range map[string]string{
		"no policy":     "",
		"nonce":         "default-src 'none'; script-src 'nonce-abc' 'strict-dynamic'; style-src 'unsafe-inline'; connect-src 'self'; img-src data:",
		"trusted types": "require-trusted-types-for 'script'",
	} {
		t.Run(name, func(t *testing.T) {
			app := serve(t, files{
				"index.html": `<!doctype html><head><meta http-equiv="Content-Security-Policy" content="` + policy + `"><link rel="icon" href="data:,"></head>
					<script nonce="abc">
					changes = [], settings = { word: 'ok' }
					new MutationObserver((list) => list.forEach(({ addedNodes, removedNodes }) => {
						for (const node of [...addedNodes, ...removedNodes]) if (node.localName === 'devserver-cache') changes.push(addedNodes.length)
					})).observe(document.documentElement, { childList: true })
					</script><script type="module" nonce="abc" src="/src/main.js"></script>`,
				"vite.config.js": `export default { define: { WORD: 'settings.word' } }`,
				"src/main.js":    `top.runs = (top.runs ?? 0) + 1; top.text = '` + strings.Repeat("x", 2<<20) + `'`,
			})
			tab := app.open("/")

			if name == "trusted types" { // idle callbacks run in order, so the frame would be there by now
				tab.want("document.readyState", "complete")
				tab.want("new Promise((idle) => requestIdleCallback(idle)).then(() => changes.length)", "0")
			} else {
				tab.want("changes.join()", "1,0")
			}

			tab.want("[runs, frames.length, document.querySelector('devserver-cache')].join()", "1,0,")
			tab.wantNoErrors()
		})
	}
}
