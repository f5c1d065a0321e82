package watch

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/zeebo/xxh3"
)

const (
	defaultInterval = 100 * time.Millisecond
	// coarsestClock is how long two saves may share an mtime: FAT counts in steps of 2 s.
	coarsestClock = 3 * time.Second
	// largestHashed keeps a video or a busy log from being read in every round.
	largestHashed = 1 << 20
)

// poller finds changes by comparing listings. It runs only while it has folders.
type poller struct {
	interval time.Duration
	// rest is the least pause after a round, as a multiple of the time that it took.
	rest    time.Duration
	changed func(paths []string)
	closed  <-chan struct{}

	mu        sync.Mutex
	folders   map[string]*listing
	isRunning bool
}

// listing is a folder as it was last seen. Once it is added, only the rounds touch it.
type listing struct{ stamps map[string]stamp }

type stamp struct {
	info fs.FileInfo
	// hash is of the content while the mtime is too young to tell two saves apart, and else 0.
	hash uint64
}

// add reports whether the folder can be read.
func (p *poller) add(folder string) bool {
	l := &listing{}
	if _, err := l.update(folder); err != nil {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.isRunning {
		p.isRunning, p.folders = true, map[string]*listing{}
		go p.run()
	}
	p.folders[folder] = l
	return true
}

func (p *poller) remove(folder string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.folders, folder)
}

func (p *poller) isPolling() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.isRunning
}

func (p *poller) run() {
	for pause := p.interval; ; {
		select {
		case <-p.closed:
			return
		case <-time.After(pause):
		}
		p.mu.Lock()
		folders := maps.Clone(p.folders)
		p.isRunning = len(folders) > 0
		p.mu.Unlock()
		if len(folders) == 0 {
			return
		}
		began := time.Now()
		var paths []string
		for folder, l := range folders {
			changed, err := l.update(folder) // a share that fails for a moment has not lost its files
			if paths = append(paths, changed...); errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
				paths = append(paths, folder)
			}
		}
		pause = max(p.interval, min(time.Since(began)*p.rest, 10*time.Second))
		if paths != nil {
			p.changed(paths)
		}
	}
}

// update reads the folder again, and returns the paths that differ.
func (l *listing) update(folder string) (changed []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	stamps := make(map[string]stamp, len(entries))
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			continue // it is gone since the listing
		}
		path := filepath.Join(folder, entry.Name())
		before, isKnown := l.stamps[entry.Name()]
		now, isSame := stamp{info: info}, isKnown && looksSame(before.info, info)
		isYoung := info.Mode().IsRegular() && info.Size() <= largestHashed && time.Since(info.ModTime()).Abs() < coarsestClock
		if isYoung || before.hash != 0 && isSame {
			data, _ := os.ReadFile(path) // what cannot be read counts as empty
			hash := xxh3.Hash(data)
			if isSame = isSame && (before.hash == 0 || before.hash == hash); isYoung {
				now.hash = hash
			}
		}
		if stamps[entry.Name()] = now; !isSame {
			changed = append(changed, path)
		}
	}
	for name := range l.stamps {
		if _, isLeft := stamps[name]; !isLeft {
			changed = append(changed, filepath.Join(folder, name))
		}
	}
	l.stamps = stamps
	return changed, nil
}

func looksSame(a, b fs.FileInfo) bool {
	if a.IsDir() || b.IsDir() { // what is in it has its own listing, if it matters
		return a.IsDir() == b.IsDir()
	}
	// On Windows, SameFile opens both.
	return a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime()) && (runtime.GOOS == "windows" || os.SameFile(a, b))
}
