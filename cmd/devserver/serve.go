package main

import (
	"context"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"devserver/internal/config"
	"devserver/internal/server"
	"devserver/internal/terminal"
)

func serveCommand(log *terminal.Log) *cobra.Command {
	var flags config.Flags
	var port int
	cmd := &cobra.Command{
		Use:     "serve [dir]",
		Aliases: []string{"dev"},
		Version: version,
		Short:   "Serve a project with hot updates",
		Long: "Serve the project in dir, the current folder by default, and apply each edit to the\n" +
			"open pages. index.html is the entry.",
		Example: "  devserver\n  devserver serve apps/web --port 3000 --open\n  devserver --host    # reachable from other devices",
		Args:    cobra.MaximumNArgs(1),
	}
	complete := projectFlags(cmd, &flags)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := complete(args); err != nil {
			return err
		}
		if cmd.Flags().Changed("port") {
			flags.Port = &port
		}
		return serve(cmd.Context(), flags, log)
	}
	set := cmd.Flags()
	set.IntVar(&port, "port", config.DefaultPort, "port to listen on; when it is taken, the next free one")
	set.BoolVar(&flags.StrictPort, "strictPort", false, "exit when the port is taken")
	set.StringVar(&flags.Host, "host", "", "`address` to listen on, loopback by default; alone, all addresses")
	set.Lookup("host").NoOptDefVal = server.AllInterfaces
	set.StringVar(&flags.Open, "open", "", "open the app in the browser, at `path` if given")
	set.Lookup("open").NoOptDefVal = "/"
	return cmd
}

func serve(ctx context.Context, flags config.Flags, log *terminal.Log) error {
	cfg, err := config.LoadContext(ctx, flags)
	if err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}
	log.Configure(cfg.LogLevel)
	site := &site{log: log, failed: make(chan error, 1)}
	if err := site.use(cfg); err != nil {
		return err
	}
	defer site.close()

	if cfg.ClearScreen {
		log.Clear()
	}
	local, network := site.urls()
	log.Ready(version, time.Since(started), local, network)
	for _, warning := range cfg.Warnings {
		log.Warn("%s", warning)
	}
	if port := site.address.Port; port != cfg.Server.Port && cfg.Server.Port != 0 {
		log.Info("port %d is in use, so this server is on %d", cfg.Server.Port, port)
	}
	go site.current.Load().server.Warm()
	if path := cfg.Server.Open; path != "" {
		if !strings.HasPrefix(path, "http://") && !strings.HasPrefix(path, "https://") {
			path = local + strings.TrimPrefix(strings.TrimPrefix(path, cfg.Base), "/")
		}
		go openBrowser(path, cfg, log)
	}
	return restartOnEdits(ctx, site, flags)
}

func openBrowser(url string, cfg *config.Config, log *terminal.Log) {
	var err error
	switch command := cfg.Browser; command {
	case "none":
	case "":
		browser.Stdout, browser.Stderr = io.Discard, io.Discard
		err = browser.OpenURL(url)
	default:
		err = exec.Command(command, append(strings.Fields(cfg.BrowserArgs), url)...).Run()
	}
	if err != nil {
		log.Warn("cannot open a browser: %v", err)
	}
}
