package bundler

import (
	"strings"
	"time"

	"devserver/internal/load"
)

// Cost is what loading and compiling a module took. Measuring it reads the clock twice.
type Cost struct {
	Took time.Duration
	// OmitsHooks is set when the clock started after loading. A module's time in
	// plugins is mostly its wait for Node, so the helper measures the hooks instead.
	OmitsHooks bool
}

// stopwatch measures a Cost.
type stopwatch struct {
	began      time.Time
	omitsHooks bool
}

func (g *Graph) startStopwatch(key load.Key) stopwatch {
	// Loading is all the work there is for a stylesheet, and most of it with Solid.
	if g.config.Solid == nil && g.config.Plugins.Has("load", "transform") && !load.IsStyle(key.File) {
		return stopwatch{omitsHooks: true}
	}
	return stopwatch{began: time.Now()}
}

func (s *stopwatch) loaded() {
	if s.omitsHooks {
		s.began = time.Now()
	}
}

func (s *stopwatch) stop() Cost { return Cost{time.Since(s.began), s.omitsHooks} }

// Label is how a module's ID or Path is shown where its query matters.
func Label(path string) string {
	return strings.TrimPrefix(strings.TrimSuffix(path, load.PageQuery), "/")
}
