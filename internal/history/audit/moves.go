package audit

import (
	"slices"

	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/schema"
)

// addCodes has the subject take in other codes of its work.
func (s *subject) addCodes(codes ...string) {
	for _, code := range codes {
		s.codes[code] = true
	}
}

// followMoves finds the work's other codes in the working tree and in the events of
// moves, whose codes are the new one and the old. Those in commits are found on the way.
func (s *subject) followMoves(current *schema.Catalog, events []Answer) {
	if w := current.MovedWork(s.code); w != nil {
		s.code = w.Code
	}
	s.addCodes(s.code)
	s.addCodes(current.FormerCodes(s.code)...)
	// An old code that another work has taken names that work.
	s.isPresent = current.Work(s.code) != nil
	for _, event := range events {
		if isMove(event) && !s.isPresent && s.codes[event.Codes[1]] {
			s.addCodes(event.Codes[0])
		}
	}
	for _, event := range slices.Backward(events) {
		if isMove(event) && s.codes[event.Codes[0]] && current.Work(event.Codes[1]) == nil {
			s.addCodes(event.Codes[1])
		}
	}
}

func isMove(event Answer) bool { return event.Action == string(planner.Move) && len(event.Codes) == 2 }

// passMove follows the subject through a commit's change, if that moves it.
func (s *subject) passMove(c *revision.Change) {
	from := c.FormerCode()
	switch {
	case s.kind != "work" || from == "":
	case s.codes[c.Code]:
		s.addCodes(from)
	case s.codes[from] && !s.isPresent:
		s.addCodes(c.Code)
		s.missedLater = true
	}
}

// lineage follows works back through their moves. It holds, for a code, the later codes
// of the work that had it, the latest first.
type lineage map[string][]string

// pass takes in a change that is older than all so far. It returns its work's codes from then on.
func (l lineage) pass(c *revision.Change) []string {
	subject := subjectOf(c)
	codes := append(slices.Clip(l[subject]), subject)
	if from := c.FormerCode(); from != "" {
		l[from] = codes
	}
	return codes
}

// answerMove gives the event of a move, or of the withdrawal of an old code, to the latest
// move that it may be about. Either may fail and be tried again.
func (j *join) answerMove(event Answer) bool {
	if len(event.Codes) == 0 || !isMove(event) && !takesAway(planner.Action(event.Action)) {
		return false
	}
	for _, e := range j.movesFrom[event.Codes[len(event.Codes)-1]] {
		if slices.Contains(e.providers, event.Scope.Provider) && j.history.contains(event.Run.Commit, e.Commit.ID) {
			e.Answers = append(e.Answers, event)
			return true
		}
	}
	return false
}

// hasMoved reports whether a registry has got as far as a move: it has the work, under
// some later code, and no longer has the old one.
func (r registry) hasMoved(e *Entry, code string) bool {
	from, present := e.Change.FormerCode(), r.head.version()
	if r.ledger.Has(from) && present.Work(from) == nil {
		return false
	}
	return r.ledger.Has(code) || r.ledger.Has(e.Change.Code) || present.Work(code) == nil
}
