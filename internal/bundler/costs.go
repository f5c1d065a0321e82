package bundler

import (
	"time"

	"devserver/internal/load"
)

// Cost is what loading and compiling a module took. Measuring it reads the clock twice.
type Cost struct {
	Took time.Duration
	// OmitsLoading is set for a script that may go through Node. Most of that
	// time is its wait for a turn, so the helper measures the work instead.
	OmitsLoading bool
}

// stopwatch measures a Cost.
type stopwatch struct {
	began        time.Time
	omitsLoading bool
}

func (g *Graph) startStopwatch(key load.Key) stopwatch {
	// Loading is all the work there is for a stylesheet.
	if (g.config.Solid != nil || g.config.Plugins.Has("load", "transform")) && !load.IsStyle(key.File) {
		return stopwatch{omitsLoading: true}
	}
	return stopwatch{began: time.Now()}
}

func (s *stopwatch) loaded() {
	if s.omitsLoading {
		s.began = time.Now()
	}
}

func (s *stopwatch) stop() Cost { return Cost{time.Since(s.began), s.omitsLoading} }

// TimeCompile compiles a script again, for the time that it takes. It needs no lock.
func (g *Graph) TimeCompile(m *Module) (took time.Duration, isScript bool) {
	if m.Source.Kind != load.Script || m.Record == noRecord {
		return 0, false
	}
	began := time.Now()
	_, err := g.compiler.Compile(m.Source.Script)
	return time.Since(began), err == nil
}
