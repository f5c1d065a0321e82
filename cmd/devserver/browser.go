package main

import (
	"cmp"
	"io"
	"os/exec"
	"strings"
	"sync"

	"github.com/pkg/browser"

	"devserver/internal/config"
	"devserver/internal/terminal"
)

// openBrowser opens the app whose URL is local, at the page that the config names.
func openBrowser(local string, cfg *config.Config, log *terminal.Log) {
	url := cmp.Or(cfg.Server.Open, "/")
	if !strings.HasPrefix(url, "http://") && !strings.HasPrefix(url, "https://") {
		url = local + strings.TrimPrefix(strings.TrimPrefix(url, cfg.Base), "/")
	}
	var err error
	switch command := cfg.Browser; command {
	case "none":
	case "":
		quietBrowser()
		err = browser.OpenURL(url)
	default:
		err = exec.Command(command, append(strings.Fields(cfg.BrowserArgs), url)...).Run()
	}
	if err != nil {
		log.Warn("cannot open a browser: %v", err)
	}
}

var quietBrowser = sync.OnceFunc(func() { browser.Stdout, browser.Stderr = io.Discard, io.Discard })
