package outdir

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"devserver/internal/build"
)

// writers is how many files are written at once.
const writers = 8

// stage makes dir hold exactly the files. A killed build may have left others there.
func stage(ctx context.Context, dir string, files []*build.File) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	group, writing := errgroup.WithContext(ctx)
	group.SetLimit(writers)
	for _, file := range files {
		group.Go(func() error {
			if err := writing.Err(); err != nil {
				return err
			}
			return writeFile(dir, file)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func writeFile(dir string, file *build.File) error {
	if !filepath.IsLocal(file.Path) {
		return fmt.Errorf("%s would lie outside it", file.Path)
	}
	path := filepath.Join(dir, file.Path)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if file.Kind == build.Public {
		return copyFile(file.Source, path)
	}
	return os.WriteFile(path, file.Data, 0o666)
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666|info.Mode()&0o111)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
