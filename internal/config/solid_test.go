package config

import (
	"testing"

	"devserver/internal/disk/disktest"
)

func TestSolidFollowsTheCommand(t *testing.T) {
	for command, dev := range map[Command]bool{Serve: true, Build: false} {
		cfg, err := loadProject(t, disktest.Files{"package.json": `{"dependencies": {"solid-js": "*"}}`}, Flags{Command: command})
		if err != nil {
			t.Fatal(err)
		}
		conditions := cfg.Resolve.Conditions
		if cfg.Solid.Dev != dev || cfg.Solid.Hot != dev || conditions["development"] != dev || !conditions["solid"] {
			t.Errorf("%v gives %+v with the conditions %v", command, cfg.Solid, conditions)
		}
	}
}
