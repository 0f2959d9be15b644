package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"cantus/planner"
)

// fateWords are the fates from the best to the worst, as a tally words them. What
// blocks a change comes after being blocked, so that a work is counted by the cause.
var fateWords = []struct {
	fate planner.Fate
	word string
}{
	{planner.Applied, "applied"},
	{planner.Stopped, "left for the next apply"},
	{planner.Blocked, "blocked"},
	{planner.Unconfirmed, "not yet confirmed"},
	{planner.Rejected, "rejected"},
}

// OutcomeTally counts works by what became of them: "2 works applied, 1 work
// rejected". A work counts once, by the worst of its fates at the registries.
func OutcomeTally(outcomes []*planner.Outcome) string {
	worst := map[string]planner.Fate{}
	applied := map[string]bool{}
	for _, step := range fateWords {
		for _, o := range outcomes {
			if o.Fate == step.fate {
				worst[subject(o.Change)] = o.Fate
				applied[subject(o.Change)] = applied[subject(o.Change)] || o.Fate == planner.Applied
			}
		}
	}
	var parts []string
	for _, step := range fateWords {
		var all, inPart []*planner.Change
		for _, o := range outcomes {
			if worst[subject(o.Change)] != step.fate {
				continue
			}
			all = append(all, o.Change)
			if step.fate != planner.Applied && applied[subject(o.Change)] {
				inPart = append(inPart, o.Change)
			}
		}
		switch text := subjectsOf(all).String() + " " + step.word; {
		case len(inPart) > 0:
			parts = append(parts, fmt.Sprintf("%s (%s applied in part)", text, number(len(subjectsOf(inPart).seen))))
		case len(all) > 0 || step.fate == planner.Applied:
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ", ")
}

// OutcomesText writes what became of one registry's changes, but for those that
// the apply did not reach. It reports whether it has left out the names of some works.
func OutcomesText(w io.Writer, heading string, outcomes []*planner.Outcome, style Style) (abridged bool) {
	outcomes = slices.DeleteFunc(slices.Clone(outcomes), func(o *planner.Outcome) bool { return o.Fate == planner.Stopped })
	if len(outcomes) == 0 {
		return false
	}
	p := newPrinter(w, style)
	p.line()
	p.line(p.Bold(Clean(heading)))
	if style.folds(len(outcomes)) {
		abridged = p.outcomeGroups(outcomes)
	} else {
		for _, o := range outcomes {
			p.outcome(o)
		}
	}
	_ = p.Flush() // All is recorded, and `cantus log` can show it again.
	return abridged
}

func (p printer) outcome(o *planner.Outcome) {
	p.outcomeLine(o, o.Change.Address, answerOf(o))
}

func (p printer) outcomeLine(o *planner.Outcome, what, answer string) {
	line := Clean(fmt.Sprintf("%s %s: %s", o.Change.Action, what, answer))
	switch o.Fate {
	case planner.Rejected:
		line = p.Red(line)
	case planner.Blocked, planner.Unconfirmed:
		line = p.Yellow(line)
	default:
	}
	p.line(itemIndent, line)
}

func answerOf(o *planner.Outcome) string {
	switch o.Fate {
	case planner.Rejected:
		return fmt.Sprintf("rejected, %s", o.Rejection)
	case planner.Blocked:
		return "not sent, because " + o.Answer
	default:
		return o.Answer
	}
}

// sharedAnswer is the answer without the ISWC or the codes, which is all that
// tells one work's from another's.
func sharedAnswer(o *planner.Outcome) string {
	if o.Fate != planner.Applied {
		return answerOf(o)
	}
	answer := strings.TrimSuffix(o.Answer, " as "+string(o.ISWC))
	return withoutISWC(withoutCodes(answer, o.Change))
}

// outcomeGroups gives each answer once. It names every work that was not applied,
// or whose change is one that a reader must not miss.
func (p printer) outcomeGroups(outcomes []*planner.Outcome) (abridged bool) {
	type key struct {
		action planner.Action
		fate   planner.Fate
		answer string
		named  bool
	}
	isNamed := func(o *planner.Outcome) bool { return o.Fate != planner.Applied || mustName(o.Change) }
	for _, group := range groupBy(outcomes, func(o *planner.Outcome) key {
		return key{o.Change.Action, o.Fate, sharedAnswer(o), isNamed(o)}
	}) {
		first := group[0]
		named := isNamed(first)
		if len(group) < minAlike && (named || p.Detail != Summary) {
			for _, o := range group {
				p.outcome(o)
			}
			continue
		}
		changes := make([]*planner.Change, len(group))
		for i, o := range group {
			changes[i] = o.Change
		}
		answer := answerOf(first)
		if slices.ContainsFunc(group, func(o *planner.Outcome) bool { return answerOf(o) != answer }) {
			answer = sharedAnswer(first)
		}
		p.outcomeLine(first, subjectsOf(changes).String(), answer)
		p.names(detailIndent, changes, named)
		abridged = abridged || !named
	}
	return abridged
}
