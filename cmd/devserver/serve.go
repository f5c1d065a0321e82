package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"devserver/internal/config"
	"devserver/internal/history"
	"devserver/internal/server"
	"devserver/internal/terminal"
)

func serveCommand(log *terminal.Log) *cobra.Command {
	var flags config.Flags
	cmd := &cobra.Command{
		Use:        "serve [dir]",
		Aliases:    []string{"dev"},
		SuggestFor: []string{"start", "run"},
		Version:    version,
		Short:      "Serve a project with hot updates",
		Long: "Serve the project in dir, the current folder by default, and apply each edit to the\n" +
			"open pages. index.html is the entry.",
		Example: "  devserver\n  devserver serve apps/web --port 3000 --open\n  devserver --host    # reachable from other devices",
		Args:    oneFolder,
	}
	complete, completeListening := projectFlags(cmd, &flags), listeningFlags(cmd, &flags, config.DefaultPort)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := complete(args); err != nil {
			return err
		}
		completeListening()
		return serve(cmd.Context(), flags, log)
	}
	switchFlag(cmd, &flags.Poll, "poll", "find edits by polling, where the disk gives no file events")
	switchFlag(cmd, &flags.CORS, "cors", "let every origin read responses, and so the source")
	return cmd
}

func serve(ctx context.Context, flags config.Flags, log *terminal.Log) error {
	cfg, err := config.Load(ctx, flags)
	if err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}
	log.Configure(cfg.LogLevel)
	site := &site{log: log, history: history.New(), failed: make(chan error, 1)}
	if err := site.use(cfg); err != nil {
		return err
	}
	defer site.close()

	if cfg.ClearScreen {
		log.Clear()
	}
	announce(cfg, site.address, log)
	return restartOnEdits(ctx, site, flags)
}

// announce says where a server that has just started is, and opens it if asked.
func announce(cfg *config.Config, address *server.Address, log *terminal.Log) {
	local, network := urlsAt(address, cfg.Base)
	log.Ready(version, time.Since(started), local, network)
	for _, warning := range cfg.Warnings {
		log.Warn("%s", warning)
	}
	if port := address.Port; port != cfg.Server.Port && cfg.Server.Port != 0 {
		log.Info("port %d is in use, so this server is on %d; --port chooses another", cfg.Server.Port, port)
	}
	if cfg.Server.Open != "" {
		go openBrowser(local, cfg, log)
	}
}
