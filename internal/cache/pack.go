package cache

import (
	"bufio"
	"encoding/binary"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/zeebo/xxh3"
)

// A pack is many small entries in one file, for results that take less time to
// make again than a file of their own would take to open. The file is the
// entries, each a key, a length and its content, and then a checksum of it all.

// PackKey names an entry of a pack.
type PackKey [16]byte

const entryHead = len(PackKey{}) + 4

// ReadPack returns the entries of a pack, which share one string. It returns
// none if the pack is missing or damaged.
func (c Cache) ReadPack(name string) map[PackKey]string {
	if c.Ignore || c.Dir == "" {
		return nil
	}
	text := readAll(filepath.Join(c.Dir, name))
	end := len(text) - checksumSize
	if end < 0 || binary.BigEndian.Uint64([]byte(text[end:])) != xxh3.HashString(text[:end]) {
		return nil
	}
	const typicalEntry = 1 << 10
	entries := make(map[PackKey]string, end/typicalEntry)
	for text = text[:end]; text != ""; {
		if len(text) < entryHead {
			return nil
		}
		var key PackKey
		copy(key[:], text)
		size := uint64(binary.BigEndian.Uint32([]byte(text[len(key):entryHead])))
		if text = text[entryHead:]; size > uint64(len(text)) {
			return nil
		}
		entries[key], text = text[:size], text[size:]
	}
	return entries
}

func readAll(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	var text strings.Builder
	text.Grow(int(info.Size()))
	_, _ = io.Copy(&text, file) // a part fails the checksum
	return text.String()
}

// WritePack replaces a pack, if it can. It makes the cache's folder but none
// above it, so a project without packages gets no node_modules.
func (c Cache) WritePack(name string, entries iter.Seq2[PackKey, []byte]) {
	if c.Dir == "" || c.ReadOnly {
		return
	}
	_ = os.Mkdir(c.Dir, 0o755)
	// Two servers that write at once may damage the pack. One name means that a killed one leaves no litter.
	path := filepath.Join(c.Dir, name)
	file, err := os.Create(path + ".new")
	if err != nil {
		return
	}
	hash := xxh3.New()
	out := bufio.NewWriterSize(io.MultiWriter(file, hash), 256<<10)
	for key, content := range entries {
		_, _ = out.Write(binary.BigEndian.AppendUint32(append(out.AvailableBuffer(), key[:]...), uint32(len(content))))
		_, _ = out.Write(content) // Flush reports it
	}
	if err = out.Flush(); err == nil {
		_, err = file.Write(binary.BigEndian.AppendUint64(nil, hash.Sum64()))
	}
	if file.Close() != nil || err != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
	}
}
