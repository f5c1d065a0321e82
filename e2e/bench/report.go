package main

import (
	"fmt"
	"maps"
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

func (r report) markdown() string {
	var versions []string
	for _, name := range slices.Sorted(maps.Keys(r.Versions)) {
		versions = append(versions, name+" "+r.Versions[name])
	}
	text := fmt.Sprintf("Machine: %s\n\nVersions: %s\n", r.Machine, strings.Join(versions, ", "))
	for _, c := range r.Apps {
		text += fmt.Sprintf("\n### %s\n\n%s%s", c.App, c.medians(), c.ratios())
		for _, row := range c.Rows {
			for _, failure := range row.failures() {
				text += "\nFailed: " + failure + "\n"
			}
		}
	}
	return text
}

func (c comparison) medians() string {
	return table(fmt.Sprintf("Median (rounds: %d)", c.Rounds), c.Rows, func(r row, m metric) string {
		if value, ok := r.Cells[m].median(); ok {
			return m.format(value)
		}
		return r.Cells[m].absence()
	})
}

// ratios divides the subject's medians by each peer's, and by the best peer's in each column.
// The baseline is the subject too, so it is never the best peer.
func (c comparison) ratios() string {
	isSubject := func(r row) bool { return r.Tool == subject }
	i, peers := slices.IndexFunc(c.Rows, isSubject), slices.DeleteFunc(slices.Clone(c.Rows), isSubject)
	if i < 0 || len(peers) == 0 {
		return ""
	}
	if others := slices.DeleteFunc(slices.Clone(peers), func(r row) bool { return r.Tool == baseline }); len(others) > 0 {
		peers = append(peers, best(others))
	}
	return "\n" + table(subject+" ÷", peers, func(peer row, m metric) string {
		ours, weRan := c.Rows[i].Cells[m].median()
		theirs, theyRan := peer.Cells[m].median()
		if !weRan {
			return c.Rows[i].Cells[m].absence()
		} else if !theyRan {
			return peer.Cells[m].absence()
		}
		return fmt.Sprintf("%.2f", ours/theirs)
	})
}

func best(peers []row) row {
	result := row{"best peer", map[metric]cell{}}
	for _, m := range metrics {
		for _, peer := range peers {
			lowest, found := result.Cells[m].median()
			if value, ok := peer.Cells[m].median(); ok && (!found || value < lowest) {
				result.Cells[m] = peer.Cells[m]
			}
		}
	}
	return result
}

func table(corner string, rows []row, text func(row, metric) string) string {
	var out strings.Builder
	line := func(first string, column func(metric) string) {
		fmt.Fprintf(&out, "| %-18s |", first)
		for _, m := range metrics {
			fmt.Fprintf(&out, " %10s |", column(m))
		}
		out.WriteString("\n")
	}
	line(corner, func(m metric) string { return string(m) })
	line(strings.Repeat("-", 18), func(metric) string { return "---------:" })
	for _, r := range rows {
		line(r.Tool, func(m metric) string { return text(r, m) })
	}
	return out.String()
}
