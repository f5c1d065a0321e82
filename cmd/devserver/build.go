package main

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"devserver/internal/build"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/heap"
	"devserver/internal/outdir"
	"devserver/internal/terminal"
)

var errInterrupted = errors.New("the build was interrupted, and the output is as it was")

func buildCommand(log *terminal.Log) *cobra.Command {
	flags := config.Flags{Command: config.Build}
	cmd := &cobra.Command{
		Use:     "build [dir]",
		Short:   "Build a project for production",
		Long:    "Build the project in dir, the current folder by default, into its output folder.\nA build that fails leaves the previous output as it was.",
		Example: "  devserver build\n  devserver build apps/web --base /shop/ --sourcemap\n  devserver build --watch",
		Args:    oneFolder,
	}
	complete, completeBuild := projectFlags(cmd, &flags), buildFlags(cmd, &flags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := complete(args); err != nil {
			return err
		}
		completeBuild()
		err := buildProject(cmd.Context(), flags, log)
		if err != nil && cmd.Context().Err() != nil {
			return errInterrupted
		}
		return err
	}
	return cmd
}

func buildProject(ctx context.Context, flags config.Flags, log *terminal.Log) error {
	b, err := newBuilder(ctx, flags, log)
	if err != nil {
		return err
	}
	if b.config.Build.Watch {
		return rebuildOnEdits(ctx, b, flags)
	}
	defer b.config.Close()
	heap.ForOneBuild()
	return b.run(ctx, started, func(*build.Result) {})
}

// builder builds with one config, which its owner closes.
type builder struct {
	config *config.Config
	folder *outdir.Folder
	log    *terminal.Log
}

func newBuilder(ctx context.Context, flags config.Flags, log *terminal.Log) (*builder, error) {
	cfg, err := config.Load(ctx, flags)
	if err != nil {
		return nil, err
	}
	log.Configure(cfg.LogLevel)
	for _, warning := range cfg.Warnings {
		log.Warn("%s", warning)
	}
	folder, err := outdir.Open(cfg)
	if err != nil {
		cfg.Close()
		return nil, err
	}
	if !folder.Empties && cfg.Build.EmptyOutDir == nil && isFolder(folder.Path) {
		log.Warn("%s is outside the project, so its old files stay; --emptyOutDir removes them", folder.Path)
	}
	return &builder{cfg, folder, log}, nil
}

// run builds and writes the output. Between the two, also after an error, it calls built.
func (b *builder) run(ctx context.Context, began time.Time, built func(*build.Result)) error {
	defer context.AfterFunc(ctx, b.config.Close)() // a tool that hangs in Node must not outlast an interrupt
	var modules atomic.Int64
	stop := b.log.Progress(func() string { return fmt.Sprintf("building: %d modules", modules.Load()) })
	result, err := build.Run(ctx, b.config, build.Hooks{
		Warn:     func(message string) { b.log.Warn("%s", message) },
		Progress: func(loaded int) { modules.Store(int64(loaded)) },
	})
	stop()
	if result != nil {
		built(result)
	}
	if err != nil {
		return explainBuildError(err, b.config, "devserver build")
	}

	stop = b.log.Progress(func() string { return fmt.Sprintf("writing: %d files", len(result.Files)) })
	measured := make(chan []terminal.OutputFile, 1)
	go func() {
		measured <- tableOf(result, b.config.Build.ReportCompressedSize && b.config.LogLevel == "info")
	}()
	err = b.folder.Write(ctx, result)
	rows := <-measured
	stop()
	if err == nil {
		err = b.config.Plugins.CloseBuild()
	}
	if err == nil {
		b.log.Built(disk.Shown(b.config.Root, b.folder.Path), rows, len(result.Files)-len(rows), time.Since(began))
	}
	return err
}
