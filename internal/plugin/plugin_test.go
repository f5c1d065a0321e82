package plugin

import (
	"strings"
	"testing"
	"time"

	"devserver/internal/node"
)

func hostOf(t *testing.T, plugins string) *Host {
	t.Helper()
	dir := t.TempDir()
	helper := node.New(node.Project{
		Dir: dir, Root: dir,
		Config:  &node.ConfigFile{File: dir + "/vite.config.js", Code: "export default { plugins: [" + plugins + "] }", Command: "serve"},
		Settled: map[string]any{"root": dir, "command": "serve"},
	})
	t.Cleanup(helper.Close)
	host, err := New(helper)
	if err != nil {
		t.Fatal(err)
	}
	return host
}

func TestConfigHooksAloneNeedNoHost(t *testing.T) {
	if hostOf(t, `{ name: 'a', config() {}, configResolved() {} }`) != nil {
		t.Error("there is a host, which keeps the helper running")
	}
}

func TestFiltersAreEvaluatedInGo(t *testing.T) {
	host := hostOf(t, `{ name: 'a', load: { handler() {}, filter: { id: {
  include: ['**/*.{md,svg}?react', '/src/*.@(a|b)', /^\0virtual:/, /\.MDX$/i, /(?<!\.d)\.ts$/], exclude: '**/node_modules/**' } } } }`)
	for id, want := range map[string]bool{
		"/a/b.svg?react": true, "/a/b.svg": false, "/node_modules/b.md?react": false, "/src/x.b": true, "/src/deep/x.b": false,
		"\x00virtual:a": true, "virtual:a": false, "/a.mdx": true, "/a.ts": true, "/a.d.ts": false,
	} {
		if got := host.MayWant("load", All, id); got != want {
			t.Errorf("%q: got %t", id, got)
		}
	}
}

func TestHungHelperIsReplaced(t *testing.T) {
	host := hostOf(t, `{ name: 'a', load(id) { while (id === 'stuck'); return 'loaded' } }`)
	host.patience = 200 * time.Millisecond
	if failure := host.Process(Request{ID: "stuck", Load: All}).Failure; failure == nil || !strings.Contains(failure.Message, "no answer for stuck") {
		t.Fatalf("got %v", failure)
	}
	host.patience = defaultPatience
	if result := host.Process(Request{ID: "fine", Load: All}); result.Loaded == nil || *result.Loaded != "loaded" {
		t.Errorf("got %+v", result)
	}
}

func TestOnlyADominantPluginIsNamed(t *testing.T) {
	spent := map[string]float64{"slow": 3000, "quick": 100}
	if got := dominant(spent, 4*time.Second); got != "the plugin slow took 3.0 s of this start's 4.0 s" {
		t.Errorf("got %q", got)
	}
	if got := dominant(spent, 10*time.Second); got != "" {
		t.Errorf("got %q", got)
	}
}
