// Package cache keeps results on disk: those of slow outside compilers in a file
// each, and small ones, such as records, together in a pack.
//
// Invariants:
//   - An entry is found by a hash of everything that went into it, never by a
//     file's name or time, so it cannot be stale.
//   - The cache is disposable. An entry that is damaged, foreign or cannot be
//     written is a miss, never an error, and two servers may share a folder.
package cache

import (
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"github.com/zeebo/xxh3"
)

// Cache is a folder of entries. It is safe for concurrent use.
type Cache struct {
	Dir string
	// Ignore makes every Get a miss, so that all entries are made again.
	Ignore bool
	// ReadOnly makes Put do nothing.
	ReadOnly bool
}

// Key names an entry.
type Key string

// KeyOf hashes all the inputs of a result: the tool, its version, its options and the text.
func KeyOf(inputs ...string) Key {
	hash := xxh3.New()
	for _, input := range inputs {
		_, _ = hash.Write(binary.AppendUvarint(nil, uint64(len(input))))
		_, _ = hash.WriteString(input)
	}
	sum := hash.Sum128().Bytes()
	return Key(hex.EncodeToString(sum[:]))
}

// An entry's file is a checksum of its key and content, then the content as JSON.
const checksumSize = 8

func checksum(key Key, content []byte) uint64 {
	return xxh3.HashSeed(content, xxh3.HashString(string(key)))
}

// Get decodes an entry into value, and reports whether there was one.
func (c Cache) Get(key Key, value any) bool {
	if c.Ignore || c.Dir == "" {
		return false
	}
	data, err := os.ReadFile(filepath.Join(c.Dir, string(key)))
	return err == nil && len(data) >= checksumSize &&
		binary.BigEndian.Uint64(data) == checksum(key, data[checksumSize:]) && json.Unmarshal(data[checksumSize:], value) == nil
}

// Put stores an entry, if it can. A reader that meets it half written takes it for damaged.
func (c Cache) Put(key Key, value any) {
	content, err := json.Marshal(value)
	if err != nil || c.Dir == "" || c.ReadOnly {
		return
	}
	path, data := filepath.Join(c.Dir, string(key)), append(binary.BigEndian.AppendUint64(nil, checksum(key, content)), content...)
	if err = os.WriteFile(path, data, 0o644); errors.Is(err, os.ErrNotExist) && os.MkdirAll(c.Dir, 0o755) == nil {
		err = os.WriteFile(path, data, 0o644)
	}
	if err != nil {
		_ = os.Remove(path) // a part of an entry only takes room on a disk that is full
	}
}
