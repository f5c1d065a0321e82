//go:build !linux

package node

import "syscall"

// endWithParent asks nothing of this system: the helper exits when its connection closes.
func endWithParent() *syscall.SysProcAttr { return nil }
