package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a page in the browser. Its want methods wait for their condition.
type tab struct {
	t       *testing.T
	ctx     context.Context
	loads   atomic.Int32
	console output // every message
	errors  output // errors and uncaught exceptions
}

// open loads a path of the app in a new tab.
func (a *app) open(path string) *tab {
	a.t.Helper()
	b := newTab(a.t)
	b.visit(a.url + path)
	return b
}

func newTab(t *testing.T) *tab {
	t.Helper()
	ctx, cancel := chromedp.NewContext(chromium)
	b := &tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		cancel()
		if t.Failed() {
			t.Logf("browser console:\n%s", &b.console)
		}
	})
	b.must(chromedp.Listen(ctx, func(event any) {
		if navigated, ok := event.(*page.EventFrameNavigated); ok && navigated.Frame.ParentID == "" {
			b.loads.Add(1)
		}
	}))
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			fmt.Fprintf(&b.console, "%s: %s\n", message.Type, message.Text)
			if (message.Type == "error" || message.Type == chromedp.ConsoleException) && !strings.HasSuffix(message.URL, "/favicon.ico") {
				fmt.Fprintln(&b.errors, message.Text, message.URL)
			}
		}
	}()
	return b
}

func (b *tab) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// visit loads a URL, or the same one again. It does not count as a reload.
func (b *tab) visit(url string) {
	b.t.Helper()
	b.loads.Store(0)
	b.must(chromedp.Do(b.ctx, chromedp.Navigate(url)))
}

// try evaluates an expression, awaits it, and returns it as text: a string as it is, else JSON.
func (b *tab) try(expression string) (string, error) {
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[*runtime.RemoteObject](
		`(async () => { const v = await (`+expression+`); return typeof v === 'string' ? v : String(JSON.stringify(v)) })()`,
		chromedp.EvalAwaitPromise))
	if err != nil {
		return "", err
	}
	var text string
	err = json.Unmarshal(value.Value, &text)
	return text, err
}

func (b *tab) eval(expression string) string {
	b.t.Helper()
	text, err := b.try(expression)
	b.must(err)
	return text
}

func (b *tab) wait(what, expression string, holds func(got string) bool) {
	b.t.Helper()
	eventually(b.t, what, func() (any, bool) {
		got, err := b.try(expression)
		if err != nil {
			return err, false
		}
		return fmt.Sprintf("%q", got), holds(got)
	})
}

func (b *tab) want(expression, want string) {
	b.t.Helper()
	b.wait(fmt.Sprintf("%s to be %q", expression, want), expression, func(got string) bool { return got == want })
}

func query(selector string) string { return fmt.Sprintf("document.querySelector(%q)", selector) }

func (b *tab) wantText(selector, want string) {
	b.t.Helper()
	b.want(query(selector)+"?.textContent", want)
}

// wantOut waits for the text of the last show() call.
func (b *tab) wantOut(want string) {
	b.t.Helper()
	b.wantText("#out", want)
}

// wantLogs waits for exactly these log() calls since it was last called.
func (b *tab) wantLogs(want ...string) {
	b.t.Helper()
	b.want(`logs.join(' | ')`, strings.Join(want, " | "))
	b.eval(fmt.Sprintf(`logs.splice(0, %d)`, len(want)))
}

func (b *tab) wantStyle(selector, property, want string) {
	b.t.Helper()
	b.want(fmt.Sprintf("getComputedStyle(%s).getPropertyValue(%q)", query(selector), property), want)
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.want(query(selector)+" !== null", "true")
	b.eval(query(selector) + ".click()")
}

const overlayText = `document.querySelector('devserver-overlay')?.shadowRoot.textContent ?? ''`

// wantOverlay waits for an overlay that shows all of the texts.
func (b *tab) wantOverlay(texts ...string) {
	b.t.Helper()
	b.wait(fmt.Sprintf("an overlay with %q", texts), overlayText, func(got string) bool {
		for _, text := range texts {
			if !strings.Contains(got, text) {
				return false
			}
		}
		return got != ""
	})
}

func (b *tab) wantNoOverlay() {
	b.t.Helper()
	b.want(overlayText, "")
}

// wantReloads waits until the page has reloaded itself exactly n times.
func (b *tab) wantReloads(n int) {
	b.t.Helper()
	eventually(b.t, fmt.Sprintf("%d reloads", n), func() (any, bool) {
		got := int(b.loads.Load()) - 1
		return got, got == n
	})
}

func (b *tab) wantNoReload() {
	b.t.Helper()
	b.wantReloads(0)
}

// wantConsole waits for a console message or an uncaught error that contains the text.
func (b *tab) wantConsole(text string) {
	b.t.Helper()
	eventually(b.t, "the console to show "+text, func() (any, bool) { return "", strings.Contains(b.console.String(), text) })
}

func (b *tab) wantNoErrors() {
	b.t.Helper()
	if errors := b.errors.String(); errors != "" {
		b.t.Fatalf("the page has errors:\n%s", errors)
	}
}

// screenshot saves a picture of the tab, when E2E_SCREENSHOTS names a folder for it.
func (b *tab) screenshot(name string) {
	b.t.Helper()
	if dir := os.Getenv("E2E_SCREENSHOTS"); dir != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		b.must(err)
		b.must(os.WriteFile(filepath.Join(dir, name+".png"), picture, 0o644))
	}
}

func (b *tab) screenshotInBothSchemes(name string) {
	b.t.Helper()
	for _, scheme := range []string{"light", "dark"} {
		b.preferScheme(scheme)
		b.screenshot(name + "-" + scheme)
	}
}

func (b *tab) preferScheme(scheme string) {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	b.must(err)
}
