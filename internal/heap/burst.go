package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// A crawl makes ten times as much garbage as it keeps. With the small heap of a
// server that has just started, Go would collect it dozens of times. Never
// collecting is no faster, since each new page of memory costs a fault.

const (
	// Between two collections, a burst may leave some times the live heap as garbage, within bounds.
	timesLive                   = 4
	leastHeadroom, mostHeadroom = 16 << 20, 48 << 20

	usualPercent = 100
	// smallestHeap is what the runtime takes a smaller heap for.
	smallestHeap = 4 << 20
)

var bursts struct {
	sync.Mutex
	running   int
	isRelaxed bool
	release   *time.Timer
}

// Rest is how long work that can wait should, after a crawl that took so long. The browser
// then needs every core, for about one and a half times as long.
func Rest(crawl time.Duration) time.Duration {
	return min(max(500*time.Millisecond, 2*crawl), 10*time.Second)
}

// Burst makes collections rare until end is called. A while after the last
// burst, the memory that is no longer in use goes back to the system.
func Burst() (end func()) {
	bursts.Lock()
	defer bursts.Unlock()
	if bursts.running++; bursts.release != nil {
		bursts.release.Stop()
	}
	if !bursts.isRelaxed && !isTunedByUser() {
		bursts.isRelaxed = true
		relax()
	}
	began := time.Now()
	return func() {
		bursts.Lock()
		defer bursts.Unlock()
		if bursts.running--; bursts.running == 0 {
			bursts.release = time.AfterFunc(Rest(time.Since(began)), giveBack)
		}
	}
}

// relax sets the headroom, now and after each collection.
func relax() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	live := max(samples[0].Value.Uint64(), smallestHeap)
	headroom := min(max(timesLive*live, leastHeadroom), mostHeadroom)
	debug.SetGCPercent(max(usualPercent, int(100*headroom/live)))
	afterNextCollection(func() {
		bursts.Lock()
		defer bursts.Unlock()
		if bursts.isRelaxed {
			relax()
		}
	})
}

func afterNextCollection(run func()) {
	runtime.AddCleanup(new([32]byte), func(struct{}) { run() }, struct{}{})
}

func giveBack() {
	bursts.Lock()
	isQuiet := bursts.running == 0
	if isQuiet && bursts.isRelaxed {
		bursts.isRelaxed = false
		debug.SetGCPercent(usualPercent)
	}
	bursts.Unlock()
	if isQuiet {
		debug.FreeOSMemory()
	}
}
