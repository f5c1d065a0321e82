package hmr

import (
	"encoding/json"
	"time"

	"devserver/internal/diagnostic"
)

// This file and client/protocol.ts define the protocol; a test holds them
// together. A message is a JSON object whose "type" is the name of one of the
// structs below, with a small first letter.

// Page is what the server tells a tab inside its HTML.
type Page struct {
	ID      string `json:"id"`
	Version string `json:"version"`
	// Sheets maps the ID of each linked stylesheet to its version.
	Sheets map[string]string `json:"sheets"`
	// Blocked is set when diagnostics keep the page's scripts from running.
	Blocked bool `json:"blocked"`
	// Server differs for each start of the server. Token opens the socket.
	Server string `json:"server"`
	Token  string `json:"token"`
}

// Load is a tab's HTTP request for the target of an import().
type Load struct {
	// ID is a module's ID, or the path of a computed URL.
	ID string `json:"id"`
	// Have lists the modules whose bundles the tab has loaded.
	Have []string `json:"have"`
}

// OpenInEditor is a tab's HTTP request to show the place of a diagnostic.
type OpenInEditor struct {
	Token  string `json:"token"`
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// Thrown is a tab's HTTP request to explain an error of the running app. A diagnostic answers it.
type Thrown struct {
	Token   string `json:"token"`
	Message string `json:"message"`
	// File is named when no frame has a place. It is only ever shown.
	File       string       `json:"file"`
	Note       string       `json:"note"`
	Stack      []StackFrame `json:"stack"`
	Components []StackFrame `json:"components"`
}

// StackFrame is a call, or a component. Line and Column count from 1, and are 0 when there is only a name.
type StackFrame struct {
	Name string `json:"name"`
	// Chunk is empty for code that is in none.
	Chunk  string `json:"chunk"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// Loaded answers a Load.
type Loaded struct {
	ID      string   `json:"id"`
	Chunks  []string `json:"chunks"`
	Blocked bool     `json:"blocked"`
}

// Update carries a change and all the code that the tab lacks for it.
type Update struct {
	// Number counts the updates of a connection, which apply in that order.
	Number int `json:"number"`
	// Chunk names Code, for source maps and for pages that forbid eval. Both
	// are empty when the tab has all the code.
	Chunk      string     `json:"chunk"`
	Code       string     `json:"code"`
	Stale      []string   `json:"stale"`
	Boundaries []Boundary `json:"boundaries"`
	// Refusals are those of the Invalidate that this answers, if any.
	Refusals []Refusal `json:"refusals"`
	// Files name what changed, and Took is the milliseconds since then, for the badge.
	Files []string `json:"files"`
	Took  int64    `json:"took"`
}

// Reload tells a tab that no update can bring it up to date.
type Reload struct {
	Reason string `json:"reason"`
	// File is the ID of the module whose change led to it.
	File string `json:"file"`
}

// Diagnostics replaces the errors that a tab shows.
type Diagnostics struct {
	List diagnostic.List `json:"list"`
}

// Custom is an event of import.meta.hot.send or .on, in either direction.
type Custom struct {
	Event string          `json:"event"`
	Data  json.RawMessage `json:"data"`
}

// Hello is a tab's first message. A Report of all that it runs follows.
type Hello struct {
	ID      string `json:"id"`
	Version string `json:"version"`
	Blocked bool   `json:"blocked"`
}

// Report tells the server what has changed in a tab.
type Report struct {
	// Running holds an ID and a version, in turn, for each module newly linked.
	Running []string `json:"running"`
	Pruned  []string `json:"pruned"`
	// Pinned modules were loaded by a computed URL, so no importer is known.
	Pinned []string `json:"pinned"`
	// Accepts overrides what the syntax of a module suggests.
	Accepts map[string]Accepts `json:"accepts"`
}

// Invalidate asks for the search to go on from modules that refused an update.
type Invalidate struct {
	Refusals []Refusal `json:"refusals"`
	// Earlier holds the refusals that led to that update. They stand, which
	// makes a cycle of refusals end.
	Earlier []Refusal `json:"earlier"`
	// Fresh are the modules that ran in that update.
	Fresh []string `json:"fresh"`

	// edit is when the edit began that led to it.
	edit time.Time
}

// Reloading is a tab's word that it reloads without having been told to.
type Reloading struct {
	Reason string `json:"reason"`
	File   string `json:"file"`
}

// Refusal is a boundary that could not take its update.
type Refusal struct {
	ID string `json:"id"`
	// Exports, when not nil, limits the refusal to the importers of those names.
	Exports []string `json:"exports"`
	Message string   `json:"message"`
}
