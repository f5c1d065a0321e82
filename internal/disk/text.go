package disk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// maxText is the size of the largest file that is read as text.
const maxText = 128 << 20

var errTooLarge = fmt.Errorf("it is larger than %d MiB, which is the limit for a source", maxText>>20)

// ReadText returns a file's text as UTF-8 without a byte-order mark. Every
// source file is read here, so that all of them take the same encodings.
func ReadText(path string) (string, error) {
	data, err := readFile(path)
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
	text := strings.TrimPrefix(unsafe.String(unsafe.SliceData(data), len(data)), "\uFEFF") // nothing else holds data
	if utf8.ValidString(text) {
		return text, nil
	}
	if decoded, ok := decodeDeclared(path, text); ok {
		return decoded, nil
	}
	if InPackage(path) || filepath.Base(path) == "package.json" { // as Node reads them; it is mostly an author's name
		return strings.ToValidUTF8(text, "\uFFFD"), nil
	}
	return "", notUTF8(filepath.Base(path), text)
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

// declarations find the name of the encoding that a file declares, by its extension.
var declarations = map[string]string{
	".html": metaCharset, ".htm": metaCharset, ".css": charsetRule, ".scss": charsetRule, ".less": charsetRule,
}

const (
	metaCharset = `(?i)<meta\s[^>]*charset\s*=\s*["']?([\w-]+)`
	charsetRule = `^@charset ["']([\w-]+)`
)

// decodeDeclared converts a page or a sheet from the legacy encoding that it
// declares, and makes the declaration say UTF-8, which is what gets served.
func decodeDeclared(path, text string) (string, bool) {
	pattern, ok := declarations[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return "", false
	}
	at := regexp.MustCompile(pattern).FindStringSubmatchIndex(text)
	if at == nil {
		return "", false
	}
	declared, err := htmlindex.Get(text[at[2]:at[3]])
	if err != nil {
		return "", false
	}
	if name, _ := htmlindex.Name(declared); strings.HasPrefix(name, "utf-") || name == "replacement" {
		return "", false
	}
	decoded, err := declared.NewDecoder().String(text[:at[2]] + "utf-8" + text[at[3]:])
	return decoded, err == nil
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
