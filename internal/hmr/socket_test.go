package hmr

import (
	"testing"
	"time"
)

func TestOnlyAFloodIsSlowed(t *testing.T) {
	var p pace
	now := time.Now()
	for i := range burst {
		if delay := p.delay(now); delay != 0 {
			t.Fatalf("message %d waits %v", i, delay)
		}
	}
	if delay := p.delay(now); delay != interval {
		t.Errorf("a message after the burst waits %v", delay)
	}
	if delay := p.delay(now.Add(time.Second)); delay != 0 {
		t.Errorf("a message after a pause waits %v", delay)
	}
}
