//go:build unix

package terminal

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// inBackground reports whether a shell has given the terminal to another job.
func inBackground(terminal *os.File) bool {
	owner, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0) // a process may always ask for its own
	return err == nil && owner != own
}

// keyboard reads a terminal only while this is the foreground job, since the
// system stops any other that tries. It ends when the terminal is gone.
func keyboard(terminal *os.File) io.Reader {
	signal.Ignore(unix.SIGTTIN) // the job may be moved between the look and the read
	return foregroundReader{terminal}
}

type foregroundReader struct{ terminal *os.File }

func (r foregroundReader) Read(buffer []byte) (int, error) {
	// No signal says that a running job has come to the foreground, so each input is a reason to look.
	const othersTurn = 200 * time.Millisecond
	fd := int(r.terminal.Fd())
	for {
		var ready unix.FdSet
		ready.Set(fd)
		_, err := unix.Select(fd+1, &ready, nil, nil, nil) // poll does not take a terminal on macOS
		if errors.Is(err, unix.EINTR) {
			continue
		} else if err != nil || !term.IsTerminal(fd) {
			return 0, io.EOF
		}
		if !inBackground(r.terminal) {
			if n, _ := r.terminal.Read(buffer); n > 0 { // else it is Ctrl-D, or the next round finds the terminal gone
				return n, nil
			}
		}
		time.Sleep(othersTurn)
	}
}
