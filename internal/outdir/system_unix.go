//go:build linux || darwin

package outdir

import (
	"context"
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const canExchange = true

// lock makes builds that write below one folder take turns, since they would
// share a staging folder. Where there are no locks, the build goes on without.
func lock(ctx context.Context, dir string) (unlock func(), err error) {
	folder, err := os.Open(dir)
	if err != nil {
		return func() {}, nil //nolint:nilerr // see above
	}
	for errors.Is(unix.Flock(int(folder.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		select {
		case <-ctx.Done():
			return nil, errors.Join(ctx.Err(), folder.Close())
		case <-time.After(10 * time.Millisecond):
		}
	}
	return func() { folder.Close() }, nil
}
