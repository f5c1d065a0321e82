//go:build !linux

package node

import "syscall"

// endWithParent asks nothing of this system: guard does the job.
func endWithParent() *syscall.SysProcAttr { return nil }
