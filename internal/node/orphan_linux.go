package node

import "syscall"

// endWithParent has the kernel kill the helper when the server dies, which
// also ends one that is too busy to notice its connection closing.
func endWithParent() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
