package terminal

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"
)

const (
	eraseLine = "\r\x1b[K"
	lineUp    = "\x1b[A"

	progressDelay, progressInterval = 500 * time.Millisecond, 100 * time.Millisecond
)

// task is work whose progress may be shown.
type task struct {
	status func() string
	began  time.Time
	timer  *time.Timer
}

// Progress keeps the last line of a terminal showing what status returns, until
// stop is called. Work that ends soon shows nothing, and neither does a pipe.
// A later call takes the line over. status must not use the log.
func (l *Log) Progress(status func() string) (stop func()) {
	if !isTerminal(l.out.Writer) {
		return func() {}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.endTask()
	t := &task{status: status, began: time.Now()}
	l.task, t.timer = t, time.AfterFunc(progressDelay, func() { l.showProgress(t) })
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.task == t {
			l.endTask()
		}
	}
}

// EndProgress leaves the last line empty, for a command that ends amid its work.
func (l *Log) EndProgress() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.endTask()
}

// endTask needs the lock.
func (l *Log) endTask() {
	if l.task != nil {
		l.task.timer.Stop()
		l.task = nil
	}
	l.eraseProgress()
}

func (l *Log) showProgress(t *task) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.task != t || l.least != levelInfo {
		return
	}
	t.timer.Reset(progressInterval)
	file := l.out.Writer.(*os.File)
	if inBackground(file) { // the line is the shell's
		l.showsProgress = false
		return
	}
	text := []rune(fmt.Sprintf("%s, %.1f s", t.status(), time.Since(t.began).Seconds()))
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 && len(text) >= columns {
		text = text[:columns-1] // a line that wraps cannot be erased
	}
	// The cursor waits at the start, from where Node's output erases the line too (helper/output.ts).
	l.showsProgress = true
	_, _ = fmt.Fprint(l.out, eraseLine+l.out.paint(dim, string(text))+"\r")
}

// eraseProgress needs the lock.
func (l *Log) eraseProgress() {
	if l.showsProgress {
		l.showsProgress = false
		_, _ = fmt.Fprint(l.out, eraseLine)
	}
}

// afterEnter erases a progress line that the echo of Enter has left behind.
func (l *Log) afterEnter() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.showsProgress {
		l.showsProgress = false
		_, _ = fmt.Fprint(l.out, lineUp+eraseLine)
	}
}
