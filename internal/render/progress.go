package render

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"cantus/planner"
)

const (
	// plainSteps is the most lines that a series adds to a log after its first.
	plainSteps = 20
	// A log is told of waits for one reason at most this often.
	plainWaitGap = time.Minute
	// The bar takes what the words leave, within these bounds.
	minBar, maxBar = 10, 30
	defaultWidth   = 80
	eraseLine      = "\r\x1b[K"
)

// ProgressBar shows how far a series of requests has got: on a terminal as one
// line that is redrawn, and elsewhere as occasional plain lines. It is safe for
// concurrent use.
type ProgressBar struct {
	w        io.Writer
	terminal bool
	width    int
	now      func() time.Time

	mu sync.Mutex
	// series is the one under way, or zero.
	series  planner.Progress
	started time.Time
	drawn   bool
	// waitReason and waitTold are the last wait that a log was told of.
	waitReason string
	waitTold   time.Time
}

// NewProgress returns a bar for a terminal of so many columns, or for a log.
func NewProgress(w io.Writer, terminal bool, width int, now func() time.Time) *ProgressBar {
	if width <= 0 {
		width = defaultWidth
	}
	return &ProgressBar{w: w, terminal: terminal, width: width, now: now}
}

// Update shows a step. The last of a series clears the terminal's line.
func (b *ProgressBar) Update(p planner.Progress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	last := b.series
	fresh := p.Registry != last.Registry || p.Activity != last.Activity || p.Total != last.Total || p.Done < last.Done
	if fresh {
		b.started = b.now()
	}
	b.series = p
	switch {
	case p.Done >= p.Total:
		// A series also ends this way when it fails, so nothing is claimed of it.
		b.series = planner.Progress{}
		b.erase()
	case b.terminal:
		b.draw(b.timeLeft(0))
	case p.Total > 1 && (fresh || p.Done*plainSteps/p.Total > last.Done*plainSteps/p.Total):
		fmt.Fprintf(b.w, "%s: %s, %s of %s%s\n", Clean(registryName(p.Registry)), Clean(p.Activity), number(p.Done), Count(p.Total, "request"), b.timeLeft(0))
	}
}

// Waiting says why the next request is held back, and for how long.
func (b *ProgressBar) Waiting(registry planner.Registry, d time.Duration, reason string) {
	if d < time.Second {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	name, wait := Clean(registryName(registry)), "waiting "+Duration(d)
	if reason != "" {
		wait += " (" + Clean(reason) + ")"
	}
	switch now := b.now(); {
	case b.terminal && b.series.Total > 0 && b.series.Registry == registry:
		b.draw(b.timeLeft(d), wait, "waiting "+Duration(d))
	case b.terminal:
		b.redraw(name + ": " + wait)
	case reason != b.waitReason || d >= plainWaitGap || now.Sub(b.waitTold) >= plainWaitGap:
		b.waitReason, b.waitTold = reason, now
		fmt.Fprintf(b.w, "%s: %s\n", name, wait)
	}
}

// Close clears the terminal's line, so that other output can follow. A later
// update draws it again.
func (b *ProgressBar) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
}

// timeLeft takes the longest of the rate limit, the pace so far, and a wait
// that is about to begin. It is empty where there is nothing to go by.
func (b *ProgressBar) timeLeft(wait time.Duration) string {
	p := b.series
	left := max(wait, p.Registry.Duration(p.Total-p.Done))
	if p.Done > 0 {
		left = max(left, b.now().Sub(b.started)/time.Duration(p.Done)*time.Duration(p.Total-p.Done))
	}
	if left < time.Second {
		return ""
	}
	return ", " + Duration(left) + " left"
}

// draw keeps the bar and the time left, and as much else as fits. Waits are
// wordings of the wait, if there is one, longest first.
func (b *ProgressBar) draw(left string, waits ...string) {
	p := b.series
	activity := Clean(p.Activity) + " "
	name, count := Clean(registryName(p.Registry))+": "+activity, number(p.Done)+"/"+number(p.Total)+left
	type layout struct{ before, after string }
	var layouts []layout
	for _, wait := range waits {
		layouts = append(layouts, layout{name, count + ", " + wait})
	}
	layouts = append(layouts, layout{name, count}, layout{activity, count}, layout{"", count}, layout{"", strings.TrimPrefix(left, ", ")})
	for i, l := range layouts {
		if size := min(b.width-1-displayWidth(l.before+"[] "+l.after), maxBar); size >= minBar || i == len(layouts)-1 {
			size = max(size, minBar)
			full := size * p.Done / p.Total
			b.redraw(l.before + "[" + strings.Repeat("=", full) + strings.Repeat(" ", size-full) + "] " + l.after)
			return
		}
	}
}

// redraw keeps off the last column, where some terminals wrap.
func (b *ProgressBar) redraw(line string) {
	fmt.Fprint(b.w, eraseLine, fit(line, b.width-1))
	b.drawn = true
}

func (b *ProgressBar) erase() {
	if b.drawn {
		fmt.Fprint(b.w, eraseLine)
		b.drawn = false
	}
}
