package node

import "testing"

func TestAskingStartsNoProcess(t *testing.T) {
	h := New(Project{Dir: t.TempDir()})
	defer h.Close()
	var answer any
	if err := h.AskIfRunning("costs", &answer); err != nil || answer != nil || h.process != nil {
		t.Errorf("got %v, %v and the process %v", answer, err, h.process)
	}
}
