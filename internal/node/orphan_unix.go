//go:build !windows

package node

import (
	"os/exec"
	"strconv"
)

// guard has the process killed if the server dies before release is called,
// unless the kernel sees to that.
func guard(pid int) (release func()) {
	if endWithParent() != nil {
		return func() {}
	}
	return startWatchdog(pid)
}

// startWatchdog leaves a shell asleep on a pipe, which closes however the server ends.
func startWatchdog(pid int) (release func()) {
	watchdog := exec.Command("/bin/sh", "-c", `read line; kill -9 "$0"`, strconv.Itoa(pid))
	if _, err := watchdog.StdinPipe(); err != nil || watchdog.Start() != nil {
		return func() {} // a helper that is not stuck still exits when its connection closes
	}
	return func() {
		_ = watchdog.Process.Kill()
		_ = watchdog.Wait()
	}
}
