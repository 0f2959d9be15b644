package audit

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
)

// join gives changes the events that answer them.
type join struct {
	history   *history
	providers []planner.Provider
	// bySubject holds the changes to each work, merge or decision, newest first. A work
	// is under its latest code.
	bySubject map[string][]*Entry
	// byCode holds each change under its own code and every later one, since an apply
	// may carry it under any. movesFrom holds the moves by their old codes.
	byCode, movesFrom map[string][]*Entry
	// byDuplicate holds the merges and demerges of each work, newest first. Those
	// of a duplicate that is named by its ISWC are under the block's address.
	byDuplicate map[string][]*Entry
}

func newJoin(h *history, providers []planner.Provider, changes []*Entry) *join {
	j := &join{history: h, providers: providers, bySubject: map[string][]*Entry{}, byDuplicate: map[string][]*Entry{}}
	j.byCode = map[string][]*Entry{}
	j.movesFrom = map[string][]*Entry{}
	moved := lineage{}
	for _, e := range changes {
		e.providers = slices.DeleteFunc(slices.Clone(e.providers), func(provider string) bool { return !j.reaches(e.Change, provider) })
		codes := moved.pass(e.Change)
		j.bySubject[codes[0]] = append(j.bySubject[codes[0]], e)
		for _, code := range lists.Distinct(codes) {
			j.byCode[code] = append(j.byCode[code], e)
		}
		if from := e.Change.FormerCode(); from != "" {
			j.movesFrom[from] = append(j.movesFrom[from], e)
		}
		for _, duplicate := range e.Change.Duplicates {
			for _, key := range append(slices.Clip(moved[duplicate.Code]), cmp.Or(duplicate.Code, e.Change.Address)) {
				j.byDuplicate[key] = lists.AppendNew(j.byDuplicate[key], e)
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
	case !was || provider == nil || c.Action == planner.Move:
		return true
	}
	return len(schema.Diff(provider.View(c.Before), provider.View(c.After))) > 0
}

// sends tells the events of an apply from what was learnt afterwards.
func sends(event Answer) bool {
	return !slices.Contains([]string{"status", "ack", "drift", "step", "done", "relink"}, event.Action)
}

// takesAway reports whether an action undoes a registration or a merge.
func takesAway(action planner.Action) bool {
	return slices.Contains([]planner.Action{planner.Delete, planner.Forget, planner.Manual, planner.Demerge}, action)
}

// attach gives an event to the changes that it answers. It returns what is left
// of the event, and whether anything is.
func (j *join) attach(event Answer) (Answer, bool) {
	switch {
	case !sends(event):
		return event, true
	case event.Run.Dirty:
		// What a dirty tree sent may be in no commit at all.
		j.noteUncommitted(event)
		return event, true
	case strings.HasPrefix(event.Address, "merge."):
		return event, !j.answerLinks(event)
	case forDatabase(event.Address):
		return event, !j.answer(j.bySubject[event.Address], event, anyAnswer)
	case j.answerMove(event):
		return event, false
	case isMove(event):
		return event, true
	}
	var left []string
	for i, code := range event.Codes {
		part := event
		if part.Codes = event.Codes[i : i+1]; !j.answer(j.byCode[code], part, anyAnswer) {
			left = append(left, code)
		}
	}
	answeredAll := len(left) == 0 && len(event.Codes) > 0
	event.Codes = left
	return event, !answeredAll
}

// noteUncommitted marks the changes that were committed straight after an apply
// of uncommitted changes to the same works, so that no later apply is said to
// have been the first to carry them.
func (j *join) noteUncommitted(event Answer) {
	for _, code := range event.Codes {
		for _, e := range j.byCode[code] {
			if !event.Failed && slices.Contains(e.Commit.Parents, event.Run.Commit) {
				e.sentUncommitted = append(e.sentUncommitted, event.Scope.Provider)
			}
		}
	}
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
	overtaken := false
	for _, e := range changes {
		if !slices.Contains(e.providers, provider) || !j.history.contains(event.Run.Commit, e.Commit.ID) ||
			takesAway(e.Change.Action) != takesAway(planner.Action(event.Action)) {
			continue
		}
		if !latest && slices.Contains(e.sentUncommitted, provider) {
			continue
		}
		if !e.accepted(func(a Answer) bool {
			return relevant(a) && (a.Scope == event.Scope || !latest && a.Scope.Provider == provider)
		}) {
			event.Overtaken = overtaken
			overtaken = overtaken || e.Change.Action != planner.Move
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
