// Command devserver serves a project in development, and builds, previews and checks it for production.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"devserver/internal/config"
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

// envFilesCommand is what a config's loadEnv runs.
func envFilesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "env-files dir mode", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := config.ReadEnvFiles(args[0], args[1], config.Environ())
			if err != nil {
				return err
			}
			return json.NewEncoder(cmd.OutOrStdout()).Encode(files)
		},
	}
}

// exitCode is that of a command that ended in an error. For check, 1 means only that a check failed.
func exitCode(cmd *cobra.Command, err error) int {
	if cmd.Name() == "check" && !errors.Is(err, errCheckFailed) {
		return 2
	}
	return 1
}
