package node

import (
	"errors"
	"strings"
	"testing"
)

func TestExceptionComesBackAndAKilledHelperIsReplaced(t *testing.T) {
	h := New(Project{Dir: t.TempDir()})
	defer h.Close()
	for range 2 {
		err := h.Call("unknown", nil, nil, nil)
		if thrown, ok := errors.AsType[*Error](err); !ok || !strings.Contains(thrown.Message, "no method unknown") {
			t.Fatalf("got %v, want the helper's exception", err)
		}
		if err := h.process.cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		if _, err := h.process.call("project", nil, nil); err == nil || !strings.Contains(err.Error(), "ended while working") {
			t.Fatalf("got %v from a killed helper", err)
		}
	}
}

func TestCloseEndsTheProcess(t *testing.T) {
	h := New(Project{Dir: t.TempDir()})
	if err := h.Call("project", Project{}, nil, nil); err != nil {
		t.Fatal(err)
	}
	cmd := h.process.cmd
	h.Close()
	if !cmd.ProcessState.Success() {
		t.Errorf("the helper ended with %s", cmd.ProcessState)
	}
}

func TestNoNode(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := New(Project{}).Call("project", nil, nil, nil); !errors.Is(err, ErrNoNode) {
		t.Errorf("got %v, want ErrNoNode", err)
	}
}

func TestAskingStartsNoProcess(t *testing.T) {
	h := New(Project{Dir: t.TempDir()})
	defer h.Close()
	var answer any
	if err := h.AskIfRunning("costs", &answer); err != nil || answer != nil || h.process != nil {
		t.Errorf("got %v, %v and the process %v", answer, err, h.process)
	}
}
