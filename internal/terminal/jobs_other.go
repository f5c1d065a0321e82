//go:build !unix

package terminal

import (
	"io"
	"os"
)

// inBackground is never so without job control.
func inBackground(*os.File) bool { return false }

func keyboard(terminal *os.File) io.Reader { return terminal }
