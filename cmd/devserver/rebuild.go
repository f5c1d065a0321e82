package main

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"devserver/internal/build"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/outdir"
	"devserver/internal/watch"
)

// rebuildOnEdits builds now and after each edit, until ctx ends. It owns the builder.
func rebuildOnEdits(ctx context.Context, b *builder, flags config.Flags) error {
	defer func() { b.config.Close() }()
	log := b.log
	watcher := watch.New(watch.Options{Poll: b.config.Watch.Poll, Interval: b.config.Watch.Interval}, func(err error) { log.Warn("%v", err) })
	defer watcher.Close()
	in := &inputs{watcher: watcher, edited: make(chan struct{}, 1), changes: map[string]string{}}
	go watcher.Run(in.isFile, in.apply)

	flags.Force = false
	sources, isBroken := b.config.Sources, false
	for {
		began := time.Now()
		if isBroken || sources.Changed() != "" {
			sources = sources.Now()
			next, err := newBuilder(ctx, flags, log)
			if isBroken = err != nil; !isBroken {
				b.config.Close()
				b, sources = next, next.config.Sources
			} else if ctx.Err() == nil {
				if failure, ok := errors.AsType[*config.Failure](err); ok {
					maps.Copy(sources, failure.Sources)
				}
				in.follow(&build.Result{}, sources, b.folder, began)
				log.Diagnostics(diagnostic.From(err, ""), nil)
			}
		}
		if !isBroken {
			in.tellPlugins(b)
			err := b.run(ctx, began, func(result *build.Result) { in.follow(result, sources, b.folder, began) })
			if err != nil && ctx.Err() == nil {
				log.Diagnostics(diagnostic.From(err, ""), nil)
			}
		}
		if ctx.Err() == nil {
			log.Info("watching for edits")
		}
		select {
		case <-ctx.Done():
			return nil
		case <-in.edited:
		}
	}
}

// inputs tells the file events that call for a new build from all others.
type inputs struct {
	watcher *watch.Watcher
	edited  chan struct{}

	mu     sync.Mutex
	output *outdir.Folder
	// files matter by their content. Of the others in folders, only their presence does.
	files, folders, present map[string]bool
	// changes holds what has happened to each path since the last build, in the words of watchChange.
	changes map[string]string
}

// follow turns to what a build read, which may have changed since it began and before it was watched.
func (in *inputs) follow(result *build.Result, sources config.Sources, output *outdir.Folder, began time.Time) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.output, in.files, in.folders, in.present = output, map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, file := range slices.AppendSeq(slices.Clone(result.Inputs), maps.Keys(sources)) {
		in.files[file] = true
	}
	watched := map[string]bool{}
	for file := range in.files {
		watched[filepath.Dir(file)] = true
	}
	for _, folder := range result.Folders {
		watched[folder], in.folders[folder] = true, true
	}
	for folder := range watched {
		if !disk.Within(output.Path, folder) {
			in.watcher.Add(folder)
		}
	}
	for folder := range in.folders {
		entries, _ := os.ReadDir(folder) // a missing one has none
		for _, entry := range entries {
			in.present[filepath.Join(folder, entry.Name())] = true
		}
	}
	isNewer := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.ModTime().After(began) && info.ModTime().Before(time.Now()) && !disk.Within(output.Path, path)
	}
	if sources.Changed() != "" || slices.ContainsFunc(result.Inputs, isNewer) || slices.ContainsFunc(result.Folders, isNewer) {
		in.wake()
	}
}

func (in *inputs) isFile(path string) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.files[path]
}

func (in *inputs) apply(batch watch.Batch) {
	in.mu.Lock()
	defer in.mu.Unlock()
	changed := slices.DeleteFunc(slices.Clone(batch.Paths), func(path string) bool { return !in.matters(path) })
	for _, path := range changed {
		if _, err := os.Lstat(path); err != nil {
			in.changes[path] = "delete"
		} else if in.files[path] || in.present[path] {
			in.changes[path] = "update"
		} else {
			in.changes[path] = "create"
		}
	}
	if batch.Lost || len(changed) > 0 {
		in.wake()
	}
}

// tellPlugins runs watchChange for the edits that the next build is for.
func (in *inputs) tellPlugins(b *builder) {
	in.mu.Lock()
	changes := in.changes
	in.changes = map[string]string{}
	in.mu.Unlock()
	for _, path := range slices.Sorted(maps.Keys(changes)) {
		if err := b.config.Plugins.Run("watchChange", filepath.ToSlash(path), map[string]string{"event": changes[path]}); err != nil {
			b.log.Warn("%v", err)
		}
	}
}

func (in *inputs) matters(path string) bool {
	if in.output == nil || in.output.Owns(path) {
		return false
	}
	_, err := os.Lstat(path)
	return in.files[path] || in.folders[path] || in.folders[filepath.Dir(path)] && in.present[path] != (err == nil)
}

func (in *inputs) wake() {
	select {
	case in.edited <- struct{}{}:
	default:
	}
}
