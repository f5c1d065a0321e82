package e2e

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// numberFromEnv reads a setting of the property test.
func numberFromEnv(t *testing.T, name string, otherwise int) int {
	t.Helper()
	if os.Getenv(name) == "" {
		return otherwise
	}
	number, err := strconv.Atoi(os.Getenv(name))
	if err != nil || number < 1 {
		t.Fatalf("%s must be a positive number, not %q", name, os.Getenv(name))
	}
	return number
}

// An odd seed gives a React app, and an even one a plain app.
func TestRobustHotPageEqualsAFreshOne(t *testing.T) {
	t.Parallel()
	first, edits := numberFromEnv(t, "E2E_SEED", 1), numberFromEnv(t, "E2E_EDITS", 40)
	for seed := first; seed < first+numberFromEnv(t, "E2E_SEEDS", 2); seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			for trial := newTrial(t, seed); trial.edits < edits; {
				trial.editUntil(min(trial.edits+20, edits))
				trial.wantFreshPage()
			}
		})
	}
}

// trial is a sketch under edit, with a tab that stays open behind a relay.
type trial struct {
	*sketch
	t          *testing.T
	app        *app
	relay      *relay
	tab, fresh *tab
	saved      files
	edits      int
	steps      []string
}

func newTrial(t *testing.T, seed int) *trial {
	r := &trial{t: t, sketch: newSketch(seed, seed%2 == 1)}
	r.saved = r.files()
	r.app = r.serveCopy()
	r.relay, r.tab, r.fresh = newRelay(r.app), newTab(t), newTab(t)
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("E2E_SEED=%d E2E_SEEDS=1 repeats these steps:\n%s", seed, strings.Join(r.steps, "\n"))
		}
	})
	r.tab.visit(r.relay.url)
	r.tab.want(query("main")+" !== null", "true")
	return r
}

func (r *trial) serveCopy() *app {
	a := writeApp(r.t, r.saved.with(files{"src/beat.js": beat(0)}))
	if r.react {
		a.install("", "react", "react-dom")
	}
	return a.start()
}

// beat is a module that tells how far the tab has caught up. An error may hold it back.
func beat(number int) string {
	return fmt.Sprintf("window.beat = %d; import.meta.hot.accept()", number)
}

// editUntil edits in bursts, mostly of one, and lets the tab catch up after each. It ends on a sound app.
func (r *trial) editUntil(edits int) {
	for r.edits < edits {
		isOffline := false
		switch r.random.IntN(16) {
		case 0:
			isOffline = true
			r.steps = append(r.steps, "go offline")
			r.relay.setDown(true)
		case 1:
			r.steps = append(r.steps, "drop the socket")
			r.relay.drop()
		}
		for range max(1, r.random.IntN(12)-6) {
			r.edits++
			r.save(r.mutate())
		}
		if isOffline {
			r.relay.setDown(false)
		}
		r.catchUp()
	}
	r.save(r.mend())
	r.catchUp()
}

func (r *trial) save(step string) {
	r.steps = append(r.steps, step)
	next := r.files()
	for _, name := range slices.Sorted(maps.Keys(r.saved)) {
		if _, stays := next[name]; !stays {
			r.app.remove(name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(next)) {
		if next[name] != r.saved[name] {
			r.replace(name, next[name])
		}
	}
	r.saved = next
}

// replace saves in one step. On a busy machine, a file can stay truncated for long enough to count as emptied.
func (r *trial) replace(name, content string) {
	r.app.write("../next", content)
	r.app.rename("../next", name)
}

func (r *trial) catchUp() {
	r.steps = append(r.steps, "  (wait)")
	r.replace("src/beat.js", beat(len(r.steps)))
	r.tab.want(fmt.Sprintf(`window.beat === %d || %t && (%s) !== ''`, len(r.steps), len(r.damage) > 0, overlayText), "true")
}

// pageState is the DOM and the computed styles, or "" until the app has rendered.
// React leaves an empty style attribute on what Suspense has hidden.
const pageState = `document.querySelector('main') ? root.innerHTML.replace(' style=""', '') + '\n' +
	[...document.body.computedStyleMap()].filter(([name]) => name.startsWith('--')).map((pair) => pair.join(':')).sort().join(' ') : ''`

func (r *trial) wantFreshPage() {
	r.t.Helper()
	r.steps = append(r.steps, "  (compare)")
	server := r.serveCopy()
	r.fresh.visit(server.url)
	r.fresh.want(query("main")+" !== null", "true")
	want := r.fresh.eval(pageState)
	r.fresh.wantNoErrors()
	r.fresh.visit("about:blank")
	server.stop()

	r.tab.wait(fmt.Sprintf("the hot page to be\n%q\n", want), pageState, func(got string) bool { return got == want })
	r.tab.wantNoOverlay()
	if r.tab.loads.Load() > 1 { // which would make any page fresh
		r.t.Fatal("the page reloaded, though a boundary stands above every edit")
	}
}
