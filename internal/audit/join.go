package audit

import (
	"slices"
	"strings"

	"cantus/internal/revision"
	"cantus/planner"
	"cantus/schema"
)

// join gives changes the events that answer them.
type join struct {
	history   *history
	providers []planner.Provider
	// bySubject holds the changes to each work, merge or decision, newest first.
	bySubject map[string][]*Entry
}

func newJoin(h *history, providers []planner.Provider, changes []*Entry) *join {
	j := &join{history: h, providers: providers, bySubject: map[string][]*Entry{}}
	for _, e := range changes {
		e.providers = slices.DeleteFunc(slices.Clone(e.providers), func(provider string) bool { return !j.reaches(e.Change, provider) })
		j.bySubject[subjectOf(e.Change)] = append(j.bySubject[subjectOf(e.Change)], e)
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
	return !slices.Contains([]string{"status", "ack", "drift"}, event.Action)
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
	case forDatabase(event.Address):
		return event, !j.answer(event.Address, event)
	}
	var left []string
	for i, code := range event.Codes {
		part := event
		if part.Codes = event.Codes[i : i+1]; !j.answer(code, part) {
			left = append(left, code)
		}
	}
	answeredAll := len(left) == 0 && len(event.Codes) > 0
	event.Codes = left
	return event, !answeredAll
}

// answer gives an event to the changes of one subject that its commit contains:
// to the latest unless the same scope has accepted that, and to each earlier
// one that the provider has never accepted.
func (j *join) answer(subject string, event Answer) (answered bool) {
	provider, latest := event.Scope.Provider, true
	for _, e := range j.bySubject[subject] {
		if !slices.Contains(e.providers, provider) || !j.history.contains(event.Run.Commit, e.Commit.ID) ||
			takesAway(e.Change.Action) != takesAway(planner.Action(event.Action)) {
			continue
		}
		if !e.accepted(func(a Answer) bool { return a.Scope == event.Scope || !latest && a.Scope.Provider == provider }) {
			event.Overtaken = answered
			e.Answers, answered = append(e.Answers, event), true
		}
		latest = false
	}
	return answered
}

// accepted reports whether one of the selected answers is no failure.
func (e *Entry) accepted(selected func(Answer) bool) bool {
	return slices.ContainsFunc(e.Answers, func(a Answer) bool { return !a.Failed && selected(a) })
}
