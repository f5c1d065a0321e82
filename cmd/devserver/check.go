package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"devserver/internal/build"
	"devserver/internal/check"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/terminal"
)

// errCheckFailed ends a run whose report has already said what is wrong.
var errCheckFailed = errors.New("a check failed")

// checker is one run of the check command.
type checker struct {
	flags                        config.Flags
	baseline, maxGrowth, treemap string
	asJSON, asMarkdown           bool
	log                          *terminal.Log
	rules                        check.Rules
}

func checkCommand(log *terminal.Log) *cobra.Command {
	c := &checker{log: log, flags: config.Flags{Command: config.Build, Check: true}}
	cmd := &cobra.Command{
		Use:   "check [dir]",
		Short: "Build in memory, and hold the result to budgets and a baseline",
		Long: "Build the project in dir without writing it, and check its budgets, its growth and its soundness.\n" +
			"The exit code is 0 when all holds, 1 when a check fails, and 2 when the project cannot be built\n" +
			"or the command is called wrongly.",
		Example: "  devserver check --json > report.json\n  devserver check --baseline report.json --max-growth 5% --markdown\n  devserver check --report treemap.html",
		Args:    oneFolder,
	}
	complete := projectFlags(cmd, &c.flags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := complete(args); err != nil {
			return err
		}
		if err := c.readFlags(cmd); err != nil {
			return err
		}
		return c.run(cmd.Context())
	}
	set := cmd.Flags()
	set.StringVar(&c.baseline, "baseline", "", "compare with this `file`, the --json of an earlier run")
	set.StringVar(&c.maxGrowth, "max-growth", "", "fail above this `growth` over the baseline, such as 5% or 10kB")
	set.BoolVar(&c.asJSON, "json", false, "print only the report, as JSON")
	set.BoolVar(&c.asMarkdown, "markdown", false, "print only the report, as tables for a pull request")
	set.StringVar(&c.treemap, "report", "", "write a treemap of the output to `file.html`")
	return cmd
}

// readFlags finds a wrong call before any time goes into a build.
func (c *checker) readFlags(cmd *cobra.Command) (err error) {
	for _, name := range []string{"baseline", "max-growth", "report"} {
		if flag := cmd.Flag(name); flag.Changed && flag.Value.String() == "" { // as from a variable that CI has not set
			return fmt.Errorf("--%s needs a value", name)
		}
	}
	switch extension := strings.ToLower(filepath.Ext(c.treemap)); {
	case c.asJSON && c.asMarkdown:
		return errors.New("--json and --markdown cannot be used together, since each takes all of standard output")
	case c.maxGrowth != "" && c.baseline == "":
		return errors.New("--max-growth needs a --baseline to compare with")
	case c.treemap != "" && extension != ".html" && extension != ".htm":
		return fmt.Errorf("--report must name an .html file, not %q", c.treemap)
	}
	if text, err := os.ReadFile(c.treemap); err == nil && len(text) > 0 && !check.IsTreemap(string(text)) {
		return fmt.Errorf("--report would replace %s, which is not a report; choose another name", c.treemap)
	}
	if c.maxGrowth != "" {
		if c.rules.MaxGrowth, err = check.ParseGrowth(c.maxGrowth); err != nil {
			return fmt.Errorf("--max-growth %w", err)
		}
	}
	if c.baseline != "" {
		text, err := disk.ReadText(c.baseline)
		if err == nil {
			c.rules.Baseline, err = check.ParseBaseline(text)
		}
		if err != nil {
			return fmt.Errorf("cannot use the baseline %s: %w", c.baseline, err)
		}
	}
	return nil
}

func (c *checker) run(ctx context.Context) error {
	stdout := os.Stdout
	if c.asJSON || c.asMarkdown {
		os.Stdout = os.Stderr // Node inherits it, and the project's config and plugins may print
		defer func() { os.Stdout = stdout }()
	}
	out, root, err := c.build(ctx)
	if ctx.Err() != nil {
		return errors.New("interrupted")
	} else if err != nil {
		return c.failBuild(stdout, err)
	}
	report := check.Run(out, c.rules)
	if err := c.print(stdout, report); err != nil {
		return err
	}
	if c.treemap != "" {
		if err := c.writeTreemap(out, filepath.Base(root)); err != nil {
			return fmt.Errorf("cannot write the report %s: %w", c.treemap, err)
		}
	}
	if !report.OK {
		return errCheckFailed
	}
	return nil
}

// build also completes the rules from the project's config.
func (c *checker) build(ctx context.Context) (out *check.Output, root string, err error) {
	cfg, err := config.Load(ctx, c.flags)
	if err != nil {
		return nil, "", err
	}
	defer cfg.Close()
	c.log.Configure(cfg.LogLevel)
	c.rules.Budgets, c.rules.Base, c.rules.Secrets = cfg.Budgets, cfg.BuildBase, check.FindSecrets(cfg.PrivateEnv)
	warn := func(message string) { c.log.Warn("%s", c.rules.Secrets.Hide(message)) }
	for _, warning := range cfg.Warnings {
		warn(warning)
	}
	defer context.AfterFunc(ctx, cfg.Close)() // a tool that hangs in Node must not outlast an interrupt
	result, err := build.Run(ctx, cfg, build.Hooks{Warn: warn})
	if err != nil {
		return nil, "", explainBuildError(err, cfg, "devserver check")
	}
	out, err = check.Measure(result)
	return out, cfg.Root, err
}

// failBuild gives a program that reads standard output a report all the same, and returns the error to show.
func (c *checker) failBuild(stdout io.Writer, err error) error {
	hide, list := c.rules.Secrets.Hide, slices.Clone(diagnostic.From(err, ""))
	var reasons []string
	for i := range list {
		d := &list[i]
		d.Message = hide(d.Message)
		for j, note := range d.Notes {
			d.Notes[j] = hide(note)
		}
		for j, line := range d.Frame {
			d.Frame[j].Text = c.rules.Secrets.Mask(line.Text)
		}
		if d.File == "" {
			reasons = append(reasons, d.Message)
		} else {
			reasons = append(reasons, d.Place()+": "+d.Message)
		}
	}
	if c.asJSON || c.asMarkdown {
		_ = c.print(stdout, check.Unbuilt(reasons, c.rules.Secrets)) // the build's error matters more
	}
	return list
}

func (c *checker) print(stdout io.Writer, report *check.Report) (err error) {
	switch {
	case c.asJSON:
		encoder := json.NewEncoder(stdout)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(report)
	case c.asMarkdown:
		_, err = io.WriteString(stdout, report.Markdown())
	}
	log, isRedirected := c.log, c.asJSON || c.asMarkdown
	if isRedirected { // the log of a CI job still says why it failed
		log = terminal.New(os.Stderr, os.Stderr)
	}
	for _, verdict := range report.Checks {
		if !isRedirected || !verdict.OK && verdict.Kind != "build" {
			log.Verdict(verdict.OK, verdict.Warning, verdict.Title(), verdict.Message, verdict.Details)
		}
	}
	if !isRedirected {
		log.Conclusion(report.Summary())
	}
	return err
}

func (c *checker) writeTreemap(out *check.Output, project string) error {
	page, err := check.Treemap(out, project, c.rules.Secrets)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(c.treemap), 0o755); err != nil {
		return err
	}
	return os.WriteFile(c.treemap, []byte(page), 0o644)
}
