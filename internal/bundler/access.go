package bundler

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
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
	source, err := g.loader.Load(key)
	if file, found := g.refusedPart(source); found {
		source.CSS = ""
		err = diagnostic.From(fmt.Errorf("it takes in %s, which server.fs does not let the browser have", g.loader.Shown(file)), g.loader.Shown(key.File))
	}
	return source, err
}

// refusedPart finds a file whose text a stylesheet must not carry. Assets are checked when they are asked for.
func (g *Graph) refusedPart(source *load.Source) (string, bool) {
	if source.Kind != load.Style && source.Kind != load.Sheet {
		return "", false
	}
	rules := g.config.Server.FS
	for _, file := range source.Files {
		isData := !isCode(load.Key{File: file}) && slices.Contains(source.Inlined, file)
		refused := (isData || load.IsStyle(file)) && rules.Denies(file) || isData && disk.IsPrivate(filepath.Base(file))
		if refused && !slices.Contains(source.Assets, file) {
			return file, true
		}
	}
	return "", false
}

func isCode(key load.Key) bool {
	return !strings.Contains(key.Query, "raw") && (load.IsScript(key.File) || load.IsStyle(key.File) || filepath.Ext(key.File) == ".json")
}
