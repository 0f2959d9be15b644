package faults

import (
	"cmp"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
)

// verify checks all that must hold after an apply that met no fault. It asks
// the simulator directly, and takes nothing from state.
func (w *world) verify() {
	w.t.Helper()
	held := w.registrations(agency)
	w.verifySubmissions(held)
	w.verifyMoves()
	w.verifyMerges(held)
	w.verifyRows(held)
	w.verifySociety()
	w.succeed("plan", "--refresh", "all", "--detailed-exitcode")
	w.verifyRate()
}

type registrations map[string]simulator.Registration

func (w *world) registrations(agency string) registrations {
	all, err := w.registry.Submissions(agency)
	require.NoError(w.t, err)
	held := registrations{}
	for _, r := range all {
		held[r.Code] = r
	}
	return held
}

// current is the ISWC by which a work is now known.
func (w *world) current(held registrations, x *work) string {
	own := held[x.code].ISWC
	return cmp.Or(w.mergedAway[own], own)
}

func (w *world) verifySubmissions(held registrations) {
	for _, x := range w.works {
		iswcs, err := w.registry.ISWCs(agency, x.code)
		require.NoError(w.t, err)
		require.LessOrEqual(w.t, len(iswcs), 1+w.deletions[x.code], "%s has had too many ISWCs", x.code)

		for _, former := range x.formerCodes {
			require.NotContains(w.t, held, former, "the old code of %s", x.code)
		}
		r, live := held[x.code]
		require.Equal(w.t, !x.removed && !x.socanOnly, live, "whether %s is registered", x.code)
		if !live {
			continue
		}
		w.verifySubmissionContent(r, x)
		require.Equal(w.t, cmp.Or(x.iswc, r.ISWC), r.ISWC, "the declared ISWC of %s", x.code)

		var want, sources []string
		if x.source != nil {
			want = []string{w.current(held, x.source)}
		}
		for _, source := range r.Submission.DerivedFrom {
			sources = append(sources, source.ISWC)
		}
		require.Equal(w.t, want, sources, "the source of %s", x.code)
	}
}

func (w *world) verifySubmissionContent(r simulator.Registration, x *work) {
	s := w.sharesOf(x)
	require.Equal(w.t, strings.ToUpper(x.title), r.Submission.OriginalTitle, "the title of %s", x.code)
	require.ElementsMatch(w.t, []simulator.Party{
		{NameNumber: w.writers[s.first].ipi, Role: "C"}, {NameNumber: w.writers[s.second].ipi, Role: "C"}, {NameNumber: publisherIPI, Role: "E"},
	}, r.Submission.InterestedParties, "the parties of %s", x.code)
}

func (w *world) verifyMerges(held registrations) {
	// A merge stands if another society has since merged the preferred work away.
	preferred := func(m *merge) []string {
		return []string{held[m.preferred.code].ISWC, w.current(held, m.preferred)}
	}
	for _, x := range w.declared(hasISWC) {
		r := held[x.code]
		if m := w.mergeOf(x); m != nil {
			require.Contains(w.t, preferred(m), r.Parent, "what %s is merged into", x.code)
		} else {
			require.Equal(w.t, w.mergedAway[r.ISWC], r.Parent, "what %s is merged into", x.code)
		}
	}
	theirs := w.registrations(otherSociety)
	for _, m := range w.merges {
		if m.foreign != "" {
			require.Contains(w.t, preferred(&m), theirs[m.foreign].Parent, "what %s is merged into", m.foreign)
		}
	}
}

// row is a work's row in a workbook, by column.
type row struct {
	cells  map[string]string
	file   string
	failed bool
}

func failed(u simulator.Upload) bool { return len(u.Reasons) > 0 }

// lastRows returns each work's latest row, and checks that nothing came twice
// or under another work's ISWC.
func (w *world) lastRows() map[string]row {
	uploads, err := w.registry.Uploads()
	require.NoError(w.t, err)
	names, last, repeats := map[string]bool{}, map[string]row{}, map[string]int{}
	known := map[string]string{}
	for i, upload := range uploads {
		require.False(w.t, names[upload.Name], "%s arrived twice", upload.Name)
		names[upload.Name] = true
		rows, err := upload.Rows()
		require.NoError(w.t, err)
		for _, cells := range rows {
			code := w.presentCode(cells["Submitter Work ID"])
			if !failed(upload) {
				w.verifyKnownAs(known, "socan", cells["Submitter Work ID"], i)
			}
			// A work may be sent again as it was if its file failed, or once it has been removed.
			if before := last[code]; !before.failed && maps.Equal(before.cells, cells) {
				repeats[code]++
				require.LessOrEqual(w.t, repeats[code], w.deletions[code]-w.deletedByOthers[code], "%s repeats the last row of %s", upload.Name, code)
			}
			require.Contains(w.t, w.everKnownAs(code), cells["ISWC"], "the ISWC of %s in %s", code, upload.Name)
			last[code] = row{cells, upload.Name, failed(upload)}
		}
	}
	return last
}

// everKnownAs lists the ISWCs that have ever been right for a work, or only "".
func (w *world) everKnownAs(code string) []string {
	iswcs := w.iswcsOf(code)
	if len(iswcs) == 0 {
		return []string{""}
	}
	for _, iswc := range iswcs {
		iswcs = append(iswcs, cmp.Or(w.mergedAway[iswc], iswc))
	}
	return iswcs
}

func (w *world) verifyRows(held registrations) {
	last := w.lastRows()
	for _, x := range w.declared() {
		r := last[x.code]
		require.False(w.t, r.failed, "the last row of %s is in a file that failed", x.code)
		require.Equal(w.t, cmp.Or(w.current(held, x), x.iswc), r.cells["ISWC"], "the ISWC in the row of %s", x.code)
		w.verifyRowContent(r, x)
	}
}

func (w *world) verifyRowContent(r row, x *work) {
	require.Equal(w.t, strings.ToUpper(x.title), r.cells["Work Title"], "the title in the row of %s", x.code)
	s := w.sharesOf(x)
	credit := func(i, share int) string {
		return fmt.Sprintf("%s %011d %d", w.writers[i].lastName, w.writers[i].ipi, share)
	}
	cell := func(n string) string {
		return r.cells["Writer LN "+n] + " " + r.cells["Writer IPI Name# "+n] + " " + r.cells["Writer Share "+n]
	}
	require.ElementsMatch(w.t, []string{credit(s.first, s.firstShare), credit(s.second, 50-s.firstShare)}, []string{cell("1"), cell("2")}, "the writers in the row of %s", x.code)
}

func (w *world) verifyRate() {
	for i, limit := 0, w.requestsPerMinute; i+limit < len(w.arrivals); i++ {
		require.GreaterOrEqual(w.t, w.arrivals[i+limit].Sub(w.arrivals[i]), time.Minute, "the rate limit was exceeded by request %d", i+limit+1)
	}
}
