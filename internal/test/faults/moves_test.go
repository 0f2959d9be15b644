package faults

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/state"
)

func hasNotMoved(x *work) bool { return x.formerCodes == nil }

func (w *work) codes() []string { return append(slices.Clip(w.formerCodes), w.code) }

func (w *work) movedBlocks() (text string) {
	for i, former := range w.formerCodes {
		text += fmt.Sprintf("moved {\n  from = %q\n  to = %q\n}\n", former, w.codes()[i+1])
	}
	return text
}

func (c *catalog) move(x *work) {
	x.formerCodes = x.codes()
	x.code = c.fresh("NS")
}

// presentCode returns the code of the work that has or had one.
func (c *catalog) presentCode(code string) string {
	for _, x := range c.works {
		if slices.Contains(x.formerCodes, code) {
			return x.code
		}
	}
	return code
}

// changeCode spares a work that was ever deleted, whose ISWC may not take it back (127).
func (s *sequence) changeCode() bool {
	return withOne(s, s.declared(func(x *work) bool { return s.deletions[x.code] == 0 }), func(x *work) {
		old := x.code
		s.move(x)
		for kind, codes := range s.allowed {
			if slices.Contains(codes, old) {
				s.allow(kind, x.code)
			}
		}
	})
}

var recodeStep = regexp.MustCompile(`cantus done ((socan|prs)/recode/NS\d+)`)

// recode has the societies change the codes that status asks for, and reports whether it asks for any.
func (s *sequence) recode() bool {
	steps := recodeStep.FindAllStringSubmatch(s.run(context.Background(), s.registry, nil, "status").output, -1)
	for _, step := range steps {
		uploads, err := s.registry.Uploads()
		require.NoError(s.t, err)
		s.recoded[step[1]] = len(uploads)
		if step[2] == "prs" {
			s.society.collect()
			s.recoded[step[1]] = len(s.society.collected)
		}
		s.succeed("done", step[1])
	}
	return steps != nil
}

// finishMoves waits for the tasks that hold back an old code's deletion, and takes the manual steps.
func (s *sequence) finishMoves() {
	if len(s.declared(hasNotMoved)) == len(s.declared()) {
		return
	}
	s.clock.advance(31 * 24 * time.Hour)
	s.verifyClaims(s.succeed("apply", "--auto-approve", "--refresh", "all"))
	s.waitForSearches()
	for s.recode() {
	}
}

// iswcsOf returns the ISWCs that a work has had under any of its codes.
func (w *world) iswcsOf(code string) (all []string) {
	for _, own := range w.works[slices.IndexFunc(w.works, func(x *work) bool { return x.code == code })].codes() {
		iswcs, err := w.registry.ISWCs(agency, own)
		require.NoError(w.t, err)
		all = append(all, iswcs...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// verifyMoves holds after any command, however it ended: a work that has moved has the
// ISWC that it had, and is registered under one of its codes if it ever was.
func (w *world) verifyMoves() {
	held := w.registrations(agency)
	for _, x := range w.declared(func(x *work) bool { return !hasNotMoved(x) }) {
		iswcs := w.iswcsOf(x.code)
		require.LessOrEqual(w.t, len(iswcs), 1+w.deletions[x.code], "%s has had too many ISWCs", x.codes())
		live := slices.ContainsFunc(x.codes(), func(code string) bool { return held[code].ISWC != "" })
		require.True(w.t, live || len(iswcs) == 0 || w.deletions[x.code] > 0, "%s has lost its registration", x.codes())
	}
}

// verifyKnownAs checks that a society's nth file has a work under the code by which the
// society knew it then, and so does not register it twice.
func (w *world) verifyKnownAs(known map[string]string, provider, sentAs string, n int) {
	code := w.presentCode(sentAs)
	if before := known[code]; before != "" && before != sentAs {
		files, changed := w.recoded[provider+"/recode/"+sentAs]
		require.True(w.t, changed && files <= n, "%s knows %s as %s", provider, sentAs, before)
	}
	known[code] = sentAs
}

// ignoring is a registry that does not read one field of a submission.
type ignoring struct {
	http.RoundTripper
	field *regexp.Regexp
}

func (i ignoring) RoundTrip(r *http.Request) (*http.Response, error) {
	if route(r) == "POST /submission/batch" {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return nil, err
		}
		r.Body = io.NopCloser(bytes.NewReader(i.field.ReplaceAll(body, nil)))
	}
	return i.RoundTripper.RoundTrip(r)
}

func TestMoveKeepsTheOldCodeIfTheNewOneGetsAnotherISWC(t *testing.T) {
	w := newWorld(t, t.TempDir())
	other, x := w.add(), w.add()
	x.apartFrom = other // The registry then matches the work with nothing.
	w.apply()
	old := x.code
	iswc := w.registrations(agency)[old].ISWC
	w.move(x)

	r := w.run(context.Background(), ignoring{w.registry, regexp.MustCompile(`,"preferredIswc":"\w+"`)}, nil, "apply", "--auto-approve")
	require.Equal(t, 1, r.code)
	require.Contains(t, r.output, "so "+old+" is kept")
	held := w.registrations(agency)
	require.Equal(t, iswc, held[old].ISWC)
	require.NotEqual(t, iswc, held[x.code].ISWC)
	require.Equal(t, "conflict", w.listed()[x.code].Standing["iswc"].Status)

	r = w.run(context.Background(), w.registry, nil, "plan")
	require.Contains(t, strings.Join(strings.Fields(r.output), " "), fmt.Sprintf("declare iswc = %q", iswc))
	x.iswc = iswc
	w.apply()
	w.apply()
	held = w.registrations(agency)
	require.NotContains(t, held, old)
	require.Equal(t, iswc, held[x.code].ISWC)
}

func TestMoveSurvivesACrashAtEachWrite(t *testing.T) {
	for last := 0; ; last++ {
		w := newWorld(t, memoryDir(t))
		preferred, x := w.add(), w.add()
		w.merge(preferred, x)
		w.apply()
		w.move(x)
		x.title = w.fresh("Song ")

		writes := 0
		dying := func(store state.Store) state.Store {
			return guardedStore{store, func(write func() error) error {
				if writes++; writes > last {
					return errors.New("the process is dead")
				}
				return write()
			}}
		}
		crashed := w.run(context.Background(), w.registry, dying, "apply", "--auto-approve").code != 0
		w.verifyMoves()
		w.apply()
		w.succeed("done", "socan/recode/"+x.code)
		w.recoded["socan/recode/"+x.code] = 1
		w.apply()
		w.verify()
		if !crashed {
			require.Greater(t, last, 6, "the add, the deletion and the update each write twice")
			return
		}
	}
}
