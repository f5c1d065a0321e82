package config

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSolidFollowsTheCommand(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "package.json"), []byte(`{"dependencies": {"solid-js": "*"}}`), 0o644); err != nil {
		t.Fatal(err)
	}
	for command, dev := range map[Command]bool{Serve: true, Build: false} {
		cfg, err := Load(t.Context(), Flags{Dir: dir, Command: command})
		if err != nil {
			t.Fatal(err)
		}
		conditions := cfg.Resolve.Conditions
		if cfg.Solid.Dev != dev || cfg.Solid.Hot != dev || conditions["development"] != dev || !conditions["solid"] {
			t.Errorf("%v gives %+v with the conditions %v", command, cfg.Solid, conditions)
		}
		cfg.Close()
	}
}
