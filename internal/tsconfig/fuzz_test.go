package tsconfig

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk/disktest"
)

func FuzzRead(f *testing.F) {
	f.Add(`{"compilerOptions": {"baseUrl": "${configDir}", "jsx": "react", "paths": {"@/*": ["a/*"], "a*a": ["*"]}}, /* c */ "include": ["**/[a?*.ts"],}`, "@/a")
	f.Add(`{"extends": ["./tsconfig"], "references": [{"path": "."}], "files": [1]}`, "a")
	f.Fuzz(func(t *testing.T, text, specifier string) {
		if strings.HasPrefix(text, "->") || strings.Contains(text, `"/`) || strings.Contains(text, "..") { // these lead out of the tree
			return
		}
		configs, root := finder(t, disktest.Files{"tsconfig.json": text})
		c, err := configs.ForFile(filepath.Join(root, "src/a.ts"))
		if err != nil && !strings.Contains(err.Error(), "tsconfig.json") {
			t.Errorf("the error names no file: %v", err)
		}
		if c != nil {
			c.Candidates(specifier)
		}
	})
}
