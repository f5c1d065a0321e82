package main

import (
	"context"
	"io"
	"net/http"
	"os"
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
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				flags.Dir = args[0]
			}
			if cmd.Flags().Changed("port") {
				flags.Port = &port
			}
			return serve(cmd.Context(), flags, log)
		},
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
	cfg, err := config.Load(flags)
	if err != nil {
		return err
	}
	defer cfg.Close()
	for _, warning := range cfg.Warnings {
		log.Warn("%s", warning)
	}
	address, err := server.Listen(cfg.Server)
	if err != nil {
		return err
	}
	project, err := server.New(cfg, log)
	if err != nil {
		return err
	}
	defer project.Close()

	web := &http.Server{Handler: project, ReadHeaderTimeout: time.Minute}
	defer web.Close()
	failed := make(chan error, len(address.Listeners))
	for _, listener := range address.Listeners {
		go func() { failed <- web.Serve(listener) }()
	}

	local, network := address.Origins()
	for i := range network {
		network[i] += cfg.Base
	}
	log.Ready(version, time.Since(started), local+cfg.Base, network)
	if address.Port != cfg.Server.Port && cfg.Server.Port != 0 {
		log.Info("port %d is in use, so this server is on %d", cfg.Server.Port, address.Port)
	}
	go project.Warm()
	if path := cfg.Server.Open; path != "" {
		if !strings.HasPrefix(path, "http://") && !strings.HasPrefix(path, "https://") {
			path = local + cfg.Base + strings.TrimPrefix(path, "/")
		}
		go openBrowser(path, log)
	}

	select {
	case <-ctx.Done():
		return nil
	case err := <-failed:
		return err
	}
}

func openBrowser(url string, log *terminal.Log) {
	var err error
	switch command := os.Getenv("BROWSER"); command {
	case "none":
	case "":
		browser.Stdout, browser.Stderr = io.Discard, io.Discard
		err = browser.OpenURL(url)
	default:
		err = exec.Command(command, append(strings.Fields(os.Getenv("BROWSER_ARGS")), url)...).Run()
	}
	if err != nil {
		log.Warn("cannot open a browser: %v", err)
	}
}
