package resolve

import (
	"strings"
	"testing"

	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/disk/disktest"
	"devserver/internal/suggest"
)

func TestGuesses(t *testing.T) {
	cfg, err := config.Load(t.Context(), config.Flags{Dir: disktest.Tree(t, disktest.Files{
		"package.json":  `{"dependencies": {"react": "*", "preact": "*", "@scope/query": "*"}, "imports": {"#logger": "./src/hooks.ts"}}`,
		"tsconfig.json": `{"compilerOptions": {"paths": {"~/*": ["./src/*"]}}}`,
		"src/hooks.ts":  "", "src/a.css": "", "src/logo.svg": "", "src/Card.module.scss": "", "src/Menu.test.tsx": "", "src/days.ts": "",
		"src/components/Button.tsx": "", "src/pages/home/index.ts": "", "common.ts": "",
		"node_modules/react/package.json": `{"exports": {".": "./i.js", "./client": "./i.js"}}`, "node_modules/react/i.js": "",
		"node_modules/@scope/query/index.js": "", "node_modules/lodash/debounce.js": "",
	})})
	if err != nil {
		t.Fatal(err)
	}
	cfg.Resolve.Aliases = []config.Alias{{Find: "@", Replacement: cfg.Root + "/src"}, {Find: "@parts", Replacement: cfg.Root + "/src/components"}}
	resolver := New(cfg, disk.NewCache(cfg.Root, nil))
	for specifier, want := range map[string]string{
		"./hoks": "./hooks", "./hoks.ts": "./hooks.ts", "./hoks.js": "./hooks", "/src/hoks.ts": "/src/hooks.ts",
		"./compnents/Buton": "./components/Button", "./pages/hoem": "./pages/home",
		"./logo.png?url": "./logo.svg?url", "./logo": "./logo.svg", "./Card.module.css": "./Card.module.scss",
		"./common": "../common", "../hooks": "./hooks", "hooks": "./hooks",
		"@/components/Buton": "@/components/Button", "~/hoks": "~/hooks", "@prats/Button": "@parts/Button", "#loger": "#logger",
		"raect": "react", "react/clinet": "react/client", "raect/clinet": "react/client",
		"@scpoe/query": "@scope/query", "lodsah/debounce": "lodash/debounce", "lodash/debonce": "lodash/debounce",

		"./b.css": "", "./Menu": "", "./a": "", "./a.tsx": "", "./hooks.css": "", "./nothing": "", "./Hooks": "", "./compnents/Nothing": "",
		"preact": "", "dayjs": "", "vue": "", "react/server": "",
	} {
		_, err := resolver.Resolve(specifier, cfg.Root+"/src", Import)
		got := diagnostic.FromSpan(err, "", "", diagnostic.Span{})[0].Notes[0]
		if want == "" && strings.HasPrefix(got, "Did you") || want != "" && got != suggest.Question(want) {
			t.Errorf("%s: %q, want %q", specifier, got, want)
		}
	}
}
