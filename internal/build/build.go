// Package build turns a project into production files, in memory.
package build

import (
	"context"
	"errors"

	"devserver/internal/config"
)

// Hooks tell the caller how a build is going. Any may be nil, and all are called concurrently.
type Hooks struct {
	Warn func(message string)
	// Progress gets the number of modules loaded so far.
	Progress func(modules int)
}

// Run builds the project of a config that was loaded for config.Build. Its
// error is a diagnostic.List, or that of ctx. After an error the result still
// has its Inputs and Folders.
func Run(ctx context.Context, cfg *config.Config, hooks Hooks) (*Result, error) {
	return &Result{}, errors.New("building is not implemented")
}
