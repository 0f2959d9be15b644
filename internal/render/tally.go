package render

import (
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/planner"
)

// subjects counts the works and other blocks that some changes concern. A work
// that goes to three registries has three changes, and counts once.
type subjects struct {
	// nouns has "work" first, and the other kinds of block as they were met.
	nouns  []string
	counts map[string]int
	seen   map[string]bool
}

func subjectsOf(changes []*planner.Change) *subjects {
	s := &subjects{nouns: []string{"work"}, counts: map[string]int{}, seen: map[string]bool{}}
	for _, c := range changes {
		if s.seen[subject(c)] {
			continue
		}
		s.seen[subject(c)] = true
		noun := nounOf(c)
		s.counts[noun]++
		if !slices.Contains(s.nouns, noun) {
			s.nouns = append(s.nouns, noun)
		}
	}
	return s
}

func (s *subjects) works() int { return s.counts["work"] }

// blockNouns are the blocks other than works that a change may concern.
var blockNouns = []string{"merge", "decision", "party", "provider", "split", "deal"}

// nounOf is what a change concerns. It is a word of our own, whatever a plan file says.
func nounOf(c *planner.Change) string {
	if concernsWork(c) {
		return "work"
	}
	if noun, _, _ := strings.Cut(c.Address, "."); slices.Contains(blockNouns, noun) {
		return noun
	}
	return "block"
}

// String is a phrase such as "796 works and 1 merge".
func (s *subjects) String() string {
	var parts []string
	for _, noun := range s.nouns {
		if n := s.counts[noun]; n > 0 {
			parts = append(parts, Count(n, noun))
		}
	}
	if parts == nil {
		return Count(0, "work")
	}
	return lists.InWords(parts)
}

func byAction(changes []*planner.Change) map[planner.Action][]*planner.Change {
	found := map[planner.Action][]*planner.Change{}
	for _, c := range changes {
		found[c.Action] = append(found[c.Action], c)
	}
	return found
}

// tally counts works by action: "2 works to create, 1 work to update". If a work
// has one action at one registry and another at the next, it also gives the total.
func tally(changes []*planner.Change) string {
	var parts []string
	counted := 0
	actions := byAction(changes)
	for _, mark := range actionMarks {
		if some := actions[mark.action]; len(some) > 0 {
			s := subjectsOf(some)
			parts = append(parts, s.String()+" "+mark.tally)
			counted += s.works()
		}
	}
	text := strings.Join(parts, ", ")
	if works := subjectsOf(changes).works(); works < counted {
		text += " (" + Count(works, "work") + " in all)"
	}
	return text
}
