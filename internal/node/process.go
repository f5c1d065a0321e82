package node

import (
	"bufio"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"sync"
	"time"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/embedded"
)

//go:embed helper
var sources embed.FS

var script = sync.OnceValues(func() ([]byte, error) {
	return embedded.Bundle(sources, "helper/main.ts", api.BuildOptions{Format: api.FormatCommonJS, Platform: api.PlatformNode})
})

// message is one line of JSON, in either direction; helper/rpc.ts has the same
// shape. With a Method it is a call, which gets no answer when its ID is 0.
type message struct {
	ID     int    `json:"id"`
	Method string `json:"method,omitempty"`
	// During is the server's call that a call from the helper belongs to.
	During int             `json:"during,omitempty"`
	Value  json.RawMessage `json:"value,omitempty"`
	Error  *Error          `json:"error,omitempty"`
}

type pendingCall struct {
	answer    chan message
	callbacks Callbacks
}

// process is one run of the helper. It talks over a loopback connection rather
// than its standard streams, which leaves those to the tools that it loads.
type process struct {
	cmd      *exec.Cmd
	conn     net.Conn
	exited   chan struct{}
	standing *sync.Map

	// isDismissed is set, under the Helper's lock, when it is meant to end.
	isDismissed bool

	writing sync.Mutex
	mu      sync.Mutex
	lastID  int
	pending map[int]pendingCall // nil once the connection is lost
}

func start(dir string, standing *sync.Map) (*process, error) {
	path, err := exec.LookPath("node")
	if err != nil {
		return nil, ErrNoNode
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("cannot listen for the Node helper: %w", err)
	}
	defer listener.Close()

	// The script goes through standard input, so Node starts up while it is
	// compiled, and nothing is written to disk. Node takes it as CommonJS; to say so
	// with --input-type would break worker threads, which inherit the flag.
	p := &process{cmd: exec.Command(path, "-"), exited: make(chan struct{}), pending: map[int]pendingCall{}}
	p.standing = standing
	secret := rand.Text()
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = dir, os.Stdout, os.Stderr
	p.cmd.Env = append(os.Environ(), "DEVSERVER_HELPER="+strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)+" "+secret)
	p.cmd.SysProcAttr = endWithParent()
	stdin, err := p.cmd.StdinPipe()
	if err == nil {
		err = p.launch(func() { listener.Close() })
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start Node.js: %w", err)
	}
	code, err := script()
	if err == nil {
		_, err = stdin.Write(code)
	}
	if err = errors.Join(err, stdin.Close()); err == nil {
		p.conn, err = accept(listener, secret)
	}
	if err != nil {
		_ = p.cmd.Process.Kill()
		return nil, fmt.Errorf("the Node helper did not start; it needs Node.js 18 or later: %w", err)
	}
	go p.read()
	return p, nil
}

// launch starts the process on a thread that lasts as long as it does, since
// to the kernel that thread is the parent.
func (p *process) launch(onExit func()) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.cmd.Start()
		if started <- err; err == nil {
			release := guard(p.cmd.Process.Pid)
			_ = p.cmd.Wait() // calls report how it ended
			release()
			close(p.exited)
			onExit()
		}
	}()
	return <-started
}

// accept waits for the connection that knows the secret.
func accept(listener net.Listener, secret string) (net.Conn, error) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return nil, errors.New("it exited")
		}
		given := make([]byte, len(secret))
		_ = conn.SetReadDeadline(time.Now().Add(5 * time.Second))
		if _, err := io.ReadFull(conn, given); err == nil && subtle.ConstantTimeCompare(given, []byte(secret)) == 1 {
			return conn, conn.SetReadDeadline(time.Time{})
		}
		conn.Close()
	}
}

func (p *process) send(m message, value any) error {
	var err error
	if m.Value, err = json.Marshal(value); err != nil {
		return err
	}
	line, err := json.Marshal(m)
	if err != nil {
		return err
	}
	p.writing.Lock()
	defer p.writing.Unlock()
	_, _ = p.conn.Write(append(line, '\n')) // read notices a lost connection
	return nil
}

func (p *process) notify(method string, params any) { _ = p.send(message{Method: method}, params) }

func (p *process) call(method string, params any, callbacks Callbacks) (json.RawMessage, error) {
	answer := make(chan message, 1)
	p.mu.Lock()
	p.lastID++
	id := p.lastID
	if p.pending == nil {
		close(answer)
	} else {
		p.pending[id] = pendingCall{answer, callbacks}
	}
	p.mu.Unlock()
	if err := p.send(message{ID: id, Method: method}, params); err != nil {
		return nil, err
	}
	switch m, ok := <-answer; {
	case !ok:
		<-p.exited
		return nil, fmt.Errorf("%w (%s)", ErrEnded, p.cmd.ProcessState)
	case m.Error != nil:
		return nil, m.Error
	default:
		return m.Value, nil
	}
}

func (p *process) read() {
	decoder := json.NewDecoder(bufio.NewReaderSize(p.conn, 64<<10))
	for {
		var m message
		if decoder.Decode(&m) != nil {
			break
		}
		p.mu.Lock()
		if m.Method != "" {
			go p.callBack(m, p.pending[m.During].callbacks)
		} else if call, ok := p.pending[m.ID]; ok {
			delete(p.pending, m.ID)
			call.answer <- m
		}
		p.mu.Unlock()
	}
	p.mu.Lock()
	for _, call := range p.pending {
		close(call.answer)
	}
	p.pending = nil
	p.mu.Unlock()
	p.stop()
}

func (p *process) callBack(m message, callbacks Callbacks) {
	var result any
	err := fmt.Errorf("the server has no method %q for this call", m.Method)
	if callback := callbacks[m.Method]; callback != nil {
		result, err = callback(m.Value)
	} else if callback, ok := p.standing.Load(m.Method); ok {
		result, err = callback.(func(json.RawMessage) (any, error))(m.Value)
	}
	if err == nil {
		err = p.send(message{ID: m.ID}, result)
	}
	if err != nil {
		_ = p.send(message{ID: m.ID, Error: &Error{Message: err.Error()}}, nil)
	}
}

func (p *process) hasEnded() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.pending == nil
}

// stop lets the helper exit by itself, and kills one that is stuck.
func (p *process) stop() {
	p.conn.Close()
	select {
	case <-p.exited:
	case <-time.After(500 * time.Millisecond):
		_ = p.cmd.Process.Kill()
		<-p.exited
	}
}
