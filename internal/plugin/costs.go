package plugin

import "context"

// Costs is the time spent in hooks, in milliseconds. helper/plugins/costs.ts has the same shape.
type Costs struct {
	// Plugins covers every call since the helper started.
	Plugins []Cost
	// Modules covers the last load and transform calls for each ID, by plugin.
	Modules map[string]map[string]float64
}

// Cost is one plugin's total.
type Cost struct {
	Name  string  `json:"name"`
	Took  float64 `json:"took"`
	Calls int     `json:"calls"`
}

// Costs asks the helper, and gives up when ctx ends.
func (h *Host) Costs(ctx context.Context) (Costs, error) {
	if h == nil {
		return Costs{}, nil
	}
	var costs Costs
	done := make(chan error, 1)
	go func() { done <- h.helper.Call("pluginCosts", nil, &costs, nil) }()
	select {
	case err := <-done:
		return costs, err
	case <-ctx.Done():
		return Costs{}, ctx.Err()
	}
}
