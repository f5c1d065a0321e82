// Package node runs the Node helper, for the work that is JavaScript by nature:
// the config file, and the project's own compilers.
//
// Invariants:
//   - No process starts until a call needs one, and a helper that has only read
//     the config exits soon after.
//   - The helper keeps nothing that it cannot make again from Project, so after
//     a crash the next call simply starts another.
//   - It never outlives the server: it exits when its connection closes.
package node

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"
)

// Project is what every helper process is told first. helper/project.ts has the same shape.
type Project struct {
	// Dir is the folder that the process runs in.
	Dir string `json:"dir"`
	// Root is the project's root, once the config has said where that is.
	Root string `json:"root"`
	// Binary is this program, which the helper runs to read env files.
	Binary  string `json:"binary"`
	NodeEnv string `json:"nodeEnv"`
	// Config is nil for a project without a config file.
	Config *ConfigFile `json:"config"`
	// Settled is what the config came to, for plugins. helper/plugins/resolvedConfig.ts reads it.
	Settled map[string]any `json:"settled"`
}

// ConfigFile is a config file compiled into one module, and what to call it with.
type ConfigFile struct {
	File       string `json:"file"`
	Code       string `json:"code"`
	IsCommonJS bool   `json:"isCommonJS"`
	// LacksVite is set when it imports packages, which may import Vite, and that is not installed.
	LacksVite bool   `json:"lacksVite"`
	Command   string `json:"command"`
	Mode      string `json:"mode"`
}

// ErrNoNode means that there is no node command.
var ErrNoNode = errors.New("Node.js was not found on the PATH") //nolint:staticcheck // it is a name

// ErrEnded means that the process ended during a call.
var ErrEnded = errors.New("the Node helper ended while working")

// Error is an exception from the helper. Its place is set when the tool that
// threw gave one; Line and Column count from 1.
type Error struct {
	Message string `json:"message"`
	Stack   string `json:"stack"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
}

func (e *Error) Error() string { return e.Message }

// Callbacks are the methods that the helper may call back during one call.
// They run concurrently.
type Callbacks map[string]func(params json.RawMessage) (any, error)

// idleTime is how long a helper that was not asked to stay waits for more
// work, such as the first Sass file of the crawl that follows the config.
const idleTime = time.Second

// Helper is the Node process of one project. It is safe for concurrent use.
type Helper struct {
	mu      sync.Mutex
	project Project
	process *process
	running int // calls
	stays   bool
	idle    *time.Timer
	closed  bool
	// standing holds the methods of Handle, by name.
	standing sync.Map
	onDeath  func(how string)
	complete func(*Project) error
}

// New returns a helper that has no process yet.
func New(project Project) *Helper { return &Helper{project: project} }

// SetProject changes what the helper is told. It takes effect with the next call.
func (h *Helper) SetProject(change func(*Project)) {
	h.mu.Lock()
	defer h.mu.Unlock()
	change(&h.project)
	if h.process != nil {
		h.process.notify("project", h.project)
	}
}

// BeforeStart sets a change to the project that is made only if a process is ever needed.
func (h *Helper) BeforeStart(complete func(*Project) error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.complete = complete
}

// Handle adds a method that the helper may call at any time, through callServer in helper/rpc.ts.
func (h *Helper) Handle(method string, callback func(params json.RawMessage) (any, error)) {
	h.standing.Store(method, callback)
}

// Keep stops the process from exiting when it is idle.
func (h *Helper) Keep() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stays = true
}

// OnDeath sets the function that is told when a process ends that was not asked to.
func (h *Helper) OnDeath(tell func(how string)) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.onDeath = tell
}

func (h *Helper) mourn(p *process) {
	<-p.exited
	h.mu.Lock()
	tell, isDismissed := h.onDeath, p.isDismissed
	h.mu.Unlock()
	if tell != nil && !isDismissed {
		tell(p.cmd.ProcessState.String())
	}
}

// Restart ends the process and fails its calls. The next call starts another.
func (h *Helper) Restart() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stop()
}

// Prepare starts the process, so that Node boots while the caller gets its call ready.
func (h *Helper) Prepare() {
	go func() {
		if _, err := h.acquire(false); err == nil { // else the call reports it
			h.release()
		}
	}()
}

// Call runs a method of the helper, decodes its result into result unless that
// is nil, and keeps the process, since a compiler that has been loaded is worth
// having for the next edit. An exception comes back as an *Error.
func (h *Helper) Call(method string, params, result any, callbacks Callbacks) error {
	return h.call(method, params, result, callbacks, true)
}

// CallOnce is Call for work that gives no reason to keep the process.
func (h *Helper) CallOnce(method string, params, result any) error {
	return h.call(method, params, result, nil, false)
}

func (h *Helper) call(method string, params, result any, callbacks Callbacks, stays bool) error {
	p, err := h.acquire(stays)
	if err != nil {
		return err
	}
	defer h.release()
	data, err := p.call(method, params, callbacks)
	if err != nil || result == nil || data == nil {
		return err
	}
	if err := json.Unmarshal(data, result); err != nil {
		return fmt.Errorf("the Node helper's answer to %s is not what was expected: %w", method, err)
	}
	return nil
}

func (h *Helper) acquire(stays bool) (*process, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closed {
		return nil, errors.New("the Node helper has been stopped")
	}
	if h.process == nil || h.process.hasEnded() {
		p, err := start(h.project.Dir, &h.standing)
		if err != nil {
			return nil, err
		}
		if h.complete != nil {
			if err := h.complete(&h.project); err != nil {
				p.stop()
				return nil, err
			}
			h.complete = nil
		}
		p.notify("project", h.project)
		h.process = p
		go h.mourn(p)
	}
	if h.idle != nil {
		h.idle.Stop()
	}
	h.running++
	h.stays = h.stays || stays
	return h.process, nil
}

func (h *Helper) release() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.running--; h.running > 0 || h.stays {
		return
	}
	h.idle = time.AfterFunc(idleTime, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.running == 0 && !h.stays {
			h.stop()
		}
	})
}

// Close ends the process, and fails the calls that are running.
func (h *Helper) Close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.closed = true
	h.stop()
}

func (h *Helper) stop() {
	if h.process != nil {
		h.process.isDismissed = true
		h.process.stop()
		h.process = nil
	}
}

// AskIfRunning calls a method without parameters, unless that would start the process.
// It gives the process no reason to stay.
func (h *Helper) AskIfRunning(method string, result any) error {
	h.mu.Lock()
	p := h.process
	h.mu.Unlock()
	if p == nil || p.hasEnded() {
		return nil
	}
	data, err := p.call(method, nil, nil)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, result)
}
