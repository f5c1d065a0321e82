package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/heapprofiler"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// By default this only keeps the measuring in order; `make soak` makes it long enough to show a leak.
func TestRobustMemoryLevelsOff(t *testing.T) {
	t.Parallel()
	trial, edits := newTrial(t, numberFromEnv(t, "E2E_SEED", 3)), numberFromEnv(t, "E2E_SOAK", 20)
	rounds := min(max(edits/100, 2), 10)
	var server []float64
	var heaps []heap
	for round := 1; round <= rounds; round++ {
		trial.editUntil(edits * round / rounds)
		trial.wantFreshPage()
		h := trial.tab.heap()
		server, heaps = append(server, trial.app.megabytes()), append(heaps, h)
		t.Logf("after %d edits: server %.1f MB; tab %.0f kB of data, %.0f kB of code, %d modules",
			trial.edits, server[round-1], h.data/1024, h.code/1024, h.counts["Module"])
		if h.counts["Module"] < sketchViews {
			t.Fatal("the snapshot lacks the app's modules")
		}
	}
	half := rounds/2 - 1
	if grown := server[rounds-1] - server[half]; grown > max(16, server[half]/4) {
		t.Errorf("the server grew by %.1f MB in the second half", grown)
	}
	if rounds == 10 {
		wantNoGrowth(t, heaps[:3], heaps[7:])
	}
}

// Each module here imports the next, and is pruned before it, so the first could keep all the others alive.
func TestRobustOldCodeKeepsNoHistory(t *testing.T) {
	const steps = 100
	main := "import { next } from './%[1]d.js'; window.first ??= () => next(); show(%[1]d); import.meta.hot.accept()"
	importing := "import * as after from './%d.js'; export const next = () => after"
	app := serve(t, files{
		"index.html":  plainProject["index.html"] + `<link rel="stylesheet" href="/look.css">`,
		"src/main.js": fmt.Sprintf(main, 0), "src/0.js": fmt.Sprintf(importing, 1), "src/1.js": "export const next = 0", "look.css": "p {}",
	})
	tab := app.open("/")
	tab.wantOut("0")

	for i := 1; i <= steps; i++ {
		app.write(fmt.Sprintf("src/%d.js", i+1), "export const next = 0")
		app.write(fmt.Sprintf("src/%d.js", i), fmt.Sprintf(importing, i+1))
		app.write("src/main.js", fmt.Sprintf(main, i))
		app.write("look.css", fmt.Sprintf("p { order: %d }", i))
		tab.wantOut(fmt.Sprint(i))
		tab.wantStyle("p", "order", fmt.Sprint(i))
	}

	tab.wantNoReload()
	counts := tab.heap().counts
	if runs, links := counts["Instance"], counts["<link>"]; runs == 0 || links == 0 {
		t.Errorf("the snapshot lacks what the tab must hold: it has %d runs of modules and %d links", runs, links)
	} else if runs > 80 || links > 20 {
		t.Errorf("the tab holds %d runs of modules and %d links", runs, links)
	}
}

// wantNoGrowth compares the most of the early heaps with the least of the late ones, since the app's own size varies.
func wantNoGrowth(t *testing.T, early, late []heap) {
	t.Helper()
	want := func(what string, slack float64, measure func(heap) float64) {
		before, after := 0.0, math.Inf(1)
		for i := range early {
			before, after = max(before, measure(early[i])), min(after, measure(late[i]))
		}
		if after > before*1.2+slack {
			t.Errorf("in the tab, %s grew from %.0f to %.0f", what, before, after)
		}
	}
	want("the bytes of data", 0, func(h heap) float64 { return h.data })
	for kind := range late[0].counts {
		want("the count of "+kind, 30, func(h heap) float64 { return float64(h.counts[kind]) })
	}
}

// megabytes is the server's resident memory.
func (a *app) megabytes() float64 {
	out, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(a.cmd.Process.Pid)).Output()
	a.must(err)
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	a.must(err)
	return kilobytes / 1024
}

// heap is what a tab keeps alive. Code is apart from data, since the engine
// goes on compiling React and the client for as long as they get hotter.
type heap struct {
	data, code float64        // bytes
	counts     map[string]int // objects by constructor, and elements by tag
}

func (b *tab) heap() heap {
	var snapshot struct {
		Snapshot struct {
			Meta struct {
				Fields []string          `json:"node_fields"`
				Types  []json.RawMessage `json:"node_types"`
			}
		}
		Nodes   []int
		Strings []string
	}
	b.snapshot(&snapshot)
	var types []string
	b.must(json.Unmarshal(snapshot.Snapshot.Meta.Types[0], &types))
	fields, h := snapshot.Snapshot.Meta.Fields, heap{counts: map[string]int{}}
	for node := range slices.Chunk(snapshot.Nodes, len(fields)) {
		field := func(name string) int { return node[slices.Index(fields, name)] }
		name, size := snapshot.Strings[field("name")], float64(field("self_size"))
		switch kind := types[field("type")]; {
		case kind == "code":
			h.code += size
		case kind == "native" && strings.HasPrefix(name, "<"):
			h.counts[strings.TrimSuffix(strings.Fields(name)[0], ">")+">"]++
		case kind == "object":
			h.counts[name]++
			h.data += size
		case kind != "native": // which is the browser's caches, and its records for the debugger
			h.data += size
		}
	}
	return h
}

// snapshot empties the console first: its last 1,000 messages hold errors, and so the code that threw them.
func (b *tab) snapshot(into any) {
	_, err := chromedp.Call(b.ctx, runtime.DiscardConsoleEntries, cdp.Empty{})
	b.must(err)
	ctx, cancel := context.WithCancel(b.ctx)
	defer cancel()
	var text output
	b.must(chromedp.Listen(ctx, func(event any) {
		if part, ok := event.(*heapprofiler.EventAddHeapSnapshotChunk); ok {
			fmt.Fprint(&text, part.Chunk)
		}
	}))
	_, err = chromedp.Call(b.ctx, heapprofiler.TakeHeapSnapshot, heapprofiler.TakeHeapSnapshotParams{})
	b.must(err)
	eventually(b.t, "the whole snapshot", func() (any, bool) {
		err := json.Unmarshal([]byte(text.String()), into)
		return err, err == nil
	})
}
