package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// A person does not act at once either. These let a tool open its socket and finish its
// background work, and keep a watcher from merging two saves.
const (
	quietAfterLoad = 700 * time.Millisecond
	quietAfterEdit = 150 * time.Millisecond
)

// trial is one round of one tool: the unedited app with no caches, a new browser and one port.
type trial struct {
	app     app
	timeout time.Duration
	command []string
	address string
	dir     string
	scratch string
	tab     context.Context
	server  *server
	saves   int
	// isPeer allows a save that goes unnoticed to be made again; missed counts those.
	isPeer bool
	missed int
	shown  map[target]string // the text of each edited file, which every load must show
}

// measure adds one round's samples, or the reasons for their absence, to the row. An error
// means that an existing project is not as it was.
func measure(ctx context.Context, repo repository, a app, with tool, o options, r row) (err error) {
	t := &trial{app: a, timeout: o.timeoutFor(a), shown: map[target]string{}, isPeer: with.name != subject}
	defer func() {
		if err = t.close(); t.missed > 0 {
			fmt.Fprintf(os.Stderr, "%s missed %d of its saves, which were made again and timed anew\n", with.name, t.missed)
		}
	}()
	wanted := o.metricsOf(a, with)
	closeTab, err := t.prepare(repo, with)
	if err == nil {
		defer closeTab()
		defer context.AfterFunc(ctx, closeTab)()
		if wanted[coldStart] {
			err = r.take(coldStart, t.start)
		}
	}
	if err != nil {
		for m := range wanted {
			r.fail(m, err)
		}
		return nil
	}
	for _, step := range []struct {
		metric metric
		times  int
		sample func() (float64, error)
	}{
		{leafEdit, o.edits, func() (float64, error) { return t.edit(a.leaf) }},
		{rootEdit, o.edits, func() (float64, error) { return t.edit(a.root) }},
		{reload, 1, t.reload},
		{memory, 1, t.server.megabytes},
		{warmStart, 1, t.restart},
	} {
		for range step.times {
			if !wanted[step.metric] || ctx.Err() != nil || r.take(step.metric, step.sample) != nil {
				break
			}
		}
	}
	if !wanted[buildTime] || ctx.Err() != nil {
		return nil
	}
	if err := r.take(buildTime, func() (float64, error) { return t.build(repo, with) }); err != nil {
		r.fail(buildSize, err)
		return nil
	}
	_ = r.take(buildSize, func() (float64, error) { return gzipKilobytes(t.outDir()) })
	return nil
}

func (t *trial) prepare(repo repository, with tool) (closeTab func(), err error) {
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	t.address = net.JoinHostPort(loopback, port)
	t.command = append(with.program(repo), with.serve(port)...)
	if t.scratch, err = os.MkdirTemp("", "bench-cache-"); err != nil {
		return nil, err
	}
	if t.dir = t.app.dir; t.dir != "" {
		err = emptyCaches(t.dir)
	} else if t.dir, err = os.MkdirTemp("", "bench-app-"); err == nil {
		err = t.app.write(t.dir, repo.packages)
	}
	if err != nil {
		return nil, err
	}
	if t.tab, closeTab, err = openTab(t.app); err != nil {
		return nil, err
	}
	pause(t.tab, quietAfterLoad) // the browser is still starting
	return closeTab, nil
}

func (t *trial) close() error {
	if t.server != nil {
		t.server.stop()
	}
	_ = os.RemoveAll(t.scratch)
	if t.app.dir != "" {
		return t.app.restore()
	}
	_ = os.RemoveAll(t.dir)
	return nil
}

// step runs a measurement until it ends, the time is up or the server dies.
func (t *trial) step(run func(context.Context) (float64, error)) (float64, error) {
	ctx, cancel := context.WithTimeoutCause(t.tab, t.timeout, fmt.Errorf("timed out after %s", t.timeout))
	defer cancel()
	defer context.AfterFunc(t.server.alive, cancel)()
	value, err := run(ctx)
	switch {
	case t.server.alive.Err() != nil:
		return 0, context.Cause(t.server.alive)
	case ctx.Err() != nil:
		return 0, context.Cause(ctx)
	}
	return value, err
}

func (t *trial) start() (float64, error) {
	started, err := startServer(t.tab, t.command, t.dir, t.scratch)
	if err != nil {
		return 0, err
	}
	t.server = started
	return t.step(func(ctx context.Context) (float64, error) {
		if err := t.visit(ctx); err != nil {
			return 0, err
		}
		return t.loaded(ctx, t.server.started)
	})
}

// visit opens the page as soon as the server listens, and again if it had only tried the port.
func (t *trial) visit(ctx context.Context) error {
	for {
		if err := awaitPort(ctx, t.address); err != nil {
			return err
		}
		result, err := chromedp.Call(ctx, page.Navigate, page.NavigateParams{URL: "http://" + t.address + "/"})
		if err != nil || result.ErrorText == "" {
			return err
		}
		if !strings.HasPrefix(result.ErrorText, "net::ERR_CONNECTION_") {
			return errors.New(result.ErrorText)
		}
	}
}

// restart leaves the page first, so that the old client does not reconnect and reload.
func (t *trial) restart() (float64, error) {
	ctx, cancel := context.WithTimeout(t.tab, t.timeout)
	defer cancel()
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		return 0, err
	}
	t.server.stop()
	pause(ctx, quietAfterLoad)
	return t.start()
}

func (t *trial) reload() (float64, error) {
	return t.step(func(ctx context.Context) (float64, error) {
		if _, err := evaluate[bool](ctx, `delete window.probe`); err != nil {
			return 0, err
		}
		began := time.Now()
		if _, err := chromedp.Call(ctx, page.Reload, page.ReloadParams{}); err != nil {
			return 0, err
		}
		return t.loaded(ctx, began)
	})
}

// loaded times a page load that is under way, and checks the page.
func (t *trial) loaded(ctx context.Context, began time.Time) (float64, error) {
	if _, err := awaitRender(ctx); err != nil {
		return 0, err
	}
	settle(ctx, quietAfterLoad)
	// If the tool has reloaded the page meanwhile, the later render is the one that counts.
	at, err := awaitRender(ctx)
	if err != nil {
		return 0, err
	}
	for edited, text := range t.shown {
		if err := require(ctx, edited.shows(text), "the page shows an old "+edited.file); err != nil {
			return 0, err
		}
	}
	return since(began, at), require(ctx, t.app.complete, "the page lacks components or styles, or shows an error")
}

// missedAfter is far longer than any tool takes over an edit, except at the largest sizes.
const missedAfter = 10 * time.Second

// save writes a file and waits for probe.edit. A peer that misses the write gets another, since
// a failed cell would leave nothing to compare with. Should the first arrive after all, the peer gains.
func (t *trial) save(ctx context.Context, file string, content []byte) (began time.Time, at float64, err error) {
	wait := `probe.edit`
	if t.isPeer {
		wait = fmt.Sprintf(`Promise.race([probe.edit, new Promise(done => setTimeout(done, %d, 0))])`, missedAfter.Milliseconds())
	}
	for {
		began = time.Now()
		if err := os.WriteFile(filepath.Join(t.dir, file), content, 0o644); err != nil {
			return began, 0, err
		}
		if at, err = evaluate[float64](ctx, wait); at != 0 || err != nil {
			return began, at, err
		}
		t.missed++
		content = append(content, '\n')
	}
}

func (t *trial) edit(edited target) (float64, error) {
	return t.step(func(ctx context.Context) (float64, error) {
		t.saves++
		text := fmt.Sprintf("Edit %d", t.saves)
		if _, err := awaitRender(ctx); err != nil {
			return 0, err
		}
		if _, err := evaluate[bool](ctx, `probe.edit = probe.when(() => `+edited.shows(text)+`), true`); err != nil {
			return 0, err
		}
		content := t.app.edited(edited, text)
		t.shown[edited] = text
		began, at, err := t.save(ctx, edited.file, content)
		settle(ctx, quietAfterEdit)
		// Only the document from before the save has probe.edit.
		if err := require(ctx, `window.probe?.edit !== undefined`, "the page reloaded in place of a hot update"); err != nil {
			return 0, err
		}
		return since(began, at), err
	})
}
