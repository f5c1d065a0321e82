package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"devserver/internal/config"
	"devserver/internal/size"
)

// mostListed is how many files or packages are named as the cause of a size.
const mostListed = 8

// checkBudget gives a verdict for each limit of a budget.
func checkBudget(out *Output, budget config.Budget) []Check {
	files := covered(out, budget)
	var checks []Check
	for i, limit := range []*config.Limit{budget.Raw, budget.Gzip} {
		if limit == nil {
			continue
		}
		c := Check{Kind: "budget", Name: "{ " + budget.Written + ", " + limit.Written + " }", Limit: &limit.Bytes}
		switch {
		case len(files) == 0:
			c.Message, c.Details = matchesNothing(out, budget)
		case i == 0:
			c.holdTo(files, func(f File) int { return f.Bytes })
		default:
			c.holdTo(files, func(f File) int { return f.Gzip })
		}
		checks = append(checks, c)
	}
	return checks
}

func covered(out *Output, budget config.Budget) (files []File) {
	var initial []string
	for _, page := range out.Pages {
		if page.Path == budget.Initial {
			initial = page.Initial
		}
	}
	for _, file := range out.Sizes {
		if slices.Contains(initial, file.Path) || matches(budget.Files, file.Path) {
			files = append(files, file)
		}
	}
	return files
}

func matches(globs []string, path string) (matched bool) {
	for _, glob := range globs {
		if glob, excludes := strings.CutPrefix(glob, "!"); doublestar.MatchUnvalidated(glob, path) {
			if excludes {
				return false
			}
			matched = true
		}
	}
	return matched
}

func matchesNothing(out *Output, budget config.Budget) (message string, details []string) {
	var names []string
	if budget.Initial != "" {
		for _, page := range out.Pages {
			names = append(names, page.Path)
		}
		return "matches no page of the output", []string{"the pages are: " + listed(names)}
	}
	for _, file := range out.Sizes {
		names = append(names, file.Path)
	}
	return "matches no file of the output", []string{"globs start at the output folder, which has: " + listed(names)}
}

func listed(names []string) string {
	if len(names) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostListed], ", "), len(names)-mostListed)
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

func (c *Check) holdTo(files []File, sizeOf func(File) int) {
	actual := 0
	for _, file := range files {
		actual += sizeOf(file)
	}
	c.Actual, c.OK = &actual, actual <= *c.Limit
	c.Message = fmt.Sprintf("%s in %s, ", size.Format(actual), count(len(files), "file"))
	if c.OK {
		c.Message += size.Format(*c.Limit-actual) + " to spare"
		return
	}
	c.Message += size.Format(actual-*c.Limit) + " over"
	slices.SortStableFunc(files, func(a, b File) int { return sizeOf(b) - sizeOf(a) })
	for _, file := range files[:min(len(files), mostListed)] {
		c.Details = append(c.Details, file.Path+": "+size.Format(sizeOf(file)))
	}
}
