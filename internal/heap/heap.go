// Package heap tunes Go's memory manager for a server's crawls, and for a
// command that builds once and exits.
//
// Invariant: only speed depends on it. Outside a burst, and past a build's
// limit, the collector works as usual.
package heap

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// limit is how far the heap grows before the first collection.
const limit = 1 << 30

// ForOneBuild holds off the collector, since nearly all that a build allocates
// is in use until it ends. A GOGC or GOMEMLIMIT of the user's turns this off.
func ForOneBuild() {
	if isTunedByUser() {
		return
	}
	percent := debug.SetGCPercent(-1)
	startWithDeepStacks()
	debug.SetMemoryLimit(limit)
	afterNextCollection(func() {
		debug.SetMemoryLimit(math.MaxInt64)
		debug.SetGCPercent(percent)
	})
}

func isTunedByUser() bool { return os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" }

// startWithDeepStacks spares esbuild, which starts two goroutines for each file,
// from growing each one's stack step by step. Go sizes new stacks by the average
// that the last collection saw, so this shows it some of the depth that parsing needs.
func startWithDeepStacks() {
	const goroutines, kilobytes = 64, 12
	var parked sync.WaitGroup
	release := make(chan struct{})
	parked.Add(goroutines)
	for range goroutines {
		go descend(kilobytes, func() {
			parked.Done()
			<-release
		})
	}
	parked.Wait()
	runtime.GC()
	close(release)
}

//go:noinline
func descend(kilobytes int, then func()) byte {
	var frame [1024]byte
	if kilobytes > 0 {
		frame[kilobytes] = descend(kilobytes-1, then)
	} else {
		then()
	}
	return frame[kilobytes/2]
}
