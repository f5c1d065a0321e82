package check

import (
	"fmt"
	"slices"
	"strings"

	"devserver/internal/size"
)

// mostRows keeps the text within the size of a comment on a pull request.
const mostRows = 50

// Summary is the outcome in one line.
func (r *Report) Summary() string {
	failed := 0
	for _, c := range r.Checks {
		if !c.OK {
			failed++
		}
	}
	verdict := "All " + count(len(r.Checks), "check") + " passed"
	if failed > 0 {
		verdict = fmt.Sprintf("%d of %s failed", failed, count(len(r.Checks), "check"))
	}
	total := totalOf(r.Files)
	return fmt.Sprintf("%s: %s, %s raw, %s gzip", verdict, count(len(r.Files), "file"), size.Format(total.Bytes), size.Format(total.Gzip))
}

// Title names a check for people.
func (c Check) Title() string {
	switch c.Kind {
	case "budget":
		return "budget " + c.Name
	case "growth":
		return "growth of " + c.Name
	}
	return c.Name
}

// Markdown writes the report as tables for a pull request.
func (r *Report) Markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "**%s**\n\n| | Check | Result |\n|---|---|---|\n", r.Summary())
	for _, c := range r.Checks {
		mark, lines := "✅", []string{escape(c.Message)}
		if !c.OK {
			mark = "❌"
		} else if c.Warning {
			mark = "⚠️"
		}
		for _, detail := range c.Details[:min(len(c.Details), mostRows)] {
			lines = append(lines, code(detail))
		}
		if len(c.Details) > mostRows {
			lines = append(lines, fmt.Sprintf("and %d more", len(c.Details)-mostRows))
		}
		title := c.Title()
		if c.Kind == "budget" {
			title = "budget " + code(c.Name)
		}
		fmt.Fprintf(&b, "| %s | %s | %s |\n", mark, title, strings.Join(lines, "<br>"))
	}
	if len(r.Files) == 0 {
		return b.String()
	}
	files := slices.Clone(r.Files)
	slices.SortStableFunc(files, func(a, b File) int { return b.Gzip - a.Gzip })
	b.WriteString("\n<details><summary>Files</summary>\n\n| File | Raw | Gzip |\n|---|--:|--:|\n")
	for _, file := range files[:min(len(files), mostRows)] {
		fmt.Fprintf(&b, "| %s | %s | %s |\n", code(file.Path), size.Format(file.Bytes), size.Format(file.Gzip))
	}
	if len(files) > mostRows {
		rest := totalOf(files[mostRows:])
		fmt.Fprintf(&b, "| %d more | %s | %s |\n", len(files)-mostRows, size.Format(rest.Bytes), size.Format(rest.Gzip))
	}
	return b.String() + "\n</details>\n"
}

var (
	escape = strings.NewReplacer("|", `\|`, "<", "&lt;", "@", "&#64;", "*", `\*`, "_", `\_`, "[", `\[`, "`", "\\`", `\`, `\\`, "\n", " ").Replace
	inCell = strings.NewReplacer("|", `\|`, "\n", " ", "\r", " ").Replace
)

// code keeps a name from being read as markup, or as the mention of a user.
func code(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + inCell(text) + fence
}
