package render

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"cantus/planner"
)

// progressRun is a bar with a clock that moves only when told.
type progressRun struct {
	*ProgressBar
	out strings.Builder
	at  time.Time
}

func newProgressRun(terminal bool, width int) *progressRun {
	r := &progressRun{}
	r.ProgressBar = NewProgress(&r.out, terminal, width, func() time.Time { return r.at })
	return r
}

func (r *progressRun) step(after time.Duration, done, total int) {
	r.at = r.at.Add(after)
	r.Update(planner.Progress{Registry: database(), Activity: "Sending", Done: done, Total: total})
}

func (r *progressRun) shown() string {
	frames := strings.Split(r.out.String(), eraseLine)
	return frames[len(frames)-1]
}

func TestProgressOnATerminal(t *testing.T) {
	r := newProgressRun(true, 80)
	r.step(0, 0, 100)
	assert.Contains(t, r.shown(), "0/100, about 10 minutes left")
	r.step(20*time.Minute, 50, 100)
	assert.Equal(t, "ISWC Database: Sending [============            ] 50/100, about 20 minutes left", r.shown())
	r.Waiting(database(), 6*time.Second, "rate limit")
	assert.Equal(t, "ISWC Database: Sending [============            ] 50/100, about 20 minutes left", r.shown())
	r.width = 120
	r.Waiting(database(), 6*time.Second, "rate limit")
	assert.Contains(t, r.shown(), "] 50/100, about 20 minutes left, waiting about 6 seconds (rate limit)")
	r.width = 40
	r.step(0, 50, 100)
	assert.Equal(t, "[=======        ] about 20 minutes left", r.shown())
	r.step(0, 100, 100)
	assert.Empty(t, r.shown())
	assert.NotContains(t, r.out.String(), "\n")

	r = newProgressRun(true, 20)
	r.step(0, 0, 100)
	assert.Len(t, r.shown(), 19)
	r.Close()
	assert.Empty(t, r.shown())
}

func TestProgressInALog(t *testing.T) {
	r := newProgressRun(false, 0)
	r.step(0, 0, 1)
	r.step(0, 1, 1)
	assert.Empty(t, r.out.String())

	for done := range 1001 {
		r.step(6*time.Second, done, 1000)
	}
	for range 3 {
		r.Waiting(database(), 6*time.Second, "rate limit")
	}
	r.Close()
	lines := splitLines(strings.TrimSpace(r.out.String()))
	assert.Len(t, lines, 21)
	assert.Equal(t, "ISWC Database: Sending, 500 of 1,000 requests, about 50 minutes left", lines[10])
	assert.Equal(t, "ISWC Database: waiting about 6 seconds (rate limit)", lines[20])
}
