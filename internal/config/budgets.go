package config

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"devserver/internal/size"
)

// Budget limits the summed size of some files of a build.
type Budget struct {
	// Files are globs from the output folder, of which those that start with "!" exclude.
	Files []string
	// Initial, in place of Files, is a page: the budget covers all that it loads up front.
	Initial string
	// Raw and Gzip are nil when not set. At least one is set.
	Raw, Gzip *Limit
	// Written is the key that chooses the files, as the config has it.
	Written string
}

// Limit is the most bytes allowed.
type Limit struct {
	Bytes int
	// Written is its key and value, as the config has them.
	Written string
}

// readBudgets reads devserver.budgets. They are nothing to any command but
// check, so a mistake in them stops no other.
func readBudgets(cfg *Config, user userConfig, flags Flags) {
	setting := user.settings.get("devserver").get("budgets")
	if !flags.Check {
		return
	}
	for _, item := range setting.list() {
		if item.kind() != "object" {
			item.fail("must be an object such as { files: '**/*.js', gzip: '150 kB' }")
			continue
		}
		cfg.Budgets = append(cfg.Budgets, readBudget(item))
	}
}

func readBudget(item value) Budget {
	for key, setting := range item.entries() {
		if key != "files" && key != "initial" && key != "raw" && key != "gzip" {
			setting.fail("is unknown; a budget has files or initial, and raw or gzip") // a misspelt limit would hold nothing
		}
	}
	budget := Budget{Raw: readLimit(item, "raw"), Gzip: readLimit(item, "gzip")}
	if budget.Raw == nil && budget.Gzip == nil {
		item.fail("needs a limit: raw or gzip")
	}
	switch files, initial := item.get("files"), item.get("initial"); {
	case files.isSet() == initial.isSet():
		item.fail("needs either files or initial")
	case initial.isSet():
		page := initial.text("")
		budget.Initial, budget.Written = fromOutput(page), "initial: '"+page+"'"
	default:
		globs := files.texts(nil)
		budget.Written = "files: '" + strings.Join(globs, "', '") + "'"
		if files.kind() == "array" {
			budget.Written = "files: [" + strings.TrimPrefix(budget.Written, "files: ") + "]"
		}
		for _, glob := range globs {
			if !doublestar.ValidatePattern(glob) {
				files.fail("has a glob that cannot be read: %s", glob)
			}
			positive := strings.TrimPrefix(glob, "!")
			budget.Files = append(budget.Files, strings.TrimSuffix(glob, positive)+fromOutput(positive))
		}
	}
	return budget
}

func fromOutput(name string) string { return strings.TrimPrefix(path.Clean(name), "/") }

func readLimit(item value, key string) *Limit {
	setting := item.get(key)
	if !setting.isSet() {
		return nil
	}
	text, isText := setting.tree.Value.(string)
	written := "'" + text + "'"
	if n, ok := setting.tree.Value.(float64); ok {
		text = strconv.FormatFloat(n, 'f', -1, 64)
		written = text
	}
	bytes, ok := size.Parse(text)
	if !ok && isText {
		setting.fail("must be a size such as '150 kB', not %s", written)
	} else if !ok {
		setting.fail("must be a size such as '150 kB', or a number of bytes")
	}
	return &Limit{Bytes: bytes, Written: fmt.Sprintf("%s: %s", key, written)}
}
