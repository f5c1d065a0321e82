// Package editor opens a place in a file in the user's editor.
//
// Invariant: the editor is started directly, never through a shell, and the
// file is given as an absolute path, so its name cannot become a command or a flag.
package editor

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// syntax is how an editor takes a line and a column.
type syntax uint8

const (
	separate syntax = iota // file line column
	gotoFlag               // -g file:line:column
	suffix                 // file:line:column
	lineFlag               // --line line --column column file
	plusLine               // +line file
)

// editors is in the order in which they are looked for on the PATH.
var editors = []struct {
	syntax syntax
	names  []string
}{
	{gotoFlag, []string{"code", "cursor", "code-insiders", "codium", "windsurf"}},
	{suffix, []string{"zed", "subl", "sublime_text"}},
	{lineFlag, []string{"webstorm", "idea", "phpstorm", "pycharm", "goland", "rider"}},
	{plusLine, []string{"gvim", "mvim", "emacsclient", "emacs"}},
}

// terminalEditors would fight the server for its terminal.
var terminalEditors = []string{"vi", "vim", "nvim", "nano", "pico", "ed", "hx", "micro", "kak"}

// Open starts the editor at a place in file, an absolute path.
func Open(file string, line, column int) error {
	command := find()
	if command == nil {
		return errors.New("no editor was found; set LAUNCH_EDITOR to its command, such as \"code\"")
	}
	cmd := exec.Command(command[0], append(command[1:], arguments(command[0], file, max(line, 1), max(column, 1))...)...)
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot start the editor: %w", err)
	}
	go func() { _ = cmd.Wait() }()
	return nil
}

func find() []string {
	for _, variable := range []string{"LAUNCH_EDITOR", "VISUAL", "EDITOR"} {
		value := os.Getenv(variable)
		command := strings.Fields(value)
		if _, err := os.Stat(value); err == nil { // a path, which may hold spaces
			command = []string{value}
		}
		if len(command) > 0 && !slices.Contains(terminalEditors, name(command[0])) {
			return command
		}
	}
	for _, editor := range editors {
		for _, command := range editor.names {
			if path, err := exec.LookPath(command); err == nil {
				return []string{path}
			}
		}
	}
	return nil
}

func name(command string) string {
	base := strings.ToLower(filepath.Base(command))
	return strings.TrimSuffix(strings.TrimSuffix(base, filepath.Ext(base)), "64")
}

func arguments(command, file string, line, column int) []string {
	form := separate
	for _, editor := range editors {
		if slices.Contains(editor.names, name(command)) {
			form = editor.syntax
		}
	}
	l, c := strconv.Itoa(line), strconv.Itoa(column)
	switch form {
	case gotoFlag:
		return []string{"-g", file + ":" + l + ":" + c}
	case suffix:
		return []string{file + ":" + l + ":" + c}
	case lineFlag:
		return []string{"--line", l, "--column", c, file}
	case plusLine:
		return []string{"+" + l, file}
	}
	return []string{file, l, c} // what Vite gives an editor that it does not know
}
