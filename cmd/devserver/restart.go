package main

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"sync/atomic"
	"time"

	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/history"
	"devserver/internal/hmr"
	"devserver/internal/watch"
)

// restarter reads the config again whenever one of its sources changes.
type restarter struct {
	site    *site
	flags   config.Flags
	watcher *watch.Watcher
	events  chan struct{}
	// pressed holds what keys have asked for.
	pressed chan func()
	sources atomic.Pointer[config.Sources]
	// diagnostics are why the config on disk is not the one in use.
	diagnostics diagnostic.List
}

// restartOnEdits returns when ctx ends, the user quits or the site can no longer listen.
func restartOnEdits(ctx context.Context, site *site, flags config.Flags) error {
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	r := &restarter{site: site, flags: flags, events: make(chan struct{}, 1), pressed: make(chan func(), 8)}
	r.flags.Force = false
	r.readKeys(func() { r.restart(ctx, "", "you asked for it") }, quit)
	go site.current.Load().server.Warm()

	options := site.current.Load().config.Watch
	options.Off, options.Ignores = false, nil     // or an edit that takes those back would go unseen
	watcher := watch.New(options, func(error) {}) // the server's own watcher says when it polls
	defer watcher.Close()
	r.watcher = watcher
	r.follow(site.current.Load().config.Sources)
	go watcher.Run(r.matters, func(watch.Batch) { r.wake() })
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-site.failed:
			return err
		case <-site.current.Load().server.Restarts():
			r.restart(ctx, "", "a plugin asked for it")
		case action := <-r.pressed:
			action()
		case <-r.events:
			sources := *r.sources.Load()
			r.watch(sources)
			// What mends a broken config may be a file that it never got to, or a package.
			if file := sources.Changed(); file != "" || r.diagnostics != nil {
				r.restart(ctx, file, "")
			}
		}
	}
}

func (r *restarter) wake() {
	select {
	case r.events <- struct{}{}:
	default:
	}
}

func (r *restarter) matters(file string) bool {
	_, ok := (*r.sources.Load())[file]
	return ok
}

// follow turns to other sources, which may have changed before they were watched.
func (r *restarter) follow(sources config.Sources) {
	r.sources.Store(&sources)
	if r.watch(sources); sources.Changed() != "" {
		r.wake()
	}
}

// watch watches the nearest folder that exists above each file, and above what it links to.
func (r *restarter) watch(sources config.Sources) {
	folders := map[string]bool{}
	for file := range sources {
		folders[filepath.Dir(file)] = true
		if real, err := filepath.EvalSymlinks(file); err == nil {
			folders[filepath.Dir(real)] = true
		}
	}
	for folder := range folders {
		for dir := range disk.Ancestors(folder) {
			if isFolder(dir) {
				r.watcher.Add(dir)
				break
			}
		}
	}
}

// restart is for a file that has changed, for the reason that asked gives, or else to try a broken config again.
func (r *restarter) restart(ctx context.Context, changed, asked string) {
	began, log := time.Now(), r.site.log
	sources := r.sources.Load().Now()
	cfg, err := r.load(ctx, sources)
	if err != nil && changed != "" && ctx.Err() == nil && !errors.Is(err, context.Canceled) {
		time.Sleep(hmr.UnfinishedGrace - time.Since(began)) // the file may be half written
		if sources.Changed() != "" {
			err = context.Canceled
		}
	}
	if errors.Is(err, context.Canceled) {
		r.wake()
		return
	}
	before, _ := r.site.urls()
	if failure, ok := errors.AsType[*config.Failure](err); ok {
		maps.Copy(sources, failure.Sources)
	} else if err == nil {
		sources = cfg.Sources
		err = r.site.use(cfg)
	}
	defer r.follow(sources)

	shown := r.diagnostics
	if r.diagnostics = diagnostic.From(err, ""); err != nil {
		if changed != "" || asked != "" { // each save or request gets its answer
			shown = nil
		}
		log.Diagnostics(r.diagnostics, shown)
		if shown == nil {
			log.Info("the last config that worked is still in use")
			r.site.history.Add(began, 0, history.Step{Kind: history.Held, Reason: "the last config that worked is still in use", Errors: history.Faults(r.diagnostics)})
		}
		r.site.current.Load().server.ShowConfigDiagnostics(r.diagnostics)
		return
	}
	log.Configure(cfg.LogLevel)
	reason := "the config works again"
	if changed != "" {
		reason = disk.Shown(cfg.Root, changed) + " changed"
	} else if shown == nil {
		reason = asked
	}
	log.Restart(reason, time.Since(began))
	r.site.history.Add(began, 0, history.Step{Kind: history.Restarted, Reason: reason})
	if local, network := r.site.urls(); local != before || len(network) > 0 {
		log.URLs(local, network)
	}
	for _, warning := range cfg.Warnings {
		log.Warn("%s", warning)
	}
	go r.site.current.Load().server.Warm()
}

// load gives up when the sources change again, so an edit also ends a config that hangs.
func (r *restarter) load(ctx context.Context, sources config.Sources) (*config.Config, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var cfg *config.Config
	done := make(chan error)
	go func() {
		var err error
		cfg, err = config.Load(ctx, r.flags)
		done <- err
	}()
	for {
		select {
		case <-r.events:
			if sources.Changed() != "" {
				cancel()
			}
		case err := <-done:
			if ctx.Err() == nil {
				return cfg, err
			}
			if err == nil {
				cfg.Close()
			}
			return nil, context.Canceled
		}
	}
}
