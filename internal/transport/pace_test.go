package transport

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/state"
)

func TestClientsShareAWindowThatIsNeverExceeded(t *testing.T) {
	const limit = 10
	random := rand.New(rand.NewPCG(1, 2))
	w := &world{Answers: []answer{reply(200, "")}}
	for range 300 {
		// Retries count as requests.
		w.Answers = append(w.Answers, reply(200, ""), reply(429, "", "Retry-After", "0"), reply(200, ""))
	}
	clients := []*Client{connect(w.Host(), limit), connect(w.Host(), limit)}
	for range 400 {
		w.Advance(time.Duration(random.IntN(8000)) * time.Millisecond)
		require.NoError(t, outcome(t.Context(), clients[random.IntN(2)], write))
	}
	require.Greater(t, len(w.Requests), 500)
	for i := limit; i < len(w.Requests); i++ {
		require.Greater(t, w.Requests[i].At.Sub(w.Requests[i-limit].At), time.Minute, "request %d", i)
	}
}

func TestPacingWaitsNoLongerThanItMust(t *testing.T) {
	w := &world{Answers: []answer{reply(200, "")}}
	host := w.Host()
	var reasons []string
	host.Waiting = func(_ planner.Registry, _ time.Duration, reason string) { reasons = append(reasons, reason) }
	c := connect(host, 10)
	for range 30 {
		require.NoError(t, outcome(t.Context(), c, read))
	}
	assert.Equal(t, []time.Duration{window, window}, w.Waits)
	assert.Contains(t, reasons, "the limit is 10 requests a minute")
}

func TestAClockThatIsAheadCostsOneWindow(t *testing.T) {
	w := &world{Answers: []answer{reply(200, "")}}
	c := connect(w.Host(), 1)
	require.NoError(t, outcome(t.Context(), c, read))
	w.Advance(-24 * time.Hour)
	require.NoError(t, outcome(t.Context(), c, read))
	assert.Equal(t, []time.Duration{window}, w.Waits)
}

func TestInterruptDuringAWaitSendsNothing(t *testing.T) {
	for name, c := range map[string]struct {
		first answer
		rate  int
	}{"for the window": {reply(200, ""), 1}, "for Retry-After": {reply(429, "", "Retry-After", "9"), 0}} {
		t.Run(name, func(t *testing.T) {
			ctx, interrupt := context.WithCancel(t.Context())
			w := &world{Answers: []answer{c.first}, Sleeping: interrupt}
			client := connect(w.Host(), c.rate)
			err := errors.Join(outcome(ctx, client, write), outcome(ctx, client, write))
			require.ErrorIs(t, err, context.Canceled)
			assert.Equal(t, planner.Refused, transporttest.Fault(t, err))
			assert.Len(t, w.Requests, 1)
		})
	}
}

func TestNothingIsSentWithoutAPlaceInTheWindow(t *testing.T) {
	for want, trouble := range map[string]func(interrupt func()) error{
		"disk full":        func(func()) error { return errors.New("disk full") },
		"context canceled": func(interrupt func()) error { interrupt(); return nil },
	} {
		ctx, interrupt := context.WithCancel(t.Context())
		w := &world{}
		host := w.Host()
		host.Window = func(context.Context, state.Scope, func([]time.Time) []time.Time) error { return trouble(interrupt) }
		err := outcome(ctx, connect(host, 10), write)
		require.ErrorContains(t, err, want)
		assert.Equal(t, planner.Refused, transporttest.Fault(t, err))
		assert.Empty(t, w.Requests)
	}
}
