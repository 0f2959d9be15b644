package faults

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
)

// underLag runs a test with searches ten minutes behind, once with the
// registry's dates on submissions and once without.
func underLag(t *testing.T, test func(t *testing.T, w *world)) {
	for _, undated := range []bool{false, true} {
		t.Run(fmt.Sprint("undated=", undated), func(t *testing.T) {
			w := newWorld(t, memoryDir(t))
			require.NoError(t, w.registry.SetConditions(simulator.Conditions{LagSeconds: 600, Undated: undated}))
			test(t, w)
			w.waitForSearches()
			w.apply()
			w.verify()
		})
	}
}

// crashBeforeFirstWrite leaves an intent open whose request has never arrived.
func (w *world) crashBeforeFirstWrite() {
	s := &storm{world: w, random: rand.New(rand.NewPCG(1, 1)), faults: []string{"crash before a request"}, struck: func(string) {}}
	network := roundTripper(func(r *http.Request) (*http.Response, error) {
		if isWrite(r) {
			s.chance = 1
		}
		return s.RoundTrip(r)
	})
	s.runThrough(network, "apply", "--auto-approve")
	require.True(w.t, s.dead)
}

func TestAnUnansweredCreationThatDoesNotShowGetsOneISWC(t *testing.T) {
	underLag(t, func(t *testing.T, w *world) {
		w.add()
		w.crashAfterFirstWrite()
		assert.Contains(t, w.apply(), "accepted as")
	})
}

func TestAnUnansweredCreationThatDoesNotShowIsStillWithdrawn(t *testing.T) {
	underLag(t, func(t *testing.T, w *world) {
		x := w.add()
		w.crashAfterFirstWrite()
		x.removed = true
		for range 2 {
			assert.Contains(t, w.apply(), "Not yet confirmed by ISWC Database: work."+x.label)
		}
		w.clock.advance(10 * time.Minute)
		assert.Contains(t, w.succeed("apply", "--auto-approve", "--refresh", "changed"), ": deleted")
	})
}

func TestAWorkThatDoesNotShowYetDoesNotConfirmItsDeletion(t *testing.T) {
	underLag(t, func(t *testing.T, w *world) {
		x := w.add()
		w.apply()
		x.removed = true
		w.crashBeforeFirstWrite()
		w.apply()
		assert.Empty(t, w.registrations(agency))
	})
}

func TestAnUnansweredDeletionThatDoesNotShowIsNoFailure(t *testing.T) {
	underLag(t, func(t *testing.T, w *world) {
		x := w.add()
		w.apply()
		w.waitForSearches()
		x.removed = true
		w.crashAfterFirstWrite()
		assert.Contains(t, w.apply(), ": deleted")
	})
}

func TestOldDataDoesNotConfirmAnUpdateThatRestoresIt(t *testing.T) {
	underLag(t, func(t *testing.T, w *world) {
		x := w.add()
		w.apply()
		w.waitForSearches()
		original := x.title
		x.title = "Another title"
		w.apply()
		x.title = original
		w.crashBeforeFirstWrite()
		w.apply()
		assert.NotEqual(t, "ANOTHER TITLE", w.registrations(agency)[x.code].Submission.OriginalTitle)
	})
}

func TestARejectionIsFoundWhateverTheRegistrysClockSays(t *testing.T) {
	for _, skew := range []int{-3, -86400, 86400} {
		for _, undated := range []bool{false, true} {
			w := newWorld(t, memoryDir(t))
			// With this lag the search shows nothing of the update or its rollback, and only the task can tell.
			require.NoError(t, w.registry.SetConditions(simulator.Conditions{LagSeconds: 600, SkewSeconds: skew, Undated: undated}))
			x := w.add()
			w.apply()
			x.title = "Another title"
			w.apply()
			_, err := w.registry.RejectTask(simulator.Veto{Agency: agency, Code: x.code})
			require.NoError(t, err)
			assert.Equal(t, []finding{{"work." + x.label, x.code, "update_rejected"}}, w.drift(), "skew %d, undated %t", skew, undated)
		}
	}
}
