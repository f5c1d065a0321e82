package history

import (
	"slices"
	"time"

	"devserver/internal/diagnostic"
)

// Snapshot is the history at one revision, newest entry first.
type Snapshot struct {
	Revision int64   `json:"revision"`
	Entries  []Entry `json:"entries"`
}

// Entry is one edit, or one event that no edit caused.
type Entry struct {
	Number   int   `json:"number"`
	Revision int64 `json:"revision"`
	// At is in Unix milliseconds, and Took is the milliseconds from then to the last step.
	At        int64   `json:"at"`
	Took      float64 `json:"took"`
	Files     []Link  `json:"files,omitempty"`
	FileCount int     `json:"fileCount"`
	// Steps is empty if no tab runs what changed.
	Steps []Step `json:"steps,omitempty"`

	began time.Time
}

// Kind says what a step did.
type Kind string

// The kinds of step.
const (
	Updated   Kind = "updated"
	Refused   Kind = "refused"
	Reloaded  Kind = "reloaded"
	Held      Kind = "held"
	Skipped   Kind = "skipped"
	Restarted Kind = "restarted"
	Started   Kind = "started"
)

// Step is one decision of the server or of a tab.
type Step struct {
	Kind Kind `json:"kind"`
	// Reason is a clause, as the terminal shows it.
	Reason string `json:"reason"`
	// Paths lead from a changed module to a boundary, or to where the search ended.
	Paths     [][]Link `json:"paths,omitempty"`
	PathCount int      `json:"pathCount"`
	// Reran counts the modules that ran again.
	Reran  int     `json:"reran"`
	Errors []Fault `json:"errors,omitempty"`
	// Tabs counts those that took this step.
	Tabs int `json:"tabs"`

	lastTab int
}

// Link names a module. Without an ID it is only text.
type Link struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Note says what the module did with the update.
	Note string `json:"note,omitempty"`
}

// Fault is a diagnostic without its code frame.
type Fault struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// Faults returns the first few of a list.
func Faults(list diagnostic.List) []Fault {
	var faults []Fault
	for _, d := range list[:min(len(list), MaxListed)] {
		faults = append(faults, Fault{File: copyText(d.File), Line: d.Line, Message: copyText(d.Message)})
	}
	return faults
}

// detached returns a step of bounded size that shares no memory with the graph.
func (s Step) detached() Step {
	const ends = 12 // of a long path
	paths := s.Paths[:min(len(s.Paths), MaxListed)]
	s.Reason, s.PathCount, s.Paths = copyText(s.Reason), max(s.PathCount, len(s.Paths)), nil
	for _, path := range paths {
		if len(path) > 2*ends+1 {
			path = slices.Concat(path[:ends], []Link{{Name: "…"}}, path[len(path)-ends:])
		}
		s.Paths = append(s.Paths, copyLinks(path))
	}
	return s
}

func copyLinks(links []Link) []Link {
	copies := make([]Link, len(links))
	for i, link := range links {
		copies[i] = Link{copyText(link.ID), copyText(link.Name), copyText(link.Note)}
	}
	return copies
}
