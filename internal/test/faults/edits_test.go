package faults

import (
	"slices"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/simulator"
)

const otherSociety = "052"

// edit is something that happens between commands. It reports whether the
// catalogue and the registries gave it anything to act on.
type edit struct {
	name string
	// weight favours the edits that are seldom possible.
	weight int
	make   func(*sequence) bool
}

func edits() []edit {
	return []edit{
		{"merge", 3, (*sequence).mergeWorks},
		{"demerge", 3, (*sequence).demerge},
		{"update", 2, (*sequence).update},
		{"revert", 3, (*sequence).revert},
		{"remove", 1, (*sequence).remove},
		{"create", 2, (*sequence).create},
		{"declare a removed work again", 2, (*sequence).restore},
		{"rename", 1, (*sequence).rename},
		{"change a code", 2, (*sequence).changeCode},
		{"a society changes a code", 1, (*sequence).recode},
		{"change a share", 1, (*sequence).changeShare},
		{"change a party", 1, (*sequence).changeParty},
		{"merge another society's ISWC", 1, (*sequence).mergeForeign},
		{"another society edits", 1, (*sequence).theyEdit},
		{"another society deletes", 1, (*sequence).theyDelete},
		{"another society merges", 1, (*sequence).theyMerge},
		{"another society joins an ISWC", 1, (*sequence).theyJoin},
		{"a SOCAN file fails", 1, (*sequence).failFile},
	}
}

func weightedEdits() (all []edit) {
	for _, e := range edits() {
		all = append(all, slices.Repeat([]edit{e}, e.weight)...)
	}
	return all
}

func (s *sequence) chance(label string, oneIn int) bool {
	return rapid.IntRange(1, oneIn).Draw(s.draw, label) == oneIn
}

// withOne calls do with one of the items, if there is any.
func withOne[T any](s *sequence, items []T, do func(T)) bool {
	if len(items) > 0 {
		do(items[rapid.IntRange(0, len(items)-1).Draw(s.draw, "which")])
	}
	return len(items) > 0
}

func (s *sequence) create() bool {
	sources := s.declared(hasISWC, s.isNoDuplicate)
	x := s.add()
	x.onSplit = s.chance("on the split", 3)
	kind := rapid.SampledFrom([]string{"plain work", "derived work", "declared ISWC", "SOCAN-only work"}).Draw(s.draw, "kind")
	switch kind {
	case "derived work":
		withOne(s, sources, func(source *work) { x.source = source })
	case "declared ISWC":
		x.iswc = s.freshISWC()
	case "SOCAN-only work":
		x.socanOnly = true
	}
	return true
}

func (s *sequence) revise(change func(*content)) bool {
	return withOne(s, s.declared(), func(x *work) {
		x.earlier = new(x.content)
		change(&x.content)
	})
}

func (s *sequence) update() bool {
	return s.revise(func(c *content) {
		if s.chance("another writer", 3) {
			c.onSplit, c.shares.first = false, 3-c.shares.first-c.shares.second
		} else {
			c.title = s.fresh("Song ")
		}
	})
}

func (s *sequence) revert() bool {
	return withOne(s, s.declared(func(x *work) bool { return x.earlier != nil }), func(x *work) {
		x.content, *x.earlier = *x.earlier, x.content
	})
}

func (s *sequence) rename() bool {
	return withOne(s, s.declared(), func(x *work) { x.label = s.fresh("work_") })
}

func (s *sequence) changeShare() bool {
	if s.chance("in the split", 3) {
		s.split.firstShare = s.split.firstShare%49 + 1
		return true
	}
	return s.revise(func(c *content) { c.onSplit, c.shares.firstShare = false, c.shares.firstShare%49+1 })
}

func (s *sequence) changeParty() bool {
	return withOne(s, []int{0, 1, 2}, func(i int) {
		if s.chance("the IPI number", 2) {
			s.writers[i].ipi = s.freshIPI()
		} else {
			s.writers[i].lastName = s.fresh("NAME")
		}
	})
}

// remove withdraws a work, and drops the merges that name it.
func (s *sequence) remove() bool {
	return withOne(s, s.declared(s.isNoSource, hasNotMoved), func(x *work) {
		x.removed = true
		s.deletions[x.code]++
		s.merges = slices.DeleteFunc(s.merges, func(m merge) bool { return m.preferred == x || slices.Contains(m.duplicates, x) })
	})
}

func (s *sequence) restore() bool {
	removed := slices.DeleteFunc(slices.Clone(s.works), func(x *work) bool {
		return !x.removed || x.source != nil && (x.source.removed || !s.isNoDuplicate(x.source))
	})
	return withOne(s, removed, func(x *work) { x.removed = false })
}

func (s *sequence) isNoDuplicate(x *work) bool { return s.mergeOf(x) == nil }

func (s *sequence) isNoSource(x *work) bool {
	return len(s.declared(func(y *work) bool { return y.source == x })) == 0
}

func (s *sequence) mergeWorks() (made bool) {
	withOne(s, s.declared(hasISWC, s.isNoDuplicate), func(preferred *work) {
		free := s.declared(hasISWC, s.isNoDuplicate, s.isNoSource, func(x *work) bool {
			// As in theyDelete, a demerge must not need a manual step.
			mayHoldNoWork := x.iswc != "" && s.deletedByOthers[x.code] > 0
			return x != preferred && !x.mergedByOthers && !mayHoldNoWork && !slices.ContainsFunc(s.merges, func(m merge) bool { return m.preferred == x })
		})
		if made = len(free) > 0; made {
			duplicates := free[:rapid.IntRange(1, min(2, len(free))).Draw(s.draw, "duplicates")]
			s.merge(preferred, duplicates...)
			for _, x := range duplicates {
				x.mergedByUs = true
			}
		}
	})
	return made
}

// mergeForeign spares the works that theyDelete would have spared, had the merge come first.
func (s *sequence) mergeForeign() bool {
	isUndeleted := func(x *work) bool { return s.deletedByOthers[x.code] == 0 }
	return withOne(s, s.declared(hasISWC, s.isNoDuplicate, isUndeleted), func(x *work) {
		s.merge(x).foreign, x.tookForeign = s.foreignWork(s.freshISWC()), true
	})
}

func (s *sequence) demerge() bool {
	return withOne(s, s.merges, func(dropped merge) {
		s.merges = slices.DeleteFunc(s.merges, func(m merge) bool { return m.label == dropped.label })
	})
}

// foreignWork puts another society's work on an ISWC, with that as its code.
func (w *world) foreignWork(iswc string) string {
	_, err := w.registry.Add(simulator.Submission{
		WorkCode: iswc, PreferredISWC: iswc, OriginalTitle: w.fresh("Theirs "), InterestedParties: []simulator.Party{{NameNumber: w.freshIPI(), Role: "C"}},
	})
	require.NoError(w.t, err)
	return iswc
}

// withRegistered calls do with a work that the registry holds and that suits.
func (s *sequence) withRegistered(suits func(*work) bool, do func(x *work, iswc string)) bool {
	held := s.registrations(agency)
	works := slices.DeleteFunc(slices.Clone(s.works), func(x *work) bool { return held[x.code].ISWC == "" || !suits(x) })
	return withOne(s, works, func(x *work) { do(x, held[x.code].ISWC) })
}

func (s *sequence) theyEdit() bool {
	return s.withRegistered(hasISWC, func(x *work, _ string) {
		require.NoError(s.t, s.registry.Edit(simulator.Edit{Agency: agency, Code: x.code, Title: s.fresh("Edited ")}))
	})
}

// theyDelete spares the works whose merges would then need a manual step: an
// ISWC that holds no work of ours cannot be demerged through the API.
func (s *sequence) theyDelete() bool {
	return s.withRegistered(func(x *work) bool { return !x.tookForeign && (x.iswc == "" || !x.mergedByUs) }, func(x *work, _ string) {
		require.NoError(s.t, s.registry.Delete(agency, x.code))
		s.deletions[x.code]++
		s.deletedByOthers[x.code]++
	})
}

// theyMerge spares our own duplicates, for which it would be a dispute.
func (s *sequence) theyMerge() bool {
	return s.withRegistered(func(x *work) bool { return !x.mergedByUs && !x.mergedByOthers }, func(x *work, iswc string) {
		x.mergedByOthers, s.mergedAway[iswc] = true, s.foreignWork(s.freshISWC())
		require.NoError(s.t, s.registry.Merge(iswc, s.mergedAway[iswc]))
	})
}

// theyJoin spares a declared ISWC, to which a deleted work could not return (127).
func (s *sequence) theyJoin() bool {
	return s.withRegistered(func(x *work) bool { return x.iswc == "" }, func(_ *work, iswc string) { s.foreignWork(iswc) })
}

const fileReady = 3000

func (s *sequence) failFile() bool {
	uploads, err := s.registry.Uploads()
	require.NoError(s.t, err)
	open := slices.DeleteFunc(uploads, func(u simulator.Upload) bool { return u.Status == fileReady || failed(u) || s.hasAnswered(u.Name) })
	return withOne(s, open, func(u simulator.Upload) { require.NoError(s.t, s.registry.FailFile(u.Name, 1030)) })
}
