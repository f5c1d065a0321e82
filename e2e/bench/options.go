package main

import (
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

type options struct {
	cases    []benchCase
	sizes    []int
	tools    []tool
	steps    []step
	project  project
	rounds   int
	edits    int
	timeout  time.Duration // zero leaves it to the app's size
	json     string
	chart    string
	from     []string
	generate string
}

// step is a part of a round that can be left out.
type step struct {
	name    string
	metrics []metric
}

// Each step that needs a server begins with its cold start.
var steps = []step{
	{"start", []metric{coldStart, warmStart}},
	{"edit", []metric{coldStart, leafEdit, rootEdit}},
	{"reload", []metric{coldStart, reload, memory}},
	{"build", []metric{buildTime, buildSize}},
}

// metricsOf gives the metrics of the chosen steps that the app and the tool have.
func (o options) metricsOf(a app, t tool) map[metric]bool {
	wanted := map[metric]bool{}
	for _, s := range o.steps {
		for _, m := range s.metrics {
			wanted[m] = true
		}
	}
	if a.root.file == "" {
		delete(wanted, rootEdit)
	}
	// A build begins by emptying the app's folder.
	if t.build == nil || a.dir != "" {
		delete(wanted, buildTime)
		delete(wanted, buildSize)
	}
	return wanted
}

func (o options) timeoutFor(a app) time.Duration {
	if o.timeout > 0 {
		return o.timeout
	}
	return max(2*time.Minute, time.Duration(len(a.files))*5*time.Millisecond)
}

func parseOptions(args []string) (o options, err error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	chosenCases := choice(flags, "cases", "generated apps to measure", cases, func(c benchCase) string { return c.name })
	chosenTools := choice(flags, "tools", "tools to measure", tools, func(t tool) string { return t.name })
	chosenSteps := choice(flags, "steps", "parts of a round to run", steps, func(s step) string { return s.name })
	sizes := flags.String("sizes", "1000,10000", "numbers of React components; without -cases, it chooses that case alone")
	other := flags.String("baseline", "", "another devserver `binary` to measure as a peer")
	flags.IntVar(&o.rounds, "rounds", 3, "times that each tool is measured on each app")
	flags.IntVar(&o.edits, "edits", 5, "saves of each edited file in a round")
	flags.DurationVar(&o.timeout, "timeout", 0, "longest wait for one page load, edit or build (default 2m, or 5ms a file if that is more)")
	flags.StringVar(&o.json, "json", "", "also write every sample to this `file`")
	flags.StringVar(&o.chart, "chart", "", "also draw the medians in this SVG `file`")
	from := flags.String("from", "", "measure nothing, and report the samples in these `files` of -json")
	flags.StringVar(&o.generate, "generate", "", "only write the first case's app, at the first size, to this new `folder`")
	flags.StringVar(&o.project.dir, "project", "", "measure the installed Vite project in this `folder`, and no generated app")
	flags.StringVar(&o.project.ready, "ready", "", "with -project: a CSS `selector` that matches once the page has rendered")
	flags.StringVar(&o.project.file, "edit", "", "with -project: the `file` to edit, relative to the project")
	flags.StringVar(&o.project.text, "text", "", "with -project: a `text` that is once in that file and shows on the page")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	if flags.NArg() > 0 {
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	if err := checkCombination(given); err != nil {
		return o, err
	}
	if o.rounds < 1 || o.edits < 1 || given["timeout"] && o.timeout <= 0 {
		return o, errors.New("-rounds, -edits and -timeout must be above zero")
	}
	for text := range strings.SplitSeq(*sizes, ",") {
		size, err := strconv.Atoi(text)
		if err != nil || size < 2 {
			return o, fmt.Errorf("-sizes: %q is not a number of 2 or more", text)
		}
		o.sizes = append(o.sizes, size)
	}
	if err := errors.Join(chosenCases(&o.cases), chosenTools(&o.tools), chosenSteps(&o.steps)); err != nil {
		return o, err
	}
	if given["sizes"] && !given["cases"] {
		o.cases = []benchCase{reactCase}
	}
	if given["from"] {
		o.from = strings.Split(*from, ",")
	}
	if given["baseline"] {
		path, err := filepath.Abs(*other)
		if err == nil {
			_, err = exec.LookPath(path)
		}
		if err != nil {
			return o, fmt.Errorf("-baseline: %w", err)
		}
		o.tools = append(o.tools, baselineTool(path))
	}
	if given["project"] {
		o.project.dir, err = filepath.Abs(o.project.dir)
	}
	return o, err
}

func checkCombination(given map[string]bool) error {
	for _, name := range []string{"ready", "edit", "text"} {
		if given[name] != given["project"] {
			return errors.New("-project, -ready, -edit and -text go together")
		}
	}
	for _, pair := range [][2]string{
		{"project", "cases"}, {"project", "sizes"}, {"project", "generate"},
		{"from", "project"}, {"from", "generate"}, {"from", "cases"}, {"from", "sizes"},
		{"from", "tools"}, {"from", "steps"}, {"from", "baseline"},
	} {
		if given[pair[0]] && given[pair[1]] {
			return fmt.Errorf("-%s cannot be used with -%s", pair[0], pair[1])
		}
	}
	return nil
}

// choice defines a flag that picks from a list by name. The function that it returns reads the flag.
func choice[T any](flags *flag.FlagSet, name, usage string, all []T, nameOf func(T) string) func(*[]T) error {
	var names []string
	for _, item := range all {
		names = append(names, nameOf(item))
	}
	value := flags.String(name, strings.Join(names, ","), usage)
	return func(chosen *[]T) error {
		for word := range strings.SplitSeq(*value, ",") {
			i := slices.Index(names, word)
			if i < 0 {
				return fmt.Errorf("-%s: %q is not one of %s", name, word, strings.Join(names, ", "))
			}
			*chosen = append(*chosen, all[i])
		}
		return nil
	}
}
