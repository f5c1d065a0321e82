//go:build unix

package disk

import (
	"errors"
	"slices"
	"syscall"
)

// readFile goes round os.Open, whose five extra system calls to offer each file
// to the poller cost as much as reading it.
func readFile(path string) ([]byte, error) {
	fd, err := uninterrupted(func() (int, error) { return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0) })
	if err != nil {
		return nil, err
	}
	defer func() { _ = syscall.Close(fd) }()
	var info syscall.Stat_t
	if _, err := uninterrupted(func() (int, error) { return 0, syscall.Fstat(fd, &info) }); err != nil {
		return nil, err
	}
	if info.Size > maxText {
		return nil, errTooLarge
	}
	for data := make([]byte, 0, info.Size+1); len(data) <= maxText; {
		data = slices.Grow(data, 1)
		n, err := uninterrupted(func() (int, error) { return syscall.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, err
		}
		if data = data[:len(data)+n]; n == 0 || int64(len(data)) == info.Size {
			return data, nil
		}
	}
	return nil, errTooLarge
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, syscall.EINTR) {
			return n, err
		}
	}
}
