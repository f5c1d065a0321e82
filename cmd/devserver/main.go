// Command devserver serves a project in development, and builds it for production.
package main

import (
	"context"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"devserver/internal/terminal"
)

// version is set by the linker in a release.
var version = "0.1.0"

var started = time.Now()

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	log := terminal.New(os.Stdout, os.Stderr)
	root := rootCommand(log)
	if isCompleting(os.Args[1:]) {
		addCompletions(root)
	}
	root.SetArgs(joinOptionalValues(os.Args[1:], root))
	cmd, err := root.ExecuteContextC(ctx)
	stop()
	log.EndProgress()
	if err != nil {
		log.Fatal(err)
		os.Exit(exitCode(cmd, err))
	}
}

func rootCommand(log *terminal.Log) *cobra.Command {
	root := serveCommand(log)
	root.Use, root.Aliases = "devserver [dir]", nil
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetVersionTemplate("devserver {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(serveCommand(log), buildCommand(log), previewCommand(log), checkCommand(log), envFilesCommand())
	return root
}

// The flags that may stand alone: those that take true or false, and those that take any value.
var (
	switches       = []string{"--clearScreen", "--strictPort", "--force", "--cors", "--poll", "--emptyOutDir", "--watch"}
	optionalValues = []string{"--host", "--open", "--sourcemap", "--minify", "--manifest"}
)

// joinOptionalValues rewrites "--host 10.0.0.2" as "--host=10.0.0.2". The flag
// parser never gives the next word to a flag that may also stand alone.
func joinOptionalValues(args []string, root *cobra.Command) []string {
	args = slices.Clone(args)
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		next := args[i+1]
		isCommand := slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == next || c.HasAlias(next) })
		isProject := isFolder(next) && (!strings.HasPrefix(next, "/") || hasPage(next)) // "/home" is more likely a route
		isSwitch := slices.Contains(switches, args[i]) && (next == "true" || next == "false")
		if isSwitch || slices.Contains(optionalValues, args[i]) && !strings.HasPrefix(next, "-") && !isCommand && !isProject {
			args = slices.Replace(args, i, i+2, args[i]+"="+next)
		}
	}
	return args
}

func hasPage(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "index.html"))
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
