package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"

	"devserver/internal/size"
)

// build times a production build of a new copy of the app, and checks its page off the clock.
func (t *trial) build(repo repository, with tool) (float64, error) {
	ctx, cancel := context.WithTimeoutCause(t.tab, t.timeout, fmt.Errorf("timed out after %s", t.timeout))
	defer cancel()
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		return 0, err
	}
	if t.server != nil {
		t.server.stop()
	}
	clear(t.shown)
	for _, dir := range []string{t.dir, t.scratch} {
		if err := errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o700)); err != nil {
			return 0, err
		}
	}
	if err := t.app.write(t.dir, repo.packages); err != nil {
		return 0, err
	}
	pause(ctx, quietAfterLoad)

	cmd := toolCommand(ctx, append(with.program(repo), with.build...), t.dir, t.scratch, "production")
	began := time.Now()
	output, err := cmd.CombinedOutput()
	took := time.Since(began)
	if err != nil {
		return 0, fmt.Errorf("the build ended (%w): %s", cmp.Or(context.Cause(ctx), err), output[max(0, len(output)-600):])
	}

	site := httptest.NewServer(http.FileServer(http.Dir(t.outDir())))
	defer site.Close()
	if err := chromedp.Do(ctx, chromedp.Navigate(site.URL)); err != nil {
		return 0, cmp.Or(context.Cause(ctx), err)
	}
	_, err = t.loaded(ctx, began)
	return took.Seconds() * 1000, cmp.Or(context.Cause(ctx), err)
}

func (t *trial) outDir() string { return filepath.Join(t.dir, "dist") }

// gzipKilobytes sums the sizes of the files in dir, each compressed on its own.
func gzipKilobytes(dir string) (float64, error) {
	total := 0
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		total += size.Gzip(data)
		return err
	})
	return float64(total) / 1000, err
}
