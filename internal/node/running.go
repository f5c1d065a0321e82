package node

import "encoding/json"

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
