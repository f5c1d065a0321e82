package plugin

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"devserver/internal/node"
)

const (
	// defaultPatience is how long the hooks may all be silent before the helper counts as hung.
	defaultPatience = time.Minute
	// quietTime without a call ends the start.
	quietTime = time.Second
	// noticeable is the least time for which a plugin is named as slow.
	noticeable = 2 * time.Second
	// closeTime is how long the closing hooks may hold up an exit or a restart.
	closeTime = 2 * time.Second
)

// activity is what a host knows of its calls.
type activity struct {
	mu         sync.Mutex
	running    int
	lastAnswer time.Time
	quiet      *time.Timer
	costOnce   sync.Once
}

// Call runs a method of the helper that runs hooks for subject. If the helper
// dies, the call is made once more in a new one. If it hangs, it is ended.
func (h *Host) Call(subject, method string, params, result any) error {
	h.mu.Lock()
	h.running++
	h.mu.Unlock()
	defer h.finish()
	err := h.callWatched(subject, method, params, result)
	if errors.Is(err, node.ErrEnded) {
		err = h.callWatched(subject, method, params, result)
	}
	return err
}

func (h *Host) callWatched(subject, method string, params, result any) error {
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = h.helper.Call(method, params, result, nil)
	}()
	for wait := h.patience; wait > 0; wait = h.patience - h.silence() {
		select {
		case <-done:
			return err
		case <-time.After(wait):
		}
	}
	h.helper.Restart()
	<-done
	err = fmt.Errorf("the plugins gave no answer for %s in %s, so the Node helper was restarted", strings.ReplaceAll(subject, "\x00", ""), h.patience)
	h.warn(err.Error())
	return err
}

func (h *Host) silence() time.Duration {
	h.mu.Lock()
	defer h.mu.Unlock()
	return time.Since(h.lastAnswer)
}

func (h *Host) finish() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.running--
	h.lastAnswer = time.Now()
	if h.quiet == nil {
		h.quiet = time.AfterFunc(quietTime, h.noteQuiet)
	} else {
		h.quiet.Reset(quietTime)
	}
}

func (h *Host) noteQuiet() {
	h.mu.Lock()
	isQuiet, took := h.running == 0, h.lastAnswer.Sub(h.made)
	h.mu.Unlock()
	if !isQuiet {
		return
	}
	h.costOnce.Do(func() {
		var spent map[string]float64
		if h.helper.Call("pluginTimes", nil, &spent, nil) == nil {
			if message := dominant(spent, took); message != "" {
				h.warn(message)
			}
		}
	})
}

// dominant names the plugin, if there is one, that took most of a slow start.
func dominant(milliseconds map[string]float64, start time.Duration) string {
	for name, ms := range milliseconds {
		if spent := time.Duration(ms) * time.Millisecond; spent >= noticeable && spent > start/2 {
			return fmt.Sprintf("the plugin %s took %.1f s of this start's %.1f s", name, spent.Seconds(), max(start, spent).Seconds())
		}
	}
	return ""
}

// Start runs the options and buildStart hooks, unless they have succeeded before.
func (h *Host) Start() error {
	if h == nil || h.hasStarted.Load() {
		return nil
	}
	var listed map[string][]Hook // a plugin may change its filters as it starts
	if err := h.Call("buildStart", "startPlugins", nil, &listed); err != nil {
		return err
	}
	h.hooks.Store(&listed)
	h.hasStarted.Store(true)
	return nil
}

// Close runs the hooks that end a dev server. A build runs them at its own times.
func (h *Host) Close() {
	if h == nil || !h.hasStarted.Swap(false) {
		return
	}
	done := make(chan error, 1)
	go func() { done <- errors.Join(h.Run("buildEnd"), h.Run("closeBundle"), h.Run("closeWatcher")) }()
	select {
	case err := <-done:
		if err != nil {
			h.warn(err.Error())
		}
	case <-time.After(closeTime):
	}
}
