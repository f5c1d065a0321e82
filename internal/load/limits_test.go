package load

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk/disktest"
)

func TestAPanicIsTheErrorOfItsFile(t *testing.T) {
	loader := newLoader(t, disktest.Files{"src/b.js": ""})
	key, resolver := Key{File: filepath.Join(loader.config.Root, "src/b.js")}, loader.resolver

	loader.resolver = nil
	source, err := loader.Load(key)
	if source == nil || err == nil || !strings.HasPrefix(err.Error(), "src/b.js: The loader failed on this file: runtime error") {
		t.Errorf("source %v, error %v", source, err)
	}

	loader.resolver = resolver
	if _, err := loader.Load(key); err != nil {
		t.Errorf("afterwards: %v", err)
	}
}
