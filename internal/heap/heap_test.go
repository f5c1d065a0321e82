package heap

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestCollectorIsOffOnlyUntilItsFirstRun(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	ForOneBuild()
	if got := debug.SetMemoryLimit(-1); got != limit {
		t.Fatalf("the limit is %d, want %d", got, limit)
	}

	runtime.GC()

	for deadline := time.Now().Add(time.Minute); debug.SetMemoryLimit(-1) == limit; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the limit stays, so a larger build would collect without end")
		}
	}
}
