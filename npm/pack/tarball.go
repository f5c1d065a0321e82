package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"
)

// file is one file of a package. Its path has forward slashes.
type file struct {
	path    string
	content []byte
	mode    fs.FileMode
}

// fileTime is fixed, so that the same sources give the same tarball.
var fileTime = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// writeTarball does not use "npm pack", which takes modes from the disk, and Windows has none.
func writeTarball(path string, files []file) error {
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		header := tar.Header{Name: "package/" + f.path, Size: int64(len(f.content)), Mode: int64(f.mode), ModTime: fileTime}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(f.content); err != nil {
			return err
		}
	}
	if err := errors.Join(archive.Close(), compressed.Close()); err != nil {
		return err
	}
	fmt.Println(path)
	return os.WriteFile(path, packed.Bytes(), 0o644)
}
