package audit

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
)

// join gives changes the events that answer them.
type join struct {
	history   *history
	providers []planner.Provider
	// bySubject holds the changes to each work, merge or decision, newest first.
	bySubject map[string][]*Entry
	// byDuplicate holds the merges and demerges of each work, newest first. Those
	// of a duplicate that is named by its ISWC are under the block's address.
	byDuplicate map[string][]*Entry
}

func newJoin(h *history, providers []planner.Provider, changes []*Entry) *join {
	j := &join{history: h, providers: providers, bySubject: map[string][]*Entry{}, byDuplicate: map[string][]*Entry{}}
	for _, e := range changes {
		e.providers = slices.DeleteFunc(slices.Clone(e.providers), func(provider string) bool { return !j.reaches(e.Change, provider) })
		j.bySubject[subjectOf(e.Change)] = append(j.bySubject[subjectOf(e.Change)], e)
		for _, duplicate := range e.Change.Duplicates {
			if key := cmp.Or(duplicate.Code, e.Change.Address); !slices.Contains(j.byDuplicate[key], e) {
				j.byDuplicate[key] = append(j.byDuplicate[key], e)
			}
		}
	}
	return j
}

// provider returns nil for one that the catalogue no longer has.
func (j *join) provider(name string) planner.Provider {
	for _, p := range j.providers {
		if p.Registry().Scope.Provider == name {
			return p
		}
	}
	return nil
}

func forDatabase(address string) bool {
	return strings.HasPrefix(address, "merge.") || strings.HasPrefix(address, "decision.")
}

// reaches reports whether a provider is sent anything that a change alters.
func (j *join) reaches(c *revision.Change, name string) bool {
	provider := j.provider(name)
	if forDatabase(c.Address) {
		_, inbox := provider.(planner.Inbox)
		return !inbox && c.Action != planner.Forget
	}
	was, is := c.Before != nil && c.Before.RegistersWith(name), c.After != nil && c.After.RegistersWith(name)
	switch {
	case c.Removals != nil:
		return slices.ContainsFunc(c.Removals, func(r *schema.Removal) bool { return r.AppliesTo(name) })
	case c.DropsRemoval:
		return false
	case !is:
		// Only a removed block withdraws a work, and that is a change of its own.
		return false
	case !was || provider == nil:
		return true
	}
	return len(schema.Diff(provider.View(c.Before), provider.View(c.After))) > 0
}

// sends tells the events of an apply from what was learnt afterwards.
func sends(event Answer) bool {
	return !slices.Contains([]string{"status", "ack", "drift", "step", "done"}, event.Action)
}

// takesAway reports whether an action undoes a registration or a merge.
func takesAway(action planner.Action) bool {
	return slices.Contains([]planner.Action{planner.Delete, planner.Forget, planner.Manual, planner.Demerge}, action)
}

// attach gives an event to the changes that it answers. It returns what is left
// of the event, and whether anything is.
func (j *join) attach(event Answer) (Answer, bool) {
	switch {
	case event.Run.Dirty || !sends(event):
		// What a dirty tree sent may be in no commit at all.
		return event, true
	case strings.HasPrefix(event.Address, "merge."):
		return event, !j.answerLinks(event)
	case forDatabase(event.Address):
		return event, !j.answer(j.bySubject[event.Address], event, anyAnswer)
	}
	var left []string
	for i, code := range event.Codes {
		part := event
		if part.Codes = event.Codes[i : i+1]; !j.answer(j.bySubject[code], part, anyAnswer) {
			left = append(left, code)
		}
	}
	answeredAll := len(left) == 0 && len(event.Codes) > 0
	event.Codes = left
	return event, !answeredAll
}

// answerLinks goes by the works' codes, because state keeps the address that a
// block had when it was applied, and because each duplicate is demerged by a
// request of its own.
func (j *join) answerLinks(event Answer) (answered bool) {
	codes := event.Codes
	if event.Action == string(planner.Demerge) {
		codes = codes[:min(len(codes), 1)] // The other is the preferred work's.
	}
	for _, code := range codes {
		answered = j.answer(j.byDuplicate[code], event, func(a Answer) bool { return slices.Contains(a.Codes, code) }) || answered
	}
	return j.answer(j.byDuplicate[event.Address], event, func(a Answer) bool { return a.Action == event.Action && slices.Equal(a.Codes, event.Codes) }) || answered
}

func anyAnswer(Answer) bool { return true }

// answer gives an event to the changes of one subject that its commit contains:
// to the latest unless the same scope has accepted that, and to each earlier
// one that the provider has never accepted. Only relevant answers count.
func (j *join) answer(changes []*Entry, event Answer, relevant func(Answer) bool) (answered bool) {
	provider, latest := event.Scope.Provider, true
	for _, e := range changes {
		if !slices.Contains(e.providers, provider) || !j.history.contains(event.Run.Commit, e.Commit.ID) ||
			takesAway(e.Change.Action) != takesAway(planner.Action(event.Action)) {
			continue
		}
		if !e.accepted(func(a Answer) bool {
			return relevant(a) && (a.Scope == event.Scope || !latest && a.Scope.Provider == provider)
		}) {
			event.Overtaken = answered
			if answered = true; !slices.ContainsFunc(e.Answers, event.same) {
				e.Answers = append(e.Answers, event)
			}
		}
		latest = false
	}
	return answered
}

// same reports whether two answers are one event.
func (a Answer) same(b Answer) bool {
	return a.Scope == b.Scope && a.At.Equal(b.At) && a.Answer == b.Answer && slices.Equal(a.Codes, b.Codes)
}

// accepted reports whether one of the selected answers is no failure.
func (e *Entry) accepted(selected func(Answer) bool) bool {
	return slices.ContainsFunc(e.Answers, func(a Answer) bool { return !a.Failed && selected(a) })
}
