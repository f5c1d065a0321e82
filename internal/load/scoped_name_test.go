package load

import "testing"

func TestScopedNameOfFolders(t *testing.T) {
	for _, c := range []struct{ pattern, path, want string }{
		{"[path][name]_[local]", "src/ui/a.module.css", "src-ui-a-module_x"},
		{"[path][name]_[local]", "a.module.css", "a-module_x"},
		{"[folder]_[local]", "src/ui/a.module.css", "ui_x"},
		{"[folder]_[local]", "a.module.css", "_x"},
		{"[name]", "404.module.css", "_404-module"},
		{"[folder]-[name]", "404.module.css", "_-404-module"},
	} {
		if got := scopedName(c.pattern, "", c.path, "x"); got != c.want {
			t.Errorf("%s for %s is %q, want %q", c.pattern, c.path, got, c.want)
		}
	}
}
