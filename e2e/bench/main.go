// Command bench times devserver beside its peers on a generated app, in Chromium.
//
// Every tool gets the same files, a new browser and the same steps, and one tool
// runs at a time. A time counts only when the page shows what the files say; any
// other outcome is a failed cell. docs/performance.md describes the method.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

type options struct {
	sizes    []int
	tools    []tool
	rounds   int
	edits    int
	timeout  time.Duration
	json     string
	generate string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseOptions(args []string) (options, error) {
	var o options
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	sizes := flags.String("sizes", "1000,10000", "numbers of components")
	names := flags.String("tools", strings.Join(toolNames(tools), ","), "tools to measure")
	flags.IntVar(&o.rounds, "rounds", 3, "times that each tool is measured at each size")
	flags.IntVar(&o.edits, "edits", 5, "saves of each edited file in a round")
	flags.DurationVar(&o.timeout, "timeout", 2*time.Minute, "longest wait for one page load, edit or build")
	flags.StringVar(&o.json, "json", "", "also write every sample to this `file`")
	flags.StringVar(&o.generate, "generate", "", "only write the app, at the first size, to this new `folder`")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	if flags.NArg() > 0 {
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if o.rounds < 1 || o.edits < 1 || o.timeout <= 0 {
		return o, errors.New("-rounds, -edits and -timeout must be above zero")
	}
	for text := range strings.SplitSeq(*sizes, ",") {
		size, err := strconv.Atoi(text)
		if err != nil || size < 2 {
			return o, fmt.Errorf("-sizes: %q is not a number of 2 or more", text)
		}
		o.sizes = append(o.sizes, size)
	}
	for name := range strings.SplitSeq(*names, ",") {
		i := slices.Index(toolNames(tools), name)
		if i < 0 {
			return o, fmt.Errorf("-tools: %q is not one of %s", name, strings.Join(toolNames(tools), ", "))
		}
		o.tools = append(o.tools, tools[i])
	}
	return o, nil
}

func run(ctx context.Context, args []string) error {
	o, err := parseOptions(args)
	if err != nil {
		return err
	}
	repo, err := findRepository()
	if err != nil {
		return err
	}
	if o.generate != "" {
		return reactApp(o.sizes[0]).write(o.generate, repo.packages)
	}
	var result report
	if result.Machine, result.Versions, err = describe(ctx, repo, o.tools); err != nil {
		return err
	}
	for _, size := range o.sizes {
		result.Apps = append(result.Apps, compare(ctx, repo, reactApp(size), o))
	}
	if ctx.Err() != nil {
		return errors.New("interrupted")
	}
	fmt.Print(result.markdown())
	if o.json != "" {
		text, err := json.MarshalIndent(result, "", "  ")
		if err != nil {
			return err
		}
		if err := os.WriteFile(o.json, append(text, '\n'), 0o644); err != nil {
			return err
		}
	}
	if result.failed(subject) {
		return errors.New(subject + " failed a measurement")
	}
	return nil
}

// compare takes the tools in turn, and begins each round with the next one, so that
// a change in the machine's speed does not fall on a single tool.
func compare(ctx context.Context, repo repository, a app, o options) comparison {
	result := comparison{App: a.name, Rounds: o.rounds}
	for _, t := range o.tools {
		result.Rows = append(result.Rows, row{Tool: t.name, Cells: map[metric]cell{}})
	}
	for round := range o.rounds {
		for turn := range o.tools {
			i := (round + turn) % len(o.tools)
			r := result.Rows[i]
			if ctx.Err() != nil || r.Cells[coldStart].Failure != "" {
				continue
			}
			began := time.Now()
			measure(ctx, repo, a, o.tools[i], o, r)
			fmt.Fprintf(os.Stderr, "%s, round %d of %d: %s took %.0f s\n", a.name, round+1, o.rounds, r.Tool, time.Since(began).Seconds())
		}
	}
	return result
}
