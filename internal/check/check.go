// Package check holds a build to its budgets, to a baseline and to rules of soundness.
//
// Invariants:
//   - Only Measure reads the disk. Each verdict is a pure function of an Output and Rules.
//   - Report is a released format, and the baseline of later runs: fields may be
//     added, but none changes its meaning without a new FormatVersion.
//   - No secret is in anything that the package returns for showing.
package check

import (
	"fmt"
	"slices"

	"devserver/internal/config"
)

// FormatVersion is the version of Report.
const FormatVersion = 1

// Report is the outcome of all checks.
type Report struct {
	Version int     `json:"version"`
	OK      bool    `json:"ok"`
	Files   []File  `json:"files"`
	Checks  []Check `json:"checks"`
}

// File is the size of one output file.
type File struct {
	Path  string `json:"path"`
	Bytes int    `json:"bytes"`
	Gzip  int    `json:"gzip"`
	// Name is the path without its content hash, by which builds are compared. It need not be unique.
	Name string `json:"name"`
	// Packages gives the share of Bytes that each package has. The rest is the project's.
	Packages map[string]int `json:"packages,omitempty"`
}

// Check is one verdict.
type Check struct {
	// Kind is "budget", "growth", "references", "secrets", "duplicates" or "build".
	Kind string `json:"kind"`
	Name string `json:"name"`
	OK   bool   `json:"ok"`
	// Warning marks a finding that does not fail the run.
	Warning bool     `json:"warning,omitempty"`
	Message string   `json:"message"`
	Details []string `json:"details,omitempty"`
	// Actual, Limit and Baseline are bytes.
	Actual   *int `json:"actual,omitempty"`
	Limit    *int `json:"limit,omitempty"`
	Baseline *int `json:"baseline,omitempty"`
	// Files are the changes in gzip size since the baseline, and Packages those in raw size.
	Files    []Change `json:"files,omitempty"`
	Packages []Change `json:"packages,omitempty"`
}

// Rules are what an output is held to.
type Rules struct {
	Budgets []config.Budget
	// Baseline and MaxGrowth may be nil.
	Baseline  *Report
	MaxGrowth *Growth
	// Base is the base of the output's URLs.
	Base    string
	Secrets Secrets
}

// Run makes all checks.
func Run(out *Output, rules Rules) *Report {
	files := slices.Clone(out.Sizes)
	for i := range files {
		files[i].Path, files[i].Name = rules.Secrets.Hide(files[i].Path), rules.Secrets.Hide(files[i].Name)
	}
	var checks []Check
	for _, budget := range rules.Budgets {
		checks = append(checks, checkBudget(out, budget)...)
	}
	if rules.Baseline != nil {
		checks = append(checks, checkGrowth(rules.Baseline.Files, files, rules.MaxGrowth)...)
	}
	checks = append(checks, checkReferences(out, rules.Base), checkSecrets(out, rules.Secrets), checkDuplicates(out))
	return newReport(files, checks, rules.Secrets)
}

// Unbuilt is the report of a project that could not be built, for the reasons given.
func Unbuilt(reasons []string, secrets Secrets) *Report {
	return newReport([]File{}, []Check{{Kind: "build", Name: "build", Message: "the project could not be built", Details: reasons}}, secrets)
}

func newReport(files []File, checks []Check, secrets Secrets) *Report {
	report := &Report{Version: FormatVersion, OK: true, Files: files, Checks: checks}
	for _, c := range checks {
		report.OK = report.OK && c.OK
		for i, detail := range c.Details {
			c.Details[i] = secrets.Hide(detail)
		}
	}
	return report
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
