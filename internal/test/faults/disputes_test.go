package faults

import (
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/simulator"
)

// longestLag is how long docs/iswc.md says that a search may lag a write.
const longestLag = 20 * time.Minute

// The conditions under which a sequence is played, as they are counted.
const (
	searchLag     = "searches lag"
	clockSkew     = "the registry's clock is wrong"
	hiddenDeleted = "searches hide deleted works"
	undated       = "submissions have no dates"
)

func conditionNames() []string { return []string{searchLag, clockSkew, hiddenDeleted, undated} }

func (s *sequence) drawConditions() {
	dice := s.dice()
	c := simulator.Conditions{
		LagSeconds: pick(dice, []int{0, 0, 1, 90, 900}), SkewSeconds: pick(dice, []int{0, -3, 3, -7200, 86400}),
		TaskPage: dice.IntN(2), HideDeleted: dice.IntN(3) == 0, Undated: dice.IntN(3) == 0,
	}
	require.NoError(s.t, s.registry.SetConditions(c))
	s.t.Logf("conditions: %+v", c)
	for name, holds := range map[string]bool{searchLag: c.LagSeconds > 0, clockSkew: c.SkewSeconds != 0, hiddenDeleted: c.HideDeleted, undated: c.Undated} {
		if holds {
			s.counts[name]++
		}
	}
	s.lag = time.Duration(c.LagSeconds) * time.Second
	s.mustWait = c.LagSeconds > 0 || c.HideDeleted || c.Undated
}

// waitForSearches lets the time pass after which a search must be believed.
func (w *world) waitForSearches() {
	w.t.Logf("waiting for searches")
	w.clock.advance(longestLag)
}

// dispute is a change of ours that another society then rejects.
type dispute struct {
	name string
	// kind is the drift that must be reported.
	kind string
	// change edits the catalogue. It returns the work that is changed, and the
	// address at which the rejection is to be reported; or nil if it cannot.
	change func(*sequence) (x *work, address string)
}

func disputes() []dispute {
	return []dispute{
		{"another society rejects an update", "update_rejected", (*sequence).retitleOne},
		{"another society rejects a merge", "merge_rejected", (*sequence).mergeOne},
		{"another society rejects a demerge", "demerge_rejected", (*sequence).demergeOne},
	}
}

func (s *sequence) retitleOne() (changed *work, address string) {
	withOne(s, s.declared(hasISWC), func(x *work) {
		x.title = s.fresh("Song ")
		changed, address = x, "work."+x.label
	})
	return changed, address
}

func (s *sequence) mergeOne() (*work, string) {
	if !s.mergeWorks() {
		x := s.add()
		x.mergedByUs = true
		s.merge(s.add(), x)
	}
	m := s.merges[len(s.merges)-1]
	return m.duplicates[0], "merge." + m.label
}

func (s *sequence) demergeOne() (*work, string) {
	x, _ := s.mergeOne()
	s.apply()
	s.merges = s.merges[:len(s.merges)-1]
	return x, "work." + x.label
}

// dispute has a change rejected, and checks that the rejection is reported and that
// nothing sends the change again until the user insists.
func (s *sequence) dispute(d dispute, dice *rand.Rand) {
	s.recover()
	x, address := d.change(s)
	if x == nil {
		return
	}
	s.counts[d.name]++
	s.apply()
	// The second time, an old task and a lagging search must not be taken for the new request's.
	for range 1 + dice.IntN(2) {
		s.clock.advance(pick(dice, []time.Duration{0, time.Minute, 72 * time.Hour}))
		_, err := s.registry.RejectTask(simulator.Veto{Agency: agency, ISWC: s.registrations(agency)[x.code].ISWC})
		require.NoError(s.t, err)
		s.t.Logf("%s of %s", d.name, x.code)
		s.allow(d.kind, x.code)
		rolledBack := s.registrations(agency)

		pick(dice, commands()).run(s, dice)
		s.clock.advance(s.lag)
		// The task may be taken for that of another demerge, until searches can be believed.
		if d.kind == "demerge_rejected" && slices.ContainsFunc(s.works, func(y *work) bool { return y != x && y.mergedByUs }) {
			s.waitForSearches()
		}
		s.apply()
		require.Equal(s.t, []finding{{address, x.code, d.kind}}, s.drift(), "the rejection is reported")
		s.apply()
		require.Equal(s.t, rolledBack, s.registrations(agency), "what was rejected is not sent again")

		if d.kind != "demerge_rejected" && dice.IntN(3) == 0 {
			return // Later edits meet the rejection.
		}
		s.succeed("apply", "--auto-approve", "--target", address)
		require.Empty(s.t, s.drift(), "the old rejection is not taken for a new one")
	}
}

type finding struct{ Address, Code, Kind string }

// drift finishes any drift check that was interrupted, and runs a whole one with no fault.
func (w *world) drift() []finding {
	var report struct {
		Drift []finding
		Read  int
	}
	for range 2 {
		// The lines of progress come before the report.
		_, rest, _ := strings.Cut(w.succeed("drift", "--format", "json"), "{\n")
		require.NoError(w.t, json.NewDecoder(strings.NewReader("{"+rest)).Decode(&report))
		if report.Read == len(w.declared(hasISWC)) {
			break
		}
	}
	return report.Drift
}

// insist sends again what other societies have rejected.
func (s *sequence) insist() {
	if len(s.allowed["update_rejected"])+len(s.allowed["merge_rejected"]) == 0 {
		return
	}
	for _, f := range s.drift() {
		require.Contains(s.t, s.allowed[f.Kind], f.Code, "%s of %s", f.Kind, f.Address)
		s.succeed("apply", "--auto-approve", "--target", f.Address)
	}
}

// allow notes that something has happened to a work, which Cantus may then report.
func (s *sequence) allow(kind, code string) {
	if s.allowed == nil {
		s.allowed = map[string][]string{}
	}
	s.allowed[kind] = append(s.allowed[kind], code)
}

// claims are the words in which a report blames another society, by kind of drift.
// Each captures the code of the work, except that a merge's report has none.
var claims = map[string]*regexp.Regexp{
	"deleted":          regexp.MustCompile(`\((NS\d+)\) was deleted at the registry`),
	"update_rejected":  regexp.MustCompile(`\((NS\d+)\) had its update rejected`),
	"demerge_rejected": regexp.MustCompile(`\((NS\d+)\) had its demerge rejected`),
	"merge_rejected":   regexp.MustCompile(`() was rejected or undone by another society`),
}

// verifyClaims checks that a command reports nothing that has not happened, as it
// would if it believed a lagging search.
func (s *sequence) verifyClaims(output string) {
	for kind, claim := range claims {
		for _, match := range claim.FindAllStringSubmatch(output, -1) {
			code := match[1]
			happened := slices.Contains(s.allowed[kind], code) || code == "" && s.allowed[kind] != nil || kind == "deleted" && (s.deletions[code] > 0 || s.lostItem)
			require.True(s.t, happened, "%s is not true", match[0])
		}
	}
}

// pause lets some time pass, so that searches catch up with some writes and not others.
func (s *sequence) pause() {
	s.clock.advance(rapid.SampledFrom([]time.Duration{0, time.Minute, 10 * time.Minute, time.Hour}).Draw(s.draw, "pause"))
}
