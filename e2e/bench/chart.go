package main

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// The chart has no background, and a picture cannot know the theme of the page around it.
// So each colour is a middle tone that reads on white and on black.
const (
	inkColour     = "#767d87"
	subjectColour = "#2b7de9"
)

// Lengths in the chart, in pixels.
const (
	namesWidth  = 88
	columnWidth = 116
	longestBar  = 58
	lineHeight  = 17
)

// chart draws a block of bars for each app: a line for each tool, and a column for each
// metric. Bars begin at zero, and each column of a block has its own scale.
func (r report) chart() string {
	columns := slices.DeleteFunc(slices.Clone(metrics), func(m metric) bool {
		return m == buildSize || !slices.ContainsFunc(r.Apps, func(c comparison) bool { return c.has(m) })
	})
	width := max(namesWidth+len(columns)*columnWidth, 480)
	var body strings.Builder
	y := 0
	for _, c := range r.Apps {
		y += lineHeight
		body.WriteString(label(0, y, `font-size="13" font-weight="600"`, c.App))
		fmt.Fprintf(&body, `<path d="M0 %d.5H%d" stroke="%s" opacity=".35"/>`+"\n", y+5, width, inkColour)
		y += lineHeight + 4
		for i, row := range c.Rows {
			body.WriteString(label(0, y+(i+1)*lineHeight, row.emphasis(), row.Tool))
		}
		for i, m := range columns {
			if c.has(m) {
				body.WriteString(c.bars(m, namesWidth+i*columnWidth, y))
			}
		}
		y += (len(c.Rows) + 1) * lineHeight
	}
	y += 8
	body.WriteString(label(0, y, "", "Medians; shorter is better. Each group of bars has its own scale."))
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" `+
		`font-family="system-ui, sans-serif" font-size="11" fill="%[3]s">`+"\n<title>%[4]s beside its peers on %[5]s</title>\n%[6]s</svg>\n",
		width, y+6, inkColour, subject, html.EscapeString(r.Machine), &body)
}

// has tells whether a tool was measured on the metric, with or without success.
func (c comparison) has(m metric) bool {
	return slices.ContainsFunc(c.Rows, func(r row) bool { return len(r.Cells[m].Samples) > 0 || r.Cells[m].Failure != "" })
}

// bars draws a metric's name at x and y, and a bar for each tool below it.
func (c comparison) bars(m metric, x, y int) string {
	var highest float64
	for _, r := range c.Rows {
		value, _ := r.Cells[m].median()
		highest = max(highest, value)
	}
	out := label(x, y, `font-weight="600"`, string(m))
	for _, r := range c.Rows {
		y += lineHeight
		value, ok := r.Cells[m].median()
		if !ok {
			out += label(x, y, r.emphasis(), r.Cells[m].absence())
			continue
		}
		length, paint := 1.0, `opacity=".55"`
		if value > 0 {
			length = max(length, longestBar*value/highest)
		}
		if r.Tool == subject {
			paint = `fill="` + subjectColour + `"`
		}
		out += fmt.Sprintf(`<rect x="%d" y="%d" width="%.1f" height="11" rx="1" %s/>`+"\n", x, y-9, length, paint)
		out += label(x+int(length)+4, y, r.emphasis(), m.brief(value))
	}
	return out
}

// brief is a value in few enough characters to fit beside a bar.
func (m metric) brief(value float64) string {
	switch {
	case value >= 1024 && m == memory:
		return fmt.Sprintf("%.1f GB", value/1024)
	case value >= 1000 && m != memory:
		return fmt.Sprintf("%.1f s", value/1000)
	case value >= 10 && m != memory:
		return fmt.Sprintf("%.0f ms", value)
	}
	return m.format(value)
}

func (r row) emphasis() string {
	if r.Tool == subject {
		return `fill="` + subjectColour + `" font-weight="600"`
	}
	return ""
}

func label(x, y int, attributes, text string) string {
	return fmt.Sprintf("<text %s>%s</text>\n", strings.TrimSpace(fmt.Sprintf(`x="%d" y="%d" %s`, x, y, attributes)), html.EscapeString(text))
}
