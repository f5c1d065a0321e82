package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// server is a running tool.
type server struct {
	cmd     *exec.Cmd
	started time.Time
	alive   context.Context // ends with the process; the cause holds its last output
}

// toolCommand is a command to run in dir. What it would cache outside the project goes to scratch.
func toolCommand(ctx context.Context, command []string, dir, scratch, nodeEnv string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	cmd.Env = append(cmd.Environ(), "NODE_ENV="+nodeEnv, "NO_COLOR=1", "BROWSER=none",
		"DO_NOT_TRACK=1", "BUN_ENABLE_CRASH_REPORTING=0", "XDG_CACHE_HOME="+scratch, "TMPDIR="+scratch)
	return cmd
}

func startServer(ctx context.Context, command []string, dir, scratch string) (*server, error) {
	var output bytes.Buffer
	cmd := toolCommand(context.WithoutCancel(ctx), command, dir, scratch, "development")
	cmd.Stdout, cmd.Stderr = &output, &output
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	alive, exited := context.WithCancelCause(context.WithoutCancel(ctx))
	go func() {
		_ = cmd.Wait()
		last := output.Bytes()[max(0, output.Len()-600):]
		exited(fmt.Errorf("the server ended (%s): %s", cmd.ProcessState, last))
	}()
	return &server{cmd, started, alive}, nil
}

// stop lets the server save its caches, then ends whatever is left of its tree.
func (s *server) stop() {
	if s.alive.Err() != nil {
		return
	}
	tree, _ := s.tree()
	_ = s.cmd.Process.Signal(syscall.SIGTERM)
	select {
	case <-s.alive.Done():
	case <-time.After(5 * time.Second):
		_ = s.cmd.Process.Kill()
		<-s.alive.Done()
	}
	for _, p := range tree {
		if p.id == s.cmd.Process.Pid {
			continue
		}
		if child, err := os.FindProcess(p.id); err == nil {
			_ = child.Kill()
		}
	}
}

// megabytes is the resident memory of the server and all its descendants.
func (s *server) megabytes() (float64, error) {
	tree, err := s.tree()
	if err != nil {
		return 0, err
	}
	if len(tree) == 0 {
		return 0, errors.New("the server is not running")
	}
	total := 0
	for _, p := range tree {
		total += p.kilobytes
	}
	return float64(total) / 1024, nil
}

type process struct{ id, parent, kilobytes int }

func (s *server) tree() ([]process, error) {
	listing, err := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss=").Output()
	if err != nil {
		return nil, fmt.Errorf("ps: %w", err)
	}
	return processTree(string(listing), s.cmd.Process.Pid), nil
}

// processTree picks a process and its descendants from lines of id, parent and size.
func processTree(listing string, root int) []process {
	var tree []process
	children := map[int][]process{}
	for line := range strings.Lines(listing) {
		var p process
		if _, err := fmt.Sscan(line, &p.id, &p.parent, &p.kilobytes); err != nil {
			continue
		}
		if p.id == root {
			tree = append(tree, p)
		} else {
			children[p.parent] = append(children[p.parent], p)
		}
	}
	for i := 0; i < len(tree); i++ {
		tree = append(tree, children[tree[i].id]...)
	}
	return tree
}

func freePort() (string, error) {
	listener, err := net.Listen("tcp", loopback+":0")
	if err != nil {
		return "", err
	}
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), nil
}

// awaitPort only connects: a request would set the server to work ahead of the browser.
func awaitPort(ctx context.Context, address string) error {
	for ctx.Err() == nil {
		if staysConnected(address) {
			return nil
		}
		pause(ctx, 2*time.Millisecond)
	}
	return ctx.Err()
}

// staysConnected tells a server from Vite's test of a port, which listens and closes at once.
func staysConnected(address string) bool {
	conn, err := net.DialTimeout("tcp", address, time.Second)
	if err != nil {
		return false
	}
	defer conn.Close()
	_ = conn.SetReadDeadline(time.Now().Add(3 * time.Millisecond))
	_, err = conn.Read(make([]byte, 1))
	return errors.Is(err, os.ErrDeadlineExceeded)
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
