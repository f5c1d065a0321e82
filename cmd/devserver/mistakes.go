package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"devserver/internal/advice"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/suggest"
)

// withNotes is an error with lines under it, of which the empty ones are left out.
func withNotes(err error, notes ...string) error {
	return diagnostic.List{{Message: err.Error(), Notes: slices.DeleteFunc(notes, func(note string) bool { return note == "" })}}
}

// oneFolder checks the arguments of a command that takes [dir].
func oneFolder(cmd *cobra.Command, args []string) error {
	err := cobra.MaximumNArgs(1)(cmd, args)
	if len(args) == 0 {
		return nil
	}
	if _, statErr := os.Stat(args[0]); !errors.Is(statErr, os.ErrNotExist) {
		return err
	}
	guess := guessCommand(cmd, args)
	if guess == "" && err == nil && cmd.Name() != "check" { // its failure to load is also a report
		guess = guessFolder(args[0])
	}
	if guess == "" {
		return err
	}
	dir, _ := filepath.Abs(args[0]) // it fails only where there is no current folder to name
	return withNotes(fmt.Errorf("the folder %s does not exist", dir), guess)
}

// guessCommand asks about the subcommand that the first argument is a slip for, if any.
func guessCommand(cmd *cobra.Command, args []string) string {
	if len(args) == 0 || isFolder(args[0]) {
		return ""
	}
	var names []string
	for _, sub := range cmd.Commands() {
		if slices.Contains(sub.SuggestFor, args[0]) {
			return suggest.Question(sub.CommandPath())
		} else if !sub.Hidden {
			names = append(append(names, sub.Name()), sub.Aliases...)
		}
	}
	if name := suggest.Closest(args[0], names); name != "" {
		return suggest.Question(cmd.CommandPath() + " " + name)
	}
	return ""
}

func guessFolder(dir string) string {
	parent, name := filepath.Split(filepath.Clean(dir))
	if closest := suggest.Closest(name, foldersIn(parent)); closest != "" {
		return suggest.Question(parent + closest)
	}
	return ""
}

func explainFlagError(cmd *cobra.Command, err error) error {
	note := ""
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if note = guessCommand(cmd, cmd.Flags().Args()); note == "" {
			note = guessFlag(cmd, unknown)
		}
	}
	return withNotes(fmt.Errorf("%w; \"%s --help\" lists the flags", err, cmd.CommandPath()), note)
}

func guessFlag(cmd *cobra.Command, unknown *pflag.NotExistError) string {
	name := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" { // as in -port
		name, _, _ = strings.Cut(letters, "=")
	}
	var names, starting []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if names = append(names, flag.Name); strings.HasPrefix(flag.Name, name) {
			starting = append(starting, flag.Name)
		}
	})
	if slices.Contains(names, name) {
		return suggest.Question("--" + name)
	}
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(name) != nil {
			return fmt.Sprintf("It is a flag of %q", other.CommandPath())
		}
	}
	if closest := suggest.Closest(name, names); closest != "" {
		return suggest.Question("--" + closest)
	} else if len(starting) == 1 && len(name) > 2 {
		return suggest.Question("--" + starting[0])
	}
	return ""
}

// explainBuildError adds what to do next to the error of a build, which command ran.
func explainBuildError(err error, cfg *config.Config, command string) error {
	list, ok := errors.AsType[diagnostic.List](err)
	if !ok {
		return err
	}
	list = advice.OnPackages(cfg.Root, list)
	for i, d := range list {
		if d.File == "index.html" && !hasPage(cfg.Root) {
			list[i].Notes = slices.Concat(d.Notes, advice.OnPage(cfg.Root, command))
		}
	}
	return list
}
