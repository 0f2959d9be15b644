package audit

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/history/revision"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/schema"
)

// subject is what a trail is about. A label finds it, in the working tree or
// else as lately as history has it, and its identity follows it from there.
type subject struct {
	address     string
	kind, label string
	// code is the work's, once it is known, and codes are all that it is known to have had.
	code  string
	codes map[string]bool
	// isPresent means that the working tree has the work, which so has no later code.
	// missedLater means that one was found only after commits that may have had it.
	isPresent, missedLater bool
	// parties are the party's versions, newest first.
	parties []*schema.Party
	// works are the codes of those in which the party's part has changed.
	works map[string]bool
	// declared means that some version has the subject.
	declared bool
}

func newSubject(address string, current *schema.Catalog, events []Answer) *subject {
	s := &subject{address: address, codes: map[string]bool{}, works: map[string]bool{}}
	s.kind, s.label, _ = strings.Cut(address, ".")
	if address != "" && (!slices.Contains([]string{"work", "party", "merge", "decision", "provider"}, s.kind) || s.label == "") {
		s.kind, s.label, s.code = "work", "", address
		if w := current.WorkAnyCase(address); w != nil {
			s.code = w.Code
		}
	}
	s.follow(current)
	for _, event := range slices.Backward(events) {
		if s.kind == "work" && s.code == "" && event.Address == address && len(event.Codes) == 1 {
			s.code = event.Codes[0]
		}
	}
	if s.code != "" {
		s.followMoves(current, events)
	}
	return s
}

// follow looks for the subject in a version older than those seen so far.
func (s *subject) follow(c *schema.Catalog) {
	switch s.kind {
	case "work":
		if w := c.WorkLabelled(s.label); w != nil && s.code == "" {
			s.code = w.Code
			s.addCodes(w.Code)
		}
		s.declared = s.declared || c.Work(s.code) != nil
	case "party":
		if p := s.partyIn(c); p != nil {
			s.declared = true
			if !s.isParty(p) {
				s.parties = append(s.parties, p)
			}
		}
	case "merge":
		s.declared = s.declared || slices.ContainsFunc(c.Merges, func(m *schema.Merge) bool { return m.Label == s.label })
	}
}

func (s *subject) partyIn(c *schema.Catalog) *schema.Party {
	for _, known := range slices.Backward(s.parties) {
		if p := revision.MatchParties(c.Parties, []*schema.Party{known})[known]; p != nil {
			return p
		}
	}
	if i := slices.IndexFunc(c.Parties, func(p *schema.Party) bool { return p.Label == s.label }); i >= 0 && len(s.parties) == 0 {
		return c.Parties[i]
	}
	return nil
}

func (s *subject) isParty(p *schema.Party) bool {
	return p != nil && slices.ContainsFunc(s.parties, func(known *schema.Party) bool {
		return known.Label == p.Label && known.IPI == p.IPI && known.Code == p.Code && known.String() == p.String()
	})
}

// choose returns the changes of one commit that concern the subject.
func (s *subject) choose(after *revision.Version, changes []*revision.Change) (chosen []*revision.Change) {
	own := &revision.Change{Change: planner.Change{Address: s.address, Code: s.code}}
	if s.address == "" && after.HidesAny() || after.Hides(own) {
		chosen = append(chosen, unreadable(after))
	}
	for _, c := range changes {
		s.passMove(c)
		switch {
		case s.address == "",
			s.kind == "work" && slices.ContainsFunc(c.Codes, func(code string) bool { return s.codes[code] }),
			s.kind == "party" && (s.isParty(c.PartyBefore) || s.isParty(c.PartyAfter)),
			s.kind != "work" && s.kind != "party" && c.Address == s.address:
			chosen = append(chosen, c)
		case s.kind == "party":
			if part := s.partIn(c); part != nil {
				chosen, s.works[c.Code] = append(chosen, part), true
			}
		}
	}
	return chosen
}

// partIn narrows a work's change to what it does to the party, or returns nil.
func (s *subject) partIn(c *revision.Change) *revision.Change {
	var names []string
	for _, w := range []*schema.Work{c.Before, c.After} {
		if w == nil {
			continue
		}
		for _, p := range w.Parties() {
			if s.isParty(p) {
				names = append(names, p.String())
			}
		}
	}
	if len(names) == 0 {
		return nil
	}
	if c.After == nil {
		return c
	}
	part := *c
	part.View, part.Differences = nil, slices.DeleteFunc(slices.Clone(Differences(c)), func(d schema.Difference) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return tellsOf(d, name) })
	})
	if len(part.Differences) == 0 {
		return nil
	}
	return &part
}

// tellsOf reports whether a difference is in a party's details, in its credit,
// in who collects for it, or in whom it publishes.
func tellsOf(d schema.Difference, name string) bool {
	_, credit, _ := strings.Cut(d.Path, " ")
	rest, named := strings.CutPrefix(credit, name)
	return d.Party == name || named && (rest == "" || strings.HasPrefix(rest, ", ") || strings.HasPrefix(rest, " for ") || strings.HasPrefix(rest, " collects")) ||
		strings.Contains(d.Path, " for "+name+" in ") || strings.Contains(d.Path+", ", " for "+name+", ") ||
		strings.HasSuffix(d.Path, ", published by") && d.Before+d.After == name ||
		strings.HasSuffix(d.Path, ", agreement with "+name) || strings.HasSuffix(d.Path, ", acquired from") && (d.Before == name || d.After == name)
}

// Differences returns the fields that a change alters: for a new work, all.
func Differences(c *revision.Change) []schema.Difference {
	if c.View != nil {
		return c.Diff()
	}
	return c.Differences
}

// concerns reports whether an event that belongs to no change is the subject's,
// and leaves in it only the subject's works.
func (s *subject) concerns(event *Answer) bool {
	switch s.kind {
	case "":
		return true
	case "work", "party":
		event.Codes = slices.DeleteFunc(slices.Clone(event.Codes), func(code string) bool { return !s.codes[code] && !s.works[code] })
		// An apply of a commit that carried none of the party's changes is not its affair.
		return len(event.Codes) > 0 && (s.kind == "work" || event.Run.Dirty || !sends(*event))
	case "provider":
		return false
	}
	return event.Address == s.address
}

// unknown is the error for a subject with no entries, if nothing declares it.
func (s *subject) unknown(current *schema.Catalog) error {
	if s.address == "" || s.declared {
		return nil
	}
	var addresses []string
	for _, w := range current.Works {
		addresses = append(addresses, w.Address())
	}
	for _, p := range current.Parties {
		addresses = append(addresses, p.Address())
	}
	return fmt.Errorf("nothing in the catalogue or its history has the address or work code %q.%s", s.address, suggest.Sentence(s.address, addresses))
}
