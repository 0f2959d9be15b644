package browsertest

import (
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Tab is a tab of a browser. Its test fails if a page in it requests anything, writes
// to the console, throws an exception or opens a dialogue.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mu        sync.Mutex // guards the rest
	opened    []string
	incidents []string
}

// NewTab opens an empty tab of the size of a laptop's screen.
func (b *Browser) NewTab(t testing.TB) *Tab {
	t.Helper()
	tab := &Tab{t: t}
	ctx, closeTab := chromedp.NewContext(b.ctx, chromedp.WithListener(tab.note))
	ctx, cancel := context.WithTimeout(ctx, patience)
	tab.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		cancel()
		assert.Empty(t, tab.TakeIncidents())
	})
	tab.Do(chromedp.EmulateViewport(1280, 800))
	return tab
}

func (tab *Tab) note(event any) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	var incident string
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if slices.Contains(tab.opened, e.Request.URL) {
			return
		}
		incident = "request: " + e.Request.URL
	case *runtime.EventExceptionThrown:
		incident = "exception: " + e.ExceptionDetails.Exception.Description
	case *runtime.EventConsoleAPICalled:
		incident = fmt.Sprint("console: ", e.Type)
	case *log.EventEntryAdded:
		incident = "log: " + e.Entry.Text
	case *page.EventJavascriptDialogOpening:
		incident = "dialogue: " + e.Message
	default:
		return
	}
	tab.incidents = append(tab.incidents, incident)
}

// TakeIncidents returns what would so far fail the test, and forgives it.
func (tab *Tab) TakeIncidents() []string {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	incidents := tab.incidents
	tab.incidents = nil
	return incidents
}

// Open loads a file afresh, at a fragment such as "#/works".
func (tab *Tab) Open(file, fragment string) {
	tab.t.Helper()
	tab.mu.Lock()
	// Without a new query, a file that is open already would only go to the fragment.
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file), RawQuery: fmt.Sprint(len(tab.opened))}).String()
	tab.opened = append(tab.opened, address)
	tab.mu.Unlock()
	tab.Do(chromedp.Navigate(address + fragment))
}

// Do runs actions that must succeed.
func (tab *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	require.NoError(tab.t, chromedp.Do(tab.ctx, actions...))
}

// Run returns the result of an action that must succeed.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	result, err := chromedp.Run(tab.ctx, action)
	require.NoError(tab.t, err)
	return result
}

// Call sends a command of the browser's protocol that must succeed.
func Call[P, R any](tab *Tab, command cdp.Command[P, R], params P) R {
	tab.t.Helper()
	result, err := chromedp.Call(tab.ctx, command, params)
	require.NoError(tab.t, err)
	return result
}

// Eval returns the value of an expression of JavaScript, or what its promise resolves to.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return Run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Texts returns the text of each visible element that a selector matches, with
// one space for each run of white space.
func (tab *Tab) Texts(selector string) []string {
	tab.t.Helper()
	return Eval[[]string](tab, fmt.Sprintf(
		`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.innerText.replace(/\s+/g, " ").trim())`, selector))
}

// Press presses a key for each character, at whatever has the focus.
func (tab *Tab) Press(keys string) {
	tab.t.Helper()
	tab.Do(chromedp.KeyEvent(keys))
}

// Follow does something that changes the address's fragment, and returns once the
// page has been told of that.
func (tab *Tab) Follow(act func()) {
	tab.t.Helper()
	Eval[bool](tab, `window.followed = new Promise(done => addEventListener("hashchange", () => done(true), {once: true})), true`)
	act()
	Eval[bool](tab, "window.followed")
}
