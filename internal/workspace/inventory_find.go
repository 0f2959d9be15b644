package workspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/render"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/schema"
)

// maxCandidates is how many works are listed when several match.
const maxCandidates = 20

// Narrow keeps only what subject names: a work, by its address, code, ISWC or
// title; the works of a party; or a merge.
func (v *Inventory) Narrow(subject string) error {
	if v.keep(subject) {
		return nil
	}
	switch rows := v.find(subject); {
	case len(rows) > 1:
		return candidatesError(subject, rows)
	case len(rows) == 1 && v.keep(rows[0].Code):
		return nil
	case len(rows) == 1:
		return v.unregisteredError(rows[0])
	}
	iswc, err := schema.ParseISWC(subject)
	if errors.Is(err, schema.ErrCheckDigit) {
		return err
	}
	if err != nil {
		return fmt.Errorf("state has nothing at %s, no work has such a title, and there is no such plan file%s", subject, suggest.Clause(subject, v.names()))
	}
	at := slices.IndexFunc(v.Merges, func(m RecordedMerge) bool { return m.Duplicate == iswc || m.Preferred == iswc })
	if at >= 0 && v.keep(v.Merges[at].Address) {
		return nil
	}
	return fmt.Errorf("no work here has the ISWC %s; `cantus search %[1]s` asks the ISWC Database", iswc)
}

// keep drops all but what an address or a code names, if it names anything in state.
func (v *Inventory) keep(name string) bool {
	works := slices.DeleteFunc(slices.Clone(v.Works), func(w RecordedWork) bool {
		return w.Address != name && w.Code != name && !slices.Contains(w.parties, name)
	})
	merges := slices.DeleteFunc(slices.Clone(v.Merges), func(m RecordedMerge) bool { return m.Address != name })
	if len(works)+len(merges) == 0 {
		return false
	}
	v.Works, v.Merges = works, merges
	return true
}

// find returns the works, declared or in state, that match subject most exactly.
func (v *Inventory) find(subject string) []planner.StandingRow {
	iswc, _ := schema.ParseISWC(subject)
	text := suggest.Fold(subject)
	recorded := map[string]*RecordedWork{}
	for i := range v.Works {
		recorded[v.Works[i].Code] = &v.Works[i]
	}
	hasTitle := func(matches func(title, text string) bool) func(planner.StandingRow) bool {
		return func(row planner.StandingRow) bool {
			return text != "" && slices.ContainsFunc(titlesOf(row), func(title string) bool { return matches(suggest.Fold(title), text) })
		}
	}
	for _, matches := range []func(planner.StandingRow) bool{
		func(row planner.StandingRow) bool {
			return row.Address == subject || strings.EqualFold(row.Code, subject)
		},
		func(row planner.StandingRow) bool {
			return iswc != "" && slices.Contains(iswcsOf(row, recorded[row.Code]), iswc)
		},
		func(row planner.StandingRow) bool { return row.Title == subject || hasTitle(strings.EqualFold)(row) },
		func(row planner.StandingRow) bool { return row.Address == "work."+subject },
		hasTitle(strings.Contains),
	} {
		var rows []planner.StandingRow
		for _, row := range v.standings.Rows {
			if matches(row) {
				rows = append(rows, row)
			}
		}
		if rows != nil {
			return rows
		}
	}
	return nil
}

func titlesOf(row planner.StandingRow) []string {
	titles := []string{row.Title}
	if row.Work != nil {
		titles = append(titles, row.Work.SOCANTitle)
		for _, alternate := range row.Work.AlternateTitles {
			titles = append(titles, alternate.Title)
		}
	}
	return titles
}

// iswcsOf returns the ISWCs that a work was assigned, declares, was sent with, or
// was acknowledged with. They differ while a change is under way.
func iswcsOf(row planner.StandingRow, recorded *RecordedWork) []schema.ISWC {
	iswcs := []schema.ISWC{row.ISWC}
	if row.Work != nil {
		iswcs = append(iswcs, row.Work.ISWC)
	}
	if recorded == nil {
		return iswcs
	}
	for _, r := range recorded.Registrations {
		iswcs = append(iswcs, r.ISWC)
		if r.Ack != nil {
			iswcs = append(iswcs, r.Ack.ISWC)
		}
	}
	return iswcs
}

// names are what a misspelt subject may have been meant to be.
func (v *Inventory) names() []string {
	names := v.Addresses()
	for _, row := range v.standings.Rows {
		names = append(names, row.Address, row.Title)
	}
	return names
}

func candidatesError(subject string, rows []planner.StandingRow) error {
	lines := []string{fmt.Sprintf("%s match %q; give the code or the address of one:", render.Count(len(rows), "work"), subject)}
	slices.SortFunc(rows, func(a, b planner.StandingRow) int { return strings.Compare(a.Code, b.Code) })
	for _, row := range rows[:min(len(rows), maxCandidates)] {
		lines = append(lines, strings.TrimRight(fmt.Sprintf("  %s %s %q %s", row.Code, row.Address, row.Title, row.ISWC), " "))
	}
	if rest := len(rows) - maxCandidates; rest > 0 {
		lines = append(lines, fmt.Sprintf("  and %s, which `cantus list TEXT` shows", render.Count(rest, "more work")))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (v *Inventory) unregisteredError(row planner.StandingRow) error {
	lines := []string{fmt.Sprintf("state has no registration of %s %q, code %s", row.Address, row.Title, row.Code)}
	for i, standing := range row.At {
		lines = append(lines, fmt.Sprintf("  standing at %s: %s", v.standings.Registries[i].Title, render.DescribeStanding(standing)))
	}
	return errors.New(strings.Join(lines, "\n"))
}
