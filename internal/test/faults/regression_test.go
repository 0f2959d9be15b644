package faults

import (
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
)

// These are turns that the model takes seldom or never.

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// forgetful runs a command whose batch searches find nothing.
func (w *world) forgetful(t *testing.T, args ...string) result {
	return w.run(t.Context(), roundTripper(func(r *http.Request) (*http.Response, error) {
		if r.URL.Path == "/iswc/searchByAgencyWorkCode/batch" {
			return reply(http.StatusMultiStatus, "[]"), nil
		}
		return w.registry.RoundTrip(r)
	}), nil, args...)
}

// crashAfterFirstWrite leaves an intent open whose request has taken effect.
func (w *world) crashAfterFirstWrite() {
	s := &storm{world: w, random: rand.New(rand.NewPCG(1, 1)), faults: []string{"crash after a request"}, chance: 1, struck: func(string) {}}
	s.run("apply", "--auto-approve")
	require.True(w.t, s.dead)
}

func TestWorkMissingFromASearchIsNotSentAgain(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	w.add()
	w.apply()
	w.waitForSearches()
	r := w.forgetful(t, "apply", "--auto-approve")
	assert.Equal(t, 1, r.code)
	assert.Contains(t, r.output, "one search found work")
	w.verify()
}

func TestFewRequestsAreSpentOnWorksThatAreReallyGone(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	for range 20 {
		w.add()
	}
	w.apply()
	for _, x := range w.works {
		require.NoError(t, w.registry.Delete(agency, x.code))
		w.deletions[x.code]++
	}
	w.apply()
	assert.Equal(t, 5, w.registry.Counts()["GET /iswc/searchByAgencyWorkCode"])
	w.verify()
}

func TestWorkMissingFromADriftCheckIsStillWithdrawn(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	x := w.add()
	w.apply()
	w.waitForSearches()
	w.forgetful(t, "drift")
	x.removed = true
	r := w.run(t.Context(), w.registry, nil, "apply", "--auto-approve", "--refresh", "none")
	assert.Contains(t, r.output, "the plan is stale")
	w.apply()
	w.verify()
}

func TestApplyForgetsDriftThatHasGone(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	w.add()
	w.apply()
	w.waitForSearches()
	w.forgetful(t, "drift")
	w.apply()
	w.succeed("plan", "--refresh", "none", "--detailed-exitcode")
	w.verify()
}

func TestUnrecordedCreationIsNotLost(t *testing.T) {
	for name, meanwhile := range map[string]func(*testing.T, *world, *work){
		"missing from a search": func(t *testing.T, w *world, _ *work) { w.forgetful(t, "apply", "--auto-approve") },
		"edited by another society": func(t *testing.T, w *world, x *work) {
			require.NoError(t, w.registry.Edit(simulator.Edit{Agency: agency, Code: x.code, Title: "Their Title"}))
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, memoryDir(t))
			x := w.add()
			w.crashAfterFirstWrite()
			x.removed = true
			meanwhile(t, w, x)
			w.apply()
			w.verify()
		})
	}
}

func TestWorkRegisteredAnewIsMergedAgain(t *testing.T) {
	for i, name := range []string{"preferred", "duplicate"} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, memoryDir(t))
			w.merge(w.add(), w.add())
			w.apply()
			require.NoError(t, w.registry.Delete(agency, w.works[i].code))
			w.deletions[w.works[i].code]++
			assert.NotContains(t, w.apply(), "manual merge.")
			w.verify()
		})
	}
}

func TestCrashWhileSeparatingTwoWorks(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	first, second := w.add(), w.add()
	second.title = first.title
	w.apply()
	shared := w.registrations(agency)[second.code].ISWC
	require.Equal(t, w.registrations(agency)[first.code].ISWC, shared)

	second.apartFrom = first
	w.deletions[second.code]++ // It is meant to have a second ISWC.
	w.crashAfterFirstWrite()
	w.apply()
	w.verify()
	assert.NotEqual(t, shared, w.registrations(agency)[second.code].ISWC)
	assert.Equal(t, 1, w.registry.Counts()["DELETE /iswc/merge"])
}

func TestCrashWhileDeciding(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	x := w.add()
	w.apply()
	var err error
	w.approved, err = w.registry.RaiseTask(simulator.Proposal{ISWC: w.registrations(agency)[x.code].ISWC, Title: "Their Title"})
	require.NoError(t, err)
	w.crashAfterFirstWrite()
	w.apply()
	w.verify()
	assert.Equal(t, 1, w.registry.Counts()["PATCH /iswc/workflowTasks"])
}

func TestLastFileIsNotRepeatedWhenStateIsLost(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	w.merge(w.add(), w.add())
	w.apply()
	require.NoError(t, os.RemoveAll(filepath.Join(w.dir, "cantus.state")))
	w.succeed("state", "account-for", "--all")
	w.apply()
	w.verify()
}
