package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func isCollectorOff() bool {
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(percent)
	return int64(percent[0].Value.Uint64()) < 0
}

func TestCollectorIsOffOnlyUntilItsFirstRun(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	ForOneBuild()
	if got := debug.SetMemoryLimit(-1); got != limit || !isCollectorOff() {
		t.Fatalf("the limit is %d, want %d; the collector is off: %t", got, limit, isCollectorOff())
	}

	runtime.GC()

	for deadline := time.Now().Add(time.Minute); debug.SetMemoryLimit(-1) == limit || isCollectorOff(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the limit stays or the collector is still off, so a larger build would collect without end or never")
		}
	}
}
