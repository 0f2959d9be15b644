package workspace

import (
	"slices"

	"cantus/internal/history/revision"
	"cantus/internal/render/report"
	"cantus/planner"
	"cantus/schema"
)

// A party's report leaves the company. Free text can name any work or person, and
// no search could find every way of naming one. So this file builds that report
// from what is known to be the party's affair, and copies nothing else.

// doubtfulRecords stands in for warnings about state, which name files, commits and works.
const doubtfulRecords = "The records of what was sent may be incomplete or out of date. Ask the sender of this report."

// reportFor narrows a report whose rows are already those of the party's works.
func (w *Workspace) reportFor(party *schema.Party, whole *report.Report, all histories) *report.Report {
	r := &report.Report{
		Made: whole.Made, Commit: whole.Commit, Uncommitted: whole.Uncommitted, Shallow: whole.Shallow, HistoryHasErrors: whole.HistoryHasErrors,
		Recipient: party, Standings: &planner.Standings{Registries: whole.Standings.Registries}, History: map[string][]*report.Event{},
	}
	r.Standings.Steps = make([][]planner.ManualStep, len(r.Standings.Registries))
	if len(whole.Warnings) > 0 {
		r.Warnings = []string{doubtfulRecords}
	}
	credited := map[*schema.Party]bool{party: true}
	answers := bareAnswers{}
	for _, row := range whole.Standings.Rows {
		r.Standings.Rows = append(r.Standings.Rows, w.rowForParty(row, r.Standings.Registries))
		r.History[row.Code] = historyFor(party, all[row.Code], answers)
		for _, other := range row.Work.Parties() {
			credited[other] = true
		}
	}
	r.Parties = slices.DeleteFunc(slices.Clone(whole.Parties), func(other *schema.Party) bool { return !credited[other] })
	return r
}

func (w *Workspace) rowForParty(row planner.StandingRow, registries []planner.Registry) planner.StandingRow {
	work := *row.Work
	work.Notes = ""
	work.Tags = nil
	narrowed := planner.StandingRow{Work: &work, WorkName: row.WorkName, ISWC: row.ISWC}
	for i, at := range row.At {
		bare := planner.WorkStanding{Status: at.Status, NeedsPerson: at.NeedsPerson}
		switch {
		case at.IsAlreadyRegistered():
			bare = at
		case at.Status == planner.StandingHeld && len(work.Refs()) == 0:
			// The rules see only this work, and a writer is often the one who can mend it.
			holder := slices.IndexFunc(w.Providers, func(p planner.Provider) bool { return p.Registry().Scope == registries[i].Scope })
			bare.Reason = planner.BrokenRules(w.Providers[holder], row.Work)
		}
		narrowed.At = append(narrowed.At, bare)
	}
	return narrowed
}

// historyFor goes back only as far as the party has had a part in the work. Before
// that, the code may even have been another work's.
func historyFor(party *schema.Party, happenings []happening, answers bareAnswers) (events []*report.Event) {
	for _, h := range happenings {
		if h.Answer != nil {
			events = append(events, answers.of(h.Event))
			continue
		}
		if h.change.Before == nil && h.change.After == nil {
			// A merge is as much about another work.
			continue
		}
		after := versionIn(h.change.After, party)
		if after == nil {
			break
		}
		party = versionIn(h.change.Before, after)
		if event := changeFor(h, party, after); event != nil {
			events = append(events, event)
		}
		if party == nil {
			break
		}
	}
	return events
}

// versionIn returns the party as another version of a work has it, or nil.
func versionIn(work *schema.Work, party *schema.Party) *schema.Party {
	if work == nil {
		return nil
	}
	return revision.MatchParties(work.Parties(), []*schema.Party{party})[party]
}

// publicFields are the paths of the differences that say nothing of anybody else.
var publicFields = []string{"code", "title", "socan_title", "alternate title", "iswc", "isrc", "duration"}

// changeFor tells a party of its own shares and of the work's names. It returns
// nil if the change altered neither. Before is nil if the party had no part.
func changeFor(h happening, before, after *schema.Party) *report.Event {
	change := &report.Change{Commit: h.Change.Commit}
	if before != nil {
		for _, d := range h.Change.Differences {
			if slices.Contains(publicFields, d.Path) {
				change.Differences = append(change.Differences, d)
			}
		}
	}
	for _, right := range schema.AllRights() {
		d := schema.Difference{
			Path: after.String() + ", " + string(right) + " share", Holder: after.String(),
			Before: shareOf(before, h.change.Before, right), After: shareOf(after, h.change.After, right),
		}
		// What else changed with a code is a change of its own.
		if d.Before != d.After && h.change.Action != planner.Move {
			change.Differences = append(change.Differences, d)
		}
	}
	if before != nil && change.Differences == nil {
		return nil
	}
	return &report.Event{At: h.At, Action: h.Action, Change: change}
}

// shareOf returns what a party owns of a right, or "" if that is nothing.
func shareOf(party *schema.Party, work *schema.Work, right schema.Right) string {
	if party == nil {
		return ""
	}
	var owned schema.Share
	for _, claim := range work.Claims().All() {
		if claim.Party == party {
			owned += claim.Owns.Of(right)
		}
	}
	if owned == 0 {
		return ""
	}
	return realFigure(work, owned.String())
}

// bareAnswers has, for each answer, one event without the registry's words.
type bareAnswers map[*report.Event]*report.Event

func (made bareAnswers) of(answer *report.Event) *report.Event {
	if made[answer] == nil {
		made[answer] = &report.Event{At: answer.At, Action: answer.Action, FormerCode: answer.FormerCode, Answer: answer.Answer}
	}
	return made[answer]
}
