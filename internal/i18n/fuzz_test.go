package i18n

import (
	"encoding/json"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
)

// FuzzParse holds that whatever is taken makes a module and types that parse.
func FuzzParse(f *testing.F) {
	f.Add(`{"en": {"a_one": "x", "b": {"c": ["d", 1]}}, "de": {"a": null, "it's\n": {}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Parse("a.json", text)
		if err != nil || len(text) > 2000 {
			return
		}
		if !json.Valid([]byte(text)) {
			t.Fatal("invalid JSON is taken")
		}
		c.Gaps()
		for _, code := range []string{c.Module("a"), c.Hot(true), c.Types("a")} {
			if errors := api.Transform(code, api.TransformOptions{Loader: api.LoaderTS}).Errors; errors != nil {
				t.Fatalf("%s in\n%s", errors[0].Text, code)
			}
		}
	})
}
