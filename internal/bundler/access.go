package bundler

import (
	"errors"
	"path/filepath"
	"strings"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/load"
)

// loadAllowed loads a key, unless server.fs keeps its file from the browser.
// Code may be imported from anywhere that is not denied. A file that is taken
// as data must be one that could be served by its URL.
func (g *Graph) loadAllowed(key load.Key) (*load.Source, error) {
	refuse := func(cause string) (*load.Source, error) {
		return &load.Source{}, diagnostic.From(errors.New("This file is not served: "+cause), g.loader.Shown(key.File))
	}
	switch rules := g.config.Server.FS; {
	case key.File == "":
	case rules.Denies(key.File):
		return refuse("it matches server.fs.deny")
	case isCode(key):
	case disk.IsPrivate(filepath.Base(key.File)):
		return refuse("it is a dotfile, a key or a certificate")
	case !rules.Allows(key.File):
		return refuse("it is outside the project; add its folder to server.fs.allow")
	}
	return g.loader.Load(key)
}

func isCode(key load.Key) bool {
	return !strings.Contains(key.Query, "raw") && (load.IsScript(key.File) || load.IsStyle(key.File) || filepath.Ext(key.File) == ".json")
}
