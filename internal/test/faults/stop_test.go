//go:build unix

package faults

import (
	"fmt"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

func TestTwoAppliesSendEachWorkOnce(t *testing.T) {
	t.Parallel()
	onBothStores(t, func(t *testing.T, database string) {
		s := newStage(t, database)
		// The winner is kept at its first write until the others have ended.
		writing, release := make(chan struct{}), make(chan struct{})
		s.handleWrites(func(n int, serve func()) {
			if n == 1 {
				close(writing)
				await(t.Context(), release)
			}
			serve()
		})
		winner, loser := s.applyWith(binary(t)), s.applyWith(binary(t))
		winner.start()
		loser.start()
		select {
		case <-loser.ended:
		case <-winner.ended:
			winner, loser = loser, winner
		}
		r := loser.wait()
		require.Equal(t, 1, r.code, r.output)
		assert.Contains(t, r.output, "state is locked by ")

		// In a dead heat the winner may not have given its name yet. By now it has.
		select {
		case <-writing:
		case <-winner.ended:
			require.FailNow(t, "neither apply sent anything", winner.wait().output)
		}
		r = s.applyWith(binary(t)).start().wait()
		assert.Equal(t, 1, r.code)
		assert.Regexp(t, fmt.Sprintf(`state is locked by \S+@\S+ \(cantus apply, process %d, since `, winner.Process.Pid), r.output)

		close(release)
		r = winner.wait()
		require.Zero(t, r.code, r.output)
		assert.Equal(t, eachWrite(), s.written())
		s.finish()
	})
}

func TestInterruptFinishesTheRequestInFlight(t *testing.T) {
	t.Parallel()
	// After the last write there is nothing to stop.
	for i, write := range eachWrite()[:len(eachWrite())-1] {
		t.Run(write, func(t *testing.T) {
			onBothStores(t, func(t *testing.T, database string) {
				s := newStage(t, database)
				before := len(s.history()["iswc"])
				r := s.interruptAt(i + 1)
				assert.Equal(t, 1, r.code, r.output)
				assert.Contains(t, r.output, "left for the next apply")
				assert.Equal(t, eachWrite()[:i+1], s.written())
				assert.Len(t, s.history()["iswc"], before+i+1, "each request is recorded")
				assert.NotContains(t, s.succeed("plan"), "Interrupted request")
				s.finish()
			})
		})
	}
}

func TestInterruptFinishesTheUploadInFlight(t *testing.T) {
	t.Parallel()
	s := newStage(t, "")
	r := s.interruptAt(len(eachWrite()))
	assert.Zero(t, r.code, r.output)
	assert.Contains(t, r.output, "was received: confirmation")
	s.verify()
}

// interruptAt runs an apply, and presses Ctrl-C while a write is in flight.
func (s *stage) interruptAt(write int) result {
	p := s.applyWith(binary(s.t))
	s.handleWrites(func(n int, serve func()) {
		if n == write {
			p.signal(syscall.SIGINT)
			select {
			case <-p.stopping:
			case <-p.ended:
			}
		}
		serve()
	})
	return p.alone()
}

func TestLosingPostgresStopsAnApply(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	for i, write := range eachWrite() {
		t.Run(write, func(t *testing.T) {
			s := newStage(t, database)
			var lost atomic.Bool
			s.proxy.cuts.Store(new(lost.Load))
			s.handleWrites(func(n int, serve func()) {
				lost.Store(n > i)
				serve()
			})
			r := s.applyWith(binary(t)).alone()
			assert.Equal(t, 1, r.code)
			assert.Contains(t, r.output, "the connection to PostgreSQL was lost")
			assert.Equal(t, eachWrite()[:i+1], s.written())
			s.finish()
		})
	}
}
