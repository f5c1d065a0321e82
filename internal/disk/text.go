package disk

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
)

// ReadText returns a file's text as UTF-8 without a byte-order mark. Every
// source file is read here, so that all of them take the same encodings.
func ReadText(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return "", fmt.Errorf("cannot read the file: %w", err)
	}
	if bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF}) {
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(data)
		if err != nil {
			return "", fmt.Errorf("cannot decode the file as UTF-16: %w", err)
		}
	}
	return string(bytes.TrimPrefix(data, []byte("\uFEFF"))), nil
}
