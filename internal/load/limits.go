package load

import (
	"fmt"

	"devserver/internal/compiler"
	"devserver/internal/css"
	"devserver/internal/diagnostic"
	"devserver/internal/nesting"
)

// checkNesting comes before anything parses a script. A refused text is
// dropped, so that no later step can take it up.
func (s *Source) checkNesting() error {
	in := &s.Script
	err := nesting.Check(in.File, in.Text, nesting.Language{
		JSX:   in.Syntax == compiler.JS || in.Syntax == compiler.TSX,
		Types: in.Syntax == compiler.TS || in.Syntax == compiler.TSX,
	})
	if err != nil {
		in.Text = ""
	}
	return err
}

// checkOutput checks what plugins have made of a text whose language is known. Any other is checked once it is.
func (h *hosted) checkOutput(language string) (err error) {
	switch in := &h.source.Script; language {
	case "js":
		err = h.source.checkNesting()
	case "css":
		if err = css.CheckNesting(h.Shown(h.file), in.Text); err != nil {
			in.Text = ""
		}
	}
	return err
}

// blamePanic, when deferred, makes a panic the error of the file being loaded.
func (l *Loader) blamePanic(key Key, err *error) {
	if cause := recover(); cause != nil {
		*err = diagnostic.List{{File: l.Shown(key.File) + key.Query, Message: fmt.Sprint("The loader failed on this file: ", cause)}}
	}
}
