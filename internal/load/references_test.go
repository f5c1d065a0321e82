package load

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk"
	"devserver/internal/disk/disktest"
)

func TestWhatIsNoReferenceStaysAsWritten(t *testing.T) {
	for _, text := range []string{
		`"import.meta.glob('./*.svg')" // new URL('./i.svg', import.meta.url)`,
		`new URL(/* @vite-ignore */ './i.svg', import.meta.url)`,
		`new URL('./i' + '.svg', import.meta.url)`,
		`new URL('.', import.meta.url), new URL('', import.meta.url), new URL('data:,', import.meta.url)`,
		"new URL(`${base}/i.svg`, import.meta.url)",
		"import(/* @vite-ignore */ `./d/${a}.js`), import(`./d/${a}`), import(`./d/a.js?t=${a}`), import(`https://a.test/${a}.js`)",
		`import.meta.glob('./*.svg'`,
	} {
		_, source, err := loadFrom(t, disktest.Files{"a.ts": text, "i.svg": "", "d/a.js": ""}, "a.ts", "")
		if err != nil || source.Script.Text != text {
			t.Errorf("%s\nbecame %s, %v", text, source.Script.Text, err)
		}
	}
}

func TestABadGlobSaysWhy(t *testing.T) {
	for arguments, want := range map[string]string{
		"":                                    "one or two arguments",
		"`./${a}`":                            "must be string literals",
		"'d/*'":                               "must start with",
		"''":                                  "must start with",
		"'./{a'":                              "not closed",
		"'./*', options":                      "must be an object literal",
		"'./*', { ...options }":               "must be an object literal",
		"'./*', { eager }":                    "must be true or false",
		"'./*', { query: { a: [] } }":         "an object of literals",
		"'./*', { base: 'd' }":                `the base "d"`,
		"'./*', { as: 'raw', query: '?url' }": "not both",
	} {
		_, _, err := loadFrom(t, disktest.Files{"a.js": "\nimport.meta.glob(" + arguments + ")"}, "a.js", "")
		if err == nil || !strings.HasPrefix(err.Error(), "a.js:2:13: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", arguments, err, want)
		}
	}
}

func TestABuildMakesEveryURL(t *testing.T) {
	loader := newLoader(t, disktest.Files{
		"i.svg": "", "w.js": "", "a.css": "a{x:url(i.svg#id)}", "a.js": "new URL('i.svg', import.meta.url)", "b.js": "new URL(`./${a}.svg`, import.meta.url)",
	})
	loader.Output = &Output{
		Asset:  func(file string, _ bool) string { return "/built/" + filepath.Base(file) },
		Worker: func(file string, _ bool) (string, error) { return "/bundled/" + filepath.Base(file), nil },
	}
	for key, want := range map[Key]string{
		{"i.svg", "?no-inline"}: `"/built/i.svg"`, {"w.js", "?url"}: `"/built/w.js"`, {"w.js", WorkerQuery + ModuleWorker}: `"/bundled/w.js"`,
		{"a.css", ""}: `"/built/i.svg#id"`, {"a.js", ""}: `"/built/i.svg"`, {"b.js", ""}: `"/built/i.svg"`,
	} {
		source, err := loader.Load(Key{filepath.Join(loader.config.Root, key.File), key.Query})
		if got := source.Script.Text + source.CSS; err != nil || !strings.Contains(got, want) {
			t.Errorf("%v gives %s, %v; want %s", key, got, err, want)
		}
	}
}

func TestAnEditAffectsOnlyASearchForContent(t *testing.T) {
	loader := newLoader(t, disktest.Files{"d/a.js": "", "d/a.md": ""})
	root, edit := loader.config.Root, disk.Change{Before: disk.File, After: disk.File}
	for _, content := range []bool{false, true} {
		source := &Source{}
		loader.Glob(Glob{Include: []string{GlobIn(root, "**/*.js")}, Content: content}, source)
		search := source.Searches[0]
		if search.IsAffected(filepath.Join(root, "d", "a.js"), edit) != content || search.IsAffected(filepath.Join(root, "d", "a.md"), edit) {
			t.Errorf("wrong with Content: %v", content)
		}
	}
}
