//go:build !linux && !darwin && !windows

package watch

func silentMount(string) string { return "" }

// spareDescriptors is a modest share for the BSDs, which have kqueue.
func spareDescriptors() int { return 4096 }
