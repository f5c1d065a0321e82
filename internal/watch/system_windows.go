package watch

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// silentMount also covers \\wsl$, which is a network share to Windows.
func silentMount(folder string) string {
	root, err := windows.UTF16PtrFromString(filepath.VolumeName(folder) + `\`)
	if err == nil && windows.GetDriveType(root) == windows.DRIVE_REMOTE {
		return "network drive"
	}
	return ""
}

func spareDescriptors() int { return 0 }
