package config

import (
	"os"
	"time"

	"github.com/zeebo/xxh3"
)

// Sources are the files that a config depends on, each as it was before it was
// read. Comparing them with the disk finds an edit however early it came, and
// takes many events for one save as one edit.
type Sources map[string]stamp

// stamp is zero for a file that does not exist.
type stamp struct {
	modified time.Time // touching the config is the usual way to ask for a restart
	hash     uint64    // two saves may fall in one tick of the file system's clock
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // reading a pipe would drain it
		return stamp{}
	}
	data, _ := os.ReadFile(path) // whoever needs the text reports this
	return stamp{info.ModTime(), xxh3.Hash(data)}
}

func (s Sources) add(paths ...string) {
	for _, path := range paths {
		if _, known := s[path]; !known {
			s[path] = stampOf(path)
		}
	}
}

// Changed returns a file that has been edited, made or removed since, or "".
func (s Sources) Changed() string {
	for path, then := range s {
		if now := stampOf(path); now.hash != then.hash || !now.modified.Equal(then.modified) {
			return path
		}
	}
	return ""
}

// Now returns the same files as they are now.
func (s Sources) Now() Sources {
	now := Sources{}
	for path := range s {
		now.add(path)
	}
	return now
}
