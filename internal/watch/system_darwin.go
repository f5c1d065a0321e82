package watch

import "golang.org/x/sys/unix"

func silentMount(folder string) string {
	var mount unix.Statfs_t
	if unix.Statfs(folder, &mount) != nil || mount.Flags&unix.MNT_LOCAL != 0 {
		return ""
	}
	return unix.ByteSliceToString(mount.Fstypename[:])
}

// spareDescriptors is a third of the limit, since two servers overlap in a restart.
func spareDescriptors() int {
	limit := unix.Rlimit{Cur: 256}
	_ = unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) // 256 is the system's default
	return int(min(limit.Cur, 1<<17) / 3)
}
