package main

import (
	"os"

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
