// Command bench times devserver beside its peers in Chromium, on generated apps or an existing project.
//
// Every tool gets the same files, a new browser and the same steps, and one tool
// runs at a time. A time counts only when the page shows what the files say; any
// other outcome is a failed cell. docs/performance.md describes the method.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	o, err := parseOptions(args)
	if err != nil {
		return err
	}
	var result report
	switch {
	case o.generate != "":
		return generate(o)
	case o.from != nil:
		result, err = readReports(o.from)
	default:
		result, err = measureAll(ctx, o)
	}
	if err != nil {
		return err
	}
	fmt.Print(result.markdown())
	if o.json != "" {
		err = result.save(o.json)
	}
	if o.chart != "" {
		err = errors.Join(err, os.WriteFile(o.chart, []byte(result.chart()), 0o644))
	}
	if result.failed(subject) {
		err = errors.Join(err, errors.New(subject+" failed a measurement"))
	}
	return err
}

func generate(o options) error {
	repo, err := findRepository("")
	if err != nil {
		return err
	}
	if err := o.cases[0].checkInstalled(repo); err != nil {
		return err
	}
	return o.cases[0].apps(o.sizes[:1])[0].write(o.generate, repo.packages)
}

// plan gives the apps to measure, and the packages whose versions bear on their figures.
func plan(repo repository, o options) (apps []app, packages []string, err error) {
	if o.project.dir != "" {
		a, err := o.project.app(repo)
		return []app{a}, nil, err
	}
	for _, c := range o.cases {
		if err := c.checkInstalled(repo); err != nil {
			return nil, nil, err
		}
		apps, packages = append(apps, c.apps(o.sizes)...), append(packages, c.packages...)
	}
	return apps, packages, nil
}

func measureAll(ctx context.Context, o options) (result report, err error) {
	repo, err := findRepository(o.project.dir)
	if err != nil {
		return result, err
	}
	apps, packages, err := plan(repo, o)
	if err != nil {
		return result, err
	}
	apps = slices.DeleteFunc(apps, func(a app) bool { return !slices.ContainsFunc(o.tools, a.runsOn) })
	if len(apps) == 0 {
		return result, errors.New("-tools: only devserver and vite can run the chosen apps")
	}
	o.tools = slices.DeleteFunc(o.tools, func(t tool) bool {
		return !slices.ContainsFunc(apps, func(a app) bool { return a.runsOn(t) })
	})
	if result.Machine, result.Versions, err = describe(ctx, repo, o.tools, packages); err != nil {
		return result, err
	}
	for _, a := range apps {
		c, err := compare(ctx, repo, a, o)
		if err != nil {
			return result, err
		}
		result.Apps = append(result.Apps, c)
	}
	return result, nil
}

// compare takes the tools in turn, and begins each round with the next one, so that
// a change in the machine's speed does not fall on a single tool.
func compare(ctx context.Context, repo repository, a app, o options) (comparison, error) {
	tools := slices.DeleteFunc(slices.Clone(o.tools), func(t tool) bool { return !a.runsOn(t) })
	result := comparison{App: a.name, Rounds: o.rounds}
	for _, t := range tools {
		result.Rows = append(result.Rows, row{Tool: t.name, Cells: map[metric]cell{}})
	}
	for round := range o.rounds {
		for turn := range tools {
			i := (round + turn) % len(tools)
			r := result.Rows[i]
			if r.Cells[coldStart].Failure != "" || len(o.metricsOf(a, tools[i])) == 0 {
				continue
			}
			began := time.Now()
			if err := measure(ctx, repo, a, tools[i], o, r); err != nil {
				return result, err
			}
			if ctx.Err() != nil {
				return result, errors.New("interrupted")
			}
			fmt.Fprintf(os.Stderr, "%s, round %d of %d: %s took %.0f s\n", a.name, round+1, o.rounds, r.Tool, time.Since(began).Seconds())
		}
	}
	return result, nil
}
