package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"devserver/internal/config"
)

func words(values ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
}

func filesEndingIn(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

// isCompleting reports whether the arguments are a shell's question, which no other run need prepare for.
func isCompleting(args []string) bool {
	return len(args) > 0 && (args[0] == cobra.ShellCompRequestCmd || args[0] == cobra.ShellCompNoDescRequestCmd)
}

// addCompletions tells the scripts of "devserver completion" what each flag and argument takes.
func addCompletions(root *cobra.Command) {
	values := map[string]cobra.CompletionFunc{
		"logLevel":  words(config.LogLevels...),
		"mode":      words("development", "production"),
		"host":      words("localhost", config.AllInterfaces),
		"sourcemap": words("true", "false", "inline", "hidden"),
		"minify":    words("true", "false"),
		"target":    words("baseline-widely-available", "esnext", "es2020", "es2022"),
		"config":    filesEndingIn("js", "mjs", "cjs", "ts", "mts", "cts"),
		"baseline":  filesEndingIn("json"),
		"report":    filesEndingIn("html"),
		"outDir":    cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
	}
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		cmd.ValidArgsFunction = completeFolder
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			complete := values[flag.Name]
			if flag.Value.Type() == "bool" {
				complete = words("true", "false")
			} else if complete == nil {
				complete = cobra.NoFileCompletions
			}
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, complete) // the flag exists, and has none yet
		})
	}
}

func completeFolder(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	mayBeTyped := func(sub *cobra.Command) bool { return !sub.Hidden && strings.HasPrefix(sub.Name(), typed) }
	if !slices.ContainsFunc(cmd.Commands(), mayBeTyped) {
		return nil, cobra.ShellCompDirectiveFilterDirs
	}
	// A shell that is asked for folders drops the subcommands, so these are listed beside them.
	return slices.DeleteFunc(foldersIn("."), func(name string) bool {
		return !strings.HasPrefix(name, typed) || name[0] == '.' || name == "node_modules"
	}), cobra.ShellCompDirectiveNoFileComp
}
