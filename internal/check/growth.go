package check

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"devserver/internal/size"
)

// ownCode stands among the packages for all that belongs to none. No package can have this name.
const ownCode = "(project)"

// Change is a size in the baseline and now. It is 0 where the thing is absent.
type Change struct {
	Name   string `json:"name"`
	Before int    `json:"before"`
	After  int    `json:"after"`
}

func (c Change) growth() int { return c.After - c.Before }

// Growth is how much larger than the baseline a build may be.
type Growth struct {
	percent float64
	bytes   int
	written string
}

// ParseGrowth reads "5%" or "10 kB". A bare number could be either, and only 0 is the same in both.
func ParseGrowth(text string) (*Growth, error) {
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		if percent, err := strconv.ParseFloat(strings.TrimSpace(digits), 64); err == nil && percent >= 0 && percent <= 1e9 {
			return &Growth{percent: percent, written: text}, nil
		}
	} else if bytes, ok := size.Parse(text); ok && (text == "0" || strings.HasSuffix(strings.ToLower(text), "b")) {
		return &Growth{bytes: bytes, written: text}, nil
	}
	return nil, fmt.Errorf("must be a percentage such as 5%% or a size such as 10kB, not %q", text)
}

// ParseBaseline reads the JSON of an earlier Report.
func ParseBaseline(text string) (*Report, error) {
	var stored struct { // the verdicts of that run do not matter
		Version int
		Files   []File
	}
	err := json.Unmarshal([]byte(text), &stored)
	switch {
	case strings.TrimSpace(text) == "":
		return nil, errors.New("it is empty")
	case stored.Version > FormatVersion:
		return nil, fmt.Errorf("its format is version %d, and this devserver reads version %d", stored.Version, FormatVersion)
	case err != nil:
		return nil, fmt.Errorf(`it is not the output of "devserver check --json": %w`, err)
	case stored.Version < 1 || slices.ContainsFunc(stored.Files, func(f File) bool { return f.Path == "" || f.Bytes < 0 || f.Gzip < 0 }):
		return nil, errors.New(`it is not the output of "devserver check --json"`)
	case len(stored.Files) == 0:
		return nil, errors.New("it lists no files, as after a failed build")
	}
	for i, file := range stored.Files {
		stored.Files[i].Name = cmp.Or(file.Name, withoutHash(file.Path))
	}
	return &Report{Version: stored.Version, Files: stored.Files}, nil
}

// checkGrowth compares sums, since code moves between chunks without costing
// anything. Code is also summed alone, or a few pictures would hide its growth.
func checkGrowth(before, after []File, most *Growth) []Check {
	code := compare("scripts and styles", only(before, isCode), only(after, isCode), most)
	code.Packages = changes(only(before, isCode), only(after, isCode), packageSizes)
	code.Files = changes(only(before, isCode), only(after, isCode), gzipByName)
	all := compare("all files", only(before, isServed), only(after, isServed), most)
	all.Files = changes(only(before, isServed), only(after, isServed), gzipByName)

	code.Details = append(describe("package", "raw", code.Packages), describe("file", "gzip", code.Files)...)
	all.Details = describe("file", "gzip", slices.DeleteFunc(slices.Clone(all.Files), func(c Change) bool { return isCode(c.Name) }))
	return []Check{code, all}
}

func isCode(name string) bool {
	return slices.Contains([]string{".js", ".mjs", ".cjs", ".css"}, path.Ext(name))
}

func isServed(name string) bool { return path.Ext(name) != ".map" }

func only(files []File, keep func(name string) bool) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool { return !keep(f.Name) })
}

func compare(name string, before, after []File, most *Growth) Check {
	total := Change{Before: totalOf(before).Gzip, After: totalOf(after).Gzip}
	c := Check{Kind: "growth", Name: name, OK: true, Baseline: &total.Before, Actual: &total.After}
	c.Message = size.Format(total.After) + " gzip, unchanged"
	if total.growth() != 0 {
		c.Message = fmt.Sprintf("%s → %s gzip, %s", size.Format(total.Before), size.Format(total.After), signed(total.growth()))
		if total.Before > 0 {
			c.Message += fmt.Sprintf(" (%+.1f%%)", 100*float64(total.growth())/float64(total.Before))
		}
	}
	if most != nil {
		limit := total.Before + most.bytes + int(math.Floor(float64(total.Before)*most.percent/100))
		if c.Limit, c.OK = &limit, total.After <= limit; !c.OK {
			c.Message += ", over --max-growth " + most.written
		}
	}
	return c
}

func totalOf(files []File) (total File) {
	for _, file := range files {
		total.Bytes += file.Bytes
		total.Gzip += file.Gzip
	}
	return total
}

func gzipByName(files []File) map[string]int {
	sizes := map[string]int{}
	for _, file := range files {
		sizes[file.Name] += file.Gzip
	}
	return sizes
}

func packageSizes(files []File) map[string]int {
	sizes := map[string]int{}
	for _, file := range files {
		rest := file.Bytes
		for name, bytes := range file.Packages {
			sizes[name] += bytes
			rest -= bytes
		}
		sizes[ownCode] += max(rest, 0)
	}
	return sizes
}

// changes lists the sizes that differ, the greatest growth first.
func changes(before, after []File, sizesOf func([]File) map[string]int) (list []Change) {
	old, now := sizesOf(before), sizesOf(after)
	for name, bytes := range now {
		list = append(list, Change{name, old[name], bytes})
		delete(old, name)
	}
	for name, bytes := range old {
		list = append(list, Change{name, bytes, 0})
	}
	list = slices.DeleteFunc(list, func(c Change) bool { return c.growth() == 0 })
	slices.SortFunc(list, func(a, b Change) int { return cmp.Or(b.growth()-a.growth(), cmp.Compare(a.Name, b.Name)) })
	return list
}

// describe names the largest changes, up or down.
func describe(noun, measure string, list []Change) (lines []string) {
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b Change) int { return max(b.growth(), -b.growth()) - max(a.growth(), -a.growth()) })
	for _, c := range list[:min(len(list), mostListed)] {
		subject, note := noun+" "+c.Name, ""
		if c.Name == ownCode {
			subject = "the project's own code"
		}
		if c.Before == 0 {
			note = ", new"
		} else if c.After == 0 {
			note = ", gone"
		}
		lines = append(lines, fmt.Sprintf("%s: %s %s%s", subject, signed(c.growth()), measure, note))
	}
	if len(list) > mostListed {
		lines = append(lines, "and smaller changes in "+count(len(list)-mostListed, noun))
	}
	return lines
}

func signed(bytes int) string {
	if bytes > 0 {
		return "+" + size.Format(bytes)
	}
	return size.Format(bytes)
}
