package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"devserver/internal/config"
	"devserver/internal/server"
)

// projectFlags gives a command the flags that decide how a project is read. The
// function that it returns completes flags once the command line is parsed.
func projectFlags(cmd *cobra.Command, flags *config.Flags) func(args []string) error {
	set := cmd.Flags()
	set.StringVarP(&flags.Config, "config", "c", "", "the config `file`, in place of devserver.config.* or vite.config.*")
	set.StringVarP(&flags.Mode, "mode", "m", "", "`name` of the mode, which chooses the env files")
	set.BoolVar(&flags.Force, "force", false, "ignore the results cached on disk")
	set.StringVarP(&flags.LogLevel, "logLevel", "l", "", "`level` of output: "+strings.Join(config.LogLevels, ", "))
	base := set.String("base", "", "the `path` that the app is served under")
	clearScreen := set.Bool("clearScreen", true, "clear the terminal at the start")
	return func(args []string) error {
		if len(args) > 0 {
			flags.Dir = args[0]
		}
		if set.Changed("base") {
			flags.Base = base
		}
		if set.Changed("clearScreen") {
			flags.ClearScreen = clearScreen
		}
		if flags.LogLevel != "" && !slices.Contains(config.LogLevels, flags.LogLevel) {
			return fmt.Errorf("--logLevel must be one of %s, not %q", strings.Join(config.LogLevels, ", "), flags.LogLevel)
		}
		flags.Binary, _ = os.Executable() // without it only loadEnv fails, and says so
		return nil
	}
}

// listeningFlags is projectFlags for the flags that say where a server listens.
func listeningFlags(cmd *cobra.Command, flags *config.Flags, defaultPort int) (complete func()) {
	set := cmd.Flags()
	port := set.Int("port", defaultPort, "port to listen on; when it is taken, the next free one")
	set.BoolVar(&flags.StrictPort, "strictPort", false, "exit when the port is taken")
	set.StringVar(&flags.Host, "host", "", "`address` to listen on, loopback by default; alone, all addresses")
	set.Lookup("host").NoOptDefVal = server.AllInterfaces
	set.StringVar(&flags.Open, "open", "", "open the app in the browser, at `path` if given")
	set.Lookup("open").NoOptDefVal = "/"
	return func() {
		if set.Changed("port") {
			flags.Port = port
		}
	}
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
