package resolve

import (
	"encoding/json"
	"testing"
)

func FuzzExports(f *testing.F) {
	f.Add(`{".": {"import": ["./a.js"], "x": null}, "./*.js": "./b/*.js", "./c/": "./d/"}`, "./c/e.js")
	f.Add(`[1e999, {"import": "./a.js"}]`, ".")
	f.Add(`{"a": 1e999, "import": "./a.js"}`, ".")
	f.Fuzz(func(t *testing.T, exports, subpath string) {
		if !json.Valid([]byte(exports)) {
			return
		}
		path, ok := parseTarget([]byte(exports)).lookup(subpath, func(condition string) bool { return condition == "import" })
		if ok != (path != "") {
			t.Errorf("%q, %v", path, ok)
		}
	})
}
