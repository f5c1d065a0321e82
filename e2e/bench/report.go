package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
)

// metric is a column of the tables. Less is better in all of them.
type metric string

const (
	coldStart metric = "Cold start"
	warmStart metric = "Warm start"
	leafEdit  metric = "Leaf edit"
	rootEdit  metric = "Root edit"
	reload    metric = "Reload"
	memory    metric = "Memory"
	buildTime metric = "Build"
	buildSize metric = "Build gzip"
)

var metrics = []metric{coldStart, warmStart, leafEdit, rootEdit, reload, memory, buildTime, buildSize}

func (m metric) format(value float64) string {
	switch {
	case m == memory:
		return fmt.Sprintf("%.0f MB", value)
	case m == buildSize:
		return fmt.Sprintf("%.1f kB", value)
	case value < 100:
		return fmt.Sprintf("%.1f ms", value)
	}
	return fmt.Sprintf("%.0f ms", value)
}

type report struct {
	Machine  string            `json:"machine"`
	Versions map[string]string `json:"versions"`
	Apps     []comparison      `json:"apps"`
}

type comparison struct {
	App    string `json:"app"`
	Rounds int    `json:"rounds"`
	Rows   []row  `json:"tools"`
}

type row struct {
	Tool  string          `json:"tool"`
	Cells map[metric]cell `json:"metrics"`
}

// cell has no median once a sample has failed: the remaining ones would flatter the tool.
type cell struct {
	Samples []float64 `json:"samples,omitempty"`
	Failure string    `json:"failure,omitempty"`
}

func (c cell) median() (value float64, ok bool) {
	if c.Failure != "" || len(c.Samples) == 0 {
		return 0, false
	}
	sorted := slices.Sorted(slices.Values(c.Samples))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2, true
}

// absence is what stands for a median that the cell does not have.
func (c cell) absence() string {
	if c.Failure != "" {
		return "failed"
	}
	return "-"
}

// take records a sample or its failure, and returns the failure.
func (r row) take(m metric, sample func() (float64, error)) error {
	value, err := sample()
	if err != nil {
		r.fail(m, err)
		return err
	}
	c := r.Cells[m]
	c.Samples = append(c.Samples, value)
	r.Cells[m] = c
	return nil
}

func (r row) fail(m metric, err error) {
	r.Cells[m] = cell{r.Cells[m].Samples, strings.Join(strings.Fields(err.Error()), " ")}
}

func (r report) failed(tool string) bool {
	for _, c := range r.Apps {
		for _, row := range c.Rows {
			if row.Tool == tool && len(row.failures()) > 0 {
				return true
			}
		}
	}
	return false
}

// failures gives each reason once, with the first metric that it spoiled.
func (r row) failures() []string {
	var lines []string
	seen := map[string]bool{"": true}
	for _, m := range metrics {
		if reason := r.Cells[m].Failure; !seen[reason] {
			seen[reason] = true
			lines = append(lines, fmt.Sprintf("%s, %s: %s", r.Tool, strings.ToLower(string(m)), reason))
		}
	}
	return lines
}

func (r report) save(path string) error {
	text, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, '\n'), 0o644)
}

// readReports lists the apps of saved runs one after another. It pools no samples,
// since only those of one run compare.
func readReports(paths []string) (report, error) {
	all := report{Versions: map[string]string{}}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return all, fmt.Errorf("-from: %w", err)
		}
		var r report
		if err := json.Unmarshal(text, &r); err != nil {
			return all, fmt.Errorf("-from: %s: %w", path, err)
		}
		if len(r.Apps) == 0 {
			return all, fmt.Errorf("-from: %s holds no samples", path)
		}
		all.Apps = append(all.Apps, r.Apps...)
		all.Machine = joinDistinct(all.Machine, r.Machine)
		for name, version := range r.Versions {
			all.Versions[name] = joinDistinct(all.Versions[name], version)
		}
	}
	return all, nil
}

func joinDistinct(list, item string) string {
	const separator = " / "
	switch {
	case list == "":
		return item
	case slices.Contains(strings.Split(list, separator), item):
		return list
	}
	return list + separator + item
}
