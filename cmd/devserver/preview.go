package main

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"devserver/internal/advice"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/server"
	"devserver/internal/terminal"
)

func previewCommand(log *terminal.Log) *cobra.Command {
	flags := config.Flags{Command: config.Preview}
	cmd := &cobra.Command{
		Use:     "preview [dir]",
		Short:   "Serve the output of a build",
		Long:    "Serve what \"devserver build\" made of the project in dir, to try it before it is deployed.",
		Example: "  devserver build && devserver preview --open",
		Args:    oneFolder,
	}
	complete, completeListening := projectFlags(cmd, &flags), listeningFlags(cmd, &flags, config.DefaultPreviewPort)
	outDirFlag(cmd, &flags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := complete(args); err != nil {
			return err
		}
		completeListening()
		return preview(cmd.Context(), flags, log)
	}
	return cmd
}

func preview(ctx context.Context, flags config.Flags, log *terminal.Log) error {
	cfg, err := config.Load(ctx, flags)
	if err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}
	defer cfg.Close()
	log.Configure(cfg.LogLevel)
	if !isFolder(cfg.Build.OutDir) {
		return noOutput(cfg)
	}
	address, err := server.Listen(cfg.Server)
	if err != nil {
		return err
	}
	handler, end, err := server.Preview(cfg, address, log)
	if err != nil {
		return err
	}
	defer end()
	web := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute, ErrorLog: log.ForHTTP()}
	defer web.Close()
	failed := make(chan error, len(address.Listeners))
	for _, listener := range address.Listeners {
		go func() { failed <- web.Serve(listener) }()
	}
	announce(cfg, address, log)
	warnOfEmptyOutput(cfg, log)
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	local, _ := urlsAt(address, cfg.Base)
	log.ReadKeys(os.Stdin, openKey(func() { go openBrowser(local, cfg, log) }), quitKey(quit))
	select {
	case <-ctx.Done():
		return nil
	case err := <-failed:
		return err
	}
}

// noOutput is the error of a preview that has nothing to serve.
func noOutput(cfg *config.Config) error {
	if elsewhere := advice.Elsewhere(cfg.Root, "devserver preview"); elsewhere != nil {
		return withNotes(fmt.Errorf("the output folder %s does not exist, and neither does index.html", cfg.Build.OutDir), elsewhere...)
	}
	err := fmt.Errorf("the output folder %s does not exist; run \"devserver build\" first", cfg.Build.OutDir)
	if !hasPage(cfg.Root) {
		return withNotes(err, append([]string{"The folder has no index.html to build from."}, advice.OnPage(cfg.Root, "devserver preview")...)...)
	}
	return err
}

// warnOfEmptyOutput tells a preview's user why / is not found.
func warnOfEmptyOutput(cfg *config.Config, log *terminal.Log) {
	if cfg.Server.AppType == config.SinglePage && !hasPage(cfg.Build.OutDir) {
		log.Warn("%s has no index.html, so there is no page at /; run \"devserver build\", or name the output with --outDir", disk.Shown(cfg.Root, cfg.Build.OutDir))
	}
}
