package watch

import "golang.org/x/sys/unix"

// silentMounts go by the magic numbers of statfs.
var silentMounts = map[uint32]string{
	unix.V9FS_MAGIC:       "9p", // Windows drives in WSL 2, and shares of virtual machines
	unix.NFS_SUPER_MAGIC:  "NFS",
	unix.SMB_SUPER_MAGIC:  "SMB",
	unix.SMB2_SUPER_MAGIC: "SMB",
	unix.CIFS_SUPER_MAGIC: "SMB",
	unix.CEPH_SUPER_MAGIC: "Ceph",
	unix.FUSE_SUPER_MAGIC: "FUSE", // sshfs, virtiofs and Docker's shares
	0x786f4256:            "VirtualBox",
	0x7c7c6673:            "Parallels",
	0xbacbacbc:            "VMware",
}

func silentMount(folder string) string {
	var mount unix.Statfs_t
	if unix.Statfs(folder, &mount) != nil {
		return ""
	}
	return silentMounts[uint32(mount.Type)]
}

func spareDescriptors() int { return 0 }
