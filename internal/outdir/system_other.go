//go:build !linux && !darwin

package outdir

import (
	"context"
	"errors"
)

const canExchange = false

func exchange(_, _ string) error { return errors.ErrUnsupported }

func lock(context.Context, string) (unlock func(), err error) { return func() {}, nil }
