package bundler

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"github.com/zeebo/xxh3"

	"devserver/internal/cache"
	"devserver/internal/compiler"
	"devserver/internal/heap"
)

// records compiles, and keeps the results on disk for the next start. A record
// is found by all that went into it, so every file is still read and nothing
// depends on its time.
type records struct {
	compiler *compiler.Compiler
	cache    cache.Cache
	// salt stands for the binary and the defines.
	salt string
	// stored is the pack as it was at the start.
	stored func() map[cache.PackKey]string

	mu sync.Mutex
	// used holds the newest record of each file of this run.
	used    map[string]keyedRecord
	unsaved int // bytes of code that the pack lacks
	timer   *time.Timer

	saving sync.Mutex
}

type keyedRecord struct {
	key    cache.PackKey
	record *compiler.Record
}

const (
	packName = "records"
	// worthSaving is as much code as takes some milliseconds to compile.
	worthSaving = 64 << 10
	// spareBytes is the room in the pack for the records of other routes and branches.
	spareBytes = 8 << 20
)

func newRecords(comp *compiler.Compiler, store cache.Cache, define map[string]string) *records {
	r := &records{compiler: comp, cache: store, used: map[string]keyedRecord{}}
	path, _ := os.Executable()
	if info, err := os.Stat(path); err == nil {
		build, _ := debug.ReadBuildInfo() // a package manager may give every version the same path and time
		r.salt = string(cache.KeyOf(path, fmt.Sprintf("%d %d %q %v", info.Size(), info.ModTime().UnixNano(), define, build)))
	} else {
		r.cache = cache.Cache{}
	}
	r.stored = sync.OnceValue(func() map[cache.PackKey]string { return r.cache.ReadPack(packName) })
	return r
}

func (r *records) keyOf(in compiler.Input) cache.PackKey {
	text := xxh3.HashString128(in.Text).Bytes()
	in.Text = ""
	return xxh3.Hash128(cache.Append(append(append(make([]byte, 0, 512), r.salt...), text[:]...), &in)).Bytes()
}

// compile is Compile of the compiler.
func (r *records) compile(in compiler.Input) (*compiler.Record, error) {
	key, record, unsaved := r.keyOf(in), &compiler.Record{}, 0
	if entry, ok := r.stored()[key]; !ok || !cache.Decode(entry, record) {
		var err error
		if record, err = r.compiler.Compile(in); err != nil {
			return nil, err
		}
		unsaved = len(record.Code)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.used[in.File] = keyedRecord{key, record}
	r.unsaved += unsaved
	return record, nil
}

// saveSoon saves once the browser has had its turn, and just before the heap is given back.
func (r *records) saveSoon(crawlBegan time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.timer != nil {
		r.timer.Stop()
	}
	if r.unsaved >= worthSaving {
		r.timer = time.AfterFunc(heap.Rest(time.Since(crawlBegan))*9/10, r.save)
	}
}

// save writes the pack again if that would spare the next start some work.
func (r *records) save() {
	r.saving.Lock()
	defer r.saving.Unlock()
	r.mu.Lock()
	if r.unsaved < worthSaving {
		r.mu.Unlock()
		return
	}
	used := make(map[cache.PackKey]*compiler.Record, len(r.used))
	for _, u := range r.used {
		used[u.key] = u.record
	}
	r.unsaved = 0
	r.mu.Unlock()

	r.cache.WritePack(packName, func(yield func(cache.PackKey, []byte) bool) {
		var entry []byte
		for key, record := range used {
			if entry = cache.Append(entry[:0], record); !yield(key, entry) {
				return
			}
		}
		room := spareBytes
		for key, stored := range r.stored() {
			if used[key] != nil || len(stored) > room {
				continue
			}
			if room -= len(stored); !yield(key, append(entry[:0], stored...)) {
				return
			}
		}
	})
}
