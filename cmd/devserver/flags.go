package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"devserver/internal/config"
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
	switchFlag(cmd, &flags.StrictPort, "strictPort", "exit when the port is taken")
	set.StringVar(&flags.Host, "host", "", "`address` to listen on, loopback by default; alone, all addresses")
	set.Lookup("host").NoOptDefVal = config.AllInterfaces
	set.StringVar(&flags.Open, "open", "", "open the app in the browser, at `path` if given")
	set.Lookup("open").NoOptDefVal = "/"
	return func() {
		if set.Changed("port") {
			flags.Port = port
		}
	}
}

// switchFlag adds a switch that stays nil unless it is given, so that "false" wins over the config too.
func switchFlag(cmd *cobra.Command, target **bool, name, usage string) {
	cmd.Flags().VarPF(switchValue{target}, name, "", usage).NoOptDefVal = "true"
}

type switchValue struct{ target **bool }

func (switchValue) Type() string     { return "bool" }
func (switchValue) IsBoolFlag() bool { return true }

func (v switchValue) String() string { return strconv.FormatBool(*v.target != nil && **v.target) }

func (v switchValue) Set(text string) error {
	on, err := strconv.ParseBool(text)
	*v.target = &on
	return err
}

func outDirFlag(cmd *cobra.Command, flags *config.Flags) {
	cmd.Flags().StringVar(&flags.OutDir, "outDir", "", "the output `folder`, from the project's root (default dist)")
}

// buildFlags is projectFlags for the flags that only a build has.
func buildFlags(cmd *cobra.Command, flags *config.Flags) (complete func()) {
	set := cmd.Flags()
	outDirFlag(cmd, flags)
	set.BoolVarP(&flags.Watch, "watch", "w", false, "build again after each edit")
	set.StringVar(&flags.SourceMap, "sourcemap", "", "write source maps; the `kind` may be true, false, inline or hidden")
	empty := set.Bool("emptyOutDir", false, "empty the output folder even if it is outside the root")
	limit := set.Uint("assetsInlineLimit", 4096, "assets smaller than this many `bytes` become data URLs")
	texts := map[string]*string{
		"target":    set.String("target", "", "the `browsers` or language version to build for, such as es2020,safari15"),
		"assetsDir": set.String("assetsDir", "", "the `folder` in the output for scripts, styles and assets (default assets)"),
		"minify":    set.String("minify", "", "false leaves the output readable; any other `value` minifies"),
		"manifest":  set.String("manifest", "", "write a manifest, as `file` if given"),
	}
	for _, name := range []string{"sourcemap", "minify", "manifest"} {
		set.Lookup(name).NoOptDefVal = "true"
	}
	return func() {
		flags.Build = map[string]any{}
		for name, text := range texts {
			if set.Changed(name) && name != "assetsDir" && (*text == "true" || *text == "false") {
				flags.Build[name] = *text == "true"
			} else if set.Changed(name) {
				flags.Build[name] = *text
			}
		}
		if set.Changed("emptyOutDir") {
			flags.Build["emptyOutDir"] = *empty
		}
		if set.Changed("assetsInlineLimit") {
			flags.Build["assetsInlineLimit"] = float64(*limit)
		}
	}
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
