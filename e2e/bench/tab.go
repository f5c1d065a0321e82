package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"devserver/e2e/browser"
)

// probe runs before each document's own scripts. when gives the wall-clock time of the
// first DOM change after which a condition holds, so no protocol delay is in a figure.
const probe = `{
	const when = holds => new Promise(resolve => {
		const observer = new MutationObserver(() => {
			if (!holds()) return
			resolve(performance.timeOrigin + performance.now())
			observer.disconnect()
		})
		observer.observe(document, { subtree: true, childList: true, characterData: true })
	})
	window.probe = { when, rendered: when(() => %s) }
}`

// openTab starts a browser with a new profile on disk. An incognito context would be
// cheaper, but it has no disk cache, which the warm start and the reload depend on.
func openTab(a app) (context.Context, context.CancelFunc, error) {
	chromium, stop, err := browser.Start()
	if err != nil {
		return nil, nil, err
	}
	tab, closeTab := chromedp.NewContext(chromium, chromedp.WithRuntimeDisabled())
	closeAll := func() {
		closeTab()
		stop()
	}
	_, err = chromedp.Call(tab, page.AddScriptToEvaluateOnNewDocument,
		page.AddScriptToEvaluateOnNewDocumentParams{Source: fmt.Sprintf(probe, a.rendered)})
	// Reporting each request and stylesheet to the driver would tax the tools that have many.
	for _, domain := range []string{"Network", "CSS", "DOM", "Log"} {
		if err == nil {
			_, err = chromedp.Call(tab, cdp.Command[cdp.Empty, cdp.Empty]{Method: domain + ".disable"}, cdp.Empty{})
		}
	}
	if err != nil {
		closeAll()
		return nil, nil, err
	}
	return tab, closeAll, nil
}

func evaluate[T any](ctx context.Context, expression string) (T, error) {
	return chromedp.Run(ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// require fails with the message unless a JavaScript condition holds now.
func require(ctx context.Context, condition, message string) error {
	holds, err := evaluate[bool](ctx, condition)
	if err == nil && !holds {
		return errors.New(message)
	}
	return err
}

// awaitRender waits across navigations, since a tool may first serve a waiting page.
func awaitRender(ctx context.Context) (float64, error) {
	for {
		at, err := evaluate[float64](ctx, `window.probe?.rendered ?? new Promise(() => {})`)
		if err == nil || ctx.Err() != nil {
			return at, err
		}
		pause(ctx, 20*time.Millisecond)
	}
}

// settle waits until the page has painted, and then leaves the machine alone for a time.
func settle(ctx context.Context, quiet time.Duration) {
	// A navigation fails this wait; the checks that follow it notice one.
	_, _ = evaluate[bool](ctx, `new Promise(done => requestAnimationFrame(() => setTimeout(done, 0, true)))`)
	pause(ctx, quiet)
}

// since gives the milliseconds from a time of this process to a time of the page.
func since(start time.Time, at float64) float64 {
	return at - float64(start.UnixMicro())/1000
}
