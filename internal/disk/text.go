package disk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// maxText is the size of the largest file that is read as text.
const maxText = 128 << 20

// ReadText returns a file's text as UTF-8 without a byte-order mark. Every
// source file is read here, so that all of them take the same encodings.
func ReadText(path string) (string, error) {
	data, err := readLimited(path)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return "", fmt.Errorf("cannot read the file: %w", err)
	}
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return "", fmt.Errorf("%s is saved as UTF-32; save it as UTF-8", filepath.Base(path))
	}
	if order, ok := utf16Order(data); ok {
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("cannot decode the file as UTF-16: %w", err)
		}
	}
	text := string(bytes.TrimPrefix(data, []byte("\uFEFF")))
	switch {
	case utf8.ValidString(text):
		return text, nil
	case InPackage(path), filepath.Base(path) == "package.json": // as Node reads them; it is mostly an author's name
		return strings.ToValidUTF8(text, "\uFFFD"), nil
	}
	return "", notUTF8(filepath.Base(path), text)
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > maxText {
		return nil, fmt.Errorf("it is larger than %d MiB, which is the limit for a source", maxText>>20)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = data.ReadFrom(file)
	return data.Bytes(), err
}

// utf16Order knows UTF-16 by its mark, or else by the zeros in two ASCII characters.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	zerosFrom := func(i int) bool {
		return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 && data[3-i] != 0
	}
	if bytes.HasPrefix(data, []byte("\xFE\xFF")) || zerosFrom(0) {
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, bytes.HasPrefix(data, []byte("\xFF\xFE")) || zerosFrom(1)
}

// notUTF8 names the first bad byte. Which code page it is from cannot be known, so none is guessed.
func notUTF8(name, text string) error {
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size <= 1 {
			break
		}
		at += size
	}
	line := text[strings.LastIndexByte(text[:at], '\n')+1 : at]
	return fmt.Errorf("%s is not UTF-8: line %d, column %d has the byte 0x%X, as in a legacy encoding such as Windows-1252; save it as UTF-8",
		name, strings.Count(text[:at], "\n")+1, utf8.RuneCountInString(line)+1, text[at])
}
