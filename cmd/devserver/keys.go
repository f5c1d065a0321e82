package main

import (
	"cmp"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"

	"github.com/pkg/browser"

	"devserver/internal/config"
	"devserver/internal/terminal"
)

// readKeys gives a dev server its keys. Those that need the site are handed to
// the goroutine that uses it, so q works even while a restart hangs.
func (r *restarter) readKeys(restart, quit func()) {
	site, log := r.site, r.site.log
	inTurn := func(action func()) func() {
		return func() {
			select {
			case r.pressed <- action:
			default: // a restart hangs, with keys enough waiting for it
			}
		}
	}
	log.ReadKeys(os.Stdin,
		terminal.Key{Letter: "r", Does: "restart the server", Run: inTurn(restart)},
		terminal.Key{Letter: "u", Does: "show the URLs", Run: inTurn(func() { log.URLs(site.urls()) })},
		openKey(inTurn(func() {
			local, _ := site.urls()
			go openBrowser(local, site.current.Load().config, log)
		})),
		terminal.Key{Letter: "c", Does: "clear the terminal", Run: log.ClearNow},
		quitKey(quit),
	)
}

func openKey(open func()) terminal.Key {
	return terminal.Key{Letter: "o", Does: "open the app in the browser", Run: open}
}

func quitKey(quit func()) terminal.Key { return terminal.Key{Letter: "q", Does: "quit", Run: quit} }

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
