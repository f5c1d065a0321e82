package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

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
