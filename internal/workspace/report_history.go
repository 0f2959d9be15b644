package workspace

import (
	"slices"
	"strings"

	"cantus/internal/history/audit"
	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/internal/render/report"
	"cantus/planner"
	"cantus/schema"
)

// happening is an event of a work, with the change that it tells of, if any.
type happening struct {
	*report.Event
	change *revision.Change
}

// histories has what happened to each work, newest first, by the code that it has now.
type histories map[string][]happening

// historiesOf deals out the trail of the whole catalogue to some of its works. A
// trail for each would read git's history once a work.
func historiesOf(c *schema.Catalog, rows []planner.StandingRow, entries []*audit.Entry) histories {
	all := make(histories, len(rows))
	for _, row := range rows {
		all[row.Code] = nil
	}
	entries = newestFirst(entries)
	present := retiredCodes(c, entries)
	answers := answerEvents{}
	for _, entry := range entries {
		present.pass(entry)
		for _, answer := range slices.Backward(entry.Answers) {
			// The later change that overtook this one has the same answer.
			if !answer.Overtaken {
				all.addAnswer(answers.event(answer), answer.Codes, present)
			}
		}
		if entry.Change != nil {
			change := happening{changeEvent(entry), entry.Change}
			for _, code := range entry.Change.Codes {
				all.add(present.of(code), change)
			}
		}
	}
	for code, happenings := range all {
		// A commit's time is in whole seconds, and within one the trail knows the order.
		slices.SortStableFunc(happenings, func(x, y happening) int { return int(y.At.Unix() - x.At.Unix()) })
		all[code] = slices.CompactFunc(happenings, func(x, y happening) bool { return x.Event == y.Event })
	}
	return all
}

func (all histories) add(code string, h happening) {
	if later, listed := all[code]; listed {
		all[code] = append(later, h)
	}
}

// addAnswer says so if an answer is only about a work's old code. Otherwise the
// withdrawal of that code would read as the work's.
func (all histories) addAnswer(event *report.Event, codes []string, present presentCodes) {
	for _, code := range codes {
		switch now := present.of(code); {
		case now == code:
			all.add(code, happening{Event: event})
		case !slices.Contains(codes, now):
			under := *event
			under.FormerCode = code
			all.add(now, happening{Event: &under})
		}
	}
}

// newestFirst reverses the changes of each commit, which the trail has in the order in
// which they take effect: a work is added before it is merged.
func newestFirst(entries []*audit.Entry) []*audit.Entry {
	entries = slices.Clone(entries)
	for start, end := 0, 0; start < len(entries); start = end {
		end = start + 1
		for end < len(entries) && entries[start].Commit != nil && entries[end].Commit == entries[start].Commit {
			end++
		}
		slices.Reverse(entries[start:end])
	}
	return entries
}

func (all histories) events() map[string][]*report.Event {
	events := make(map[string][]*report.Event, len(all))
	for code, happenings := range all {
		for _, h := range happenings {
			events[code] = append(events[code], h.Event)
		}
	}
	return events
}

func changeEvent(entry *audit.Entry) *report.Event {
	name, _, _ := strings.Cut(entry.Commit.Author, " <")
	change := &report.Change{Commit: git.Short(entry.Commit.ID), Author: name, Subject: entry.Commit.Subject, Differences: realDifferences(entry.Change)}
	return &report.Event{At: entry.Commit.Authored, Action: string(entry.Change.Action), Text: entry.Change.Note, Change: change}
}

// shareNotKnown takes the place of a figure that is only a placeholder.
const shareNotKnown = "share not known"

// realDifferences returns a change's differences without the figures of placeholder shares.
func realDifferences(c *revision.Change) (differences []schema.Difference) {
	for _, d := range c.Differences {
		// A sub-publisher's credit is "for" its publisher, and has figures too.
		if d.Holder != "" || strings.Contains(d.Path, " for ") {
			d.Before = realFigure(c.Before, d.Before)
			d.After = realFigure(c.After, d.After)
		}
		if d.Before != d.After {
			differences = append(differences, d)
		}
	}
	return differences
}

func realFigure(work *schema.Work, figure string) string {
	if figure != "" && work != nil && work.PlaceholderShares {
		return shareNotKnown
	}
	return figure
}

// answerEvents makes one event of an answer that the trail repeats for each work
// of a file, so that the page has it once.
type answerEvents map[answerKey]*report.Event

type answerKey struct {
	report.Answer
	at           int64
	action, text string
}

func (made answerEvents) event(a audit.Answer) *report.Event {
	answer := report.Answer{Scope: a.Scope, Simulated: a.IsSimulated(), Failed: a.Failed, Forgotten: a.Answer == planner.ForgetNote}
	key := answerKey{answer, a.At.UnixNano(), a.Action, a.Answer}
	if made[key] == nil {
		made[key] = &report.Event{At: a.At, Action: a.Action, Text: a.Answer, Answer: &key.Answer}
	}
	return made[key]
}
