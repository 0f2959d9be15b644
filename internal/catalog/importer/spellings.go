package importer

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/match"
	"cantus/schema"
)

// maxSpellings is more ways than any one party is spelt.
const maxSpellings = 32

// spellings finds the parties that the files spell in different ways. "ADA ROY" in
// one download and "ROY, ADA MAE" in another are one person if they have one IPI
// number, or stand for each other in one work. That then holds in all their works.
type spellings struct {
	// classes holds, for each spelling, all that it has been linked with.
	classes map[*schema.Party]*[]*schema.Party
	linked  map[[2]*schema.Party]bool
	// mentions has each spelling of the input once, in order.
	mentions []mention
	// given holds the name that a file gave, and inEvidence whether only downloads did.
	given      map[*schema.Party]schema.Name
	inEvidence map[*schema.Party]bool
	// guessed holds the spellings, and then the parties, whose names could be divided elsewhere.
	guessed map[*schema.Party]bool
	// confirmed holds the declared parties whose names were a guess until this import.
	confirmed map[*schema.Party]bool
}

// unifySpellings gives each party of the downloads its best name and its IPI number,
// from whichever file or block has them, so that the party matcher finds one party.
func (im *importer) unifySpellings(groups []*workGroup) *spellings {
	s := &spellings{
		classes: map[*schema.Party]*[]*schema.Party{}, linked: map[[2]*schema.Party]bool{}, given: map[*schema.Party]schema.Name{},
		inEvidence: map[*schema.Party]bool{}, guessed: map[*schema.Party]bool{}, confirmed: map[*schema.Party]bool{},
	}
	for _, g := range groups {
		s.noteGroup(g)
	}
	owners := make(map[schema.IPI]*schema.Party)
	for _, p := range im.Catalog.Parties {
		owners[p.IPI] = p
	}
	for _, m := range s.mentions {
		if m.IPI != "" {
			owners[m.IPI] = cmp.Or(owners[m.IPI], m.Party)
			s.link(owners[m.IPI], m.Party)
		}
	}
	for _, m := range s.mentions {
		if class := s.classes[m.Party]; class != nil {
			s.unify(*class, owners)
			*class = nil
		}
	}
	return s
}

func (s *spellings) noteGroup(g *workGroup) {
	var accounts []*schema.Work
	if g.declared != nil {
		accounts = append(accounts, g.declared)
	}
	for _, input := range g.inputs {
		if input.Fault != "" || input.repeats != "" || input.Carries.Registry {
			continue
		}
		for _, m := range mentionsOf(input.Work) {
			if _, seen := s.given[m.Party]; !seen {
				s.given[m.Party] = schema.Name{First: m.FirstName, Last: m.LastName}
				s.inEvidence[m.Party] = true
				s.mentions = append(s.mentions, m)
			}
			if !input.isEvidence {
				delete(s.inEvidence, m.Party)
			}
		}
		for _, p := range input.GuessedNames {
			s.guessed[p] = true
		}
		if input.isEvidence {
			for _, earlier := range accounts[:min(len(accounts), maxSpellings)] {
				for _, pair := range pairParties(earlier, input.Work) {
					if pair.verdict == match.Same {
						s.link(pair.ours, pair.theirs.Party)
					}
				}
			}
		}
		accounts = append(accounts, input.Work)
	}
}

// link puts two spellings into one class, unless nothing but a number is alike, as
// when a spreadsheet has filled a column downwards.
func (s *spellings) link(a, b *schema.Party) {
	if a == b || s.linked[[2]*schema.Party{a, b}] {
		return
	}
	s.linked[[2]*schema.Party{a, b}] = true
	if (a.Name == "") != (b.Name == "") || compareNamesAlone(a, b) == match.None {
		return
	}
	into := cmp.Or(s.classes[a], &[]*schema.Party{a})
	other := cmp.Or(s.classes[b], &[]*schema.Party{b})
	if into == other {
		return
	}
	if len(*into) < len(*other) {
		into, other = other, into
	}
	s.classes[(*into)[0]] = into
	for _, p := range *other {
		s.classes[p] = into
	}
	*into = append(*into, *other...)
}

func compareNamesAlone(a, b *schema.Party) match.Verdict {
	name := func(p *schema.Party) *schema.Party {
		return &schema.Party{Name: p.Name, FirstName: p.FirstName, LastName: p.LastName}
	}
	return match.Parties(name(a), name(b))
}

// unify leaves a class as it is unless every two in it are the same party. One
// download's JOHN SMITH may well be two people in another.
func (s *spellings) unify(class []*schema.Party, owners map[schema.IPI]*schema.Party) {
	if len(class) == 0 || len(class) > maxSpellings {
		return
	}
	var ipi schema.IPI
	for i, a := range class {
		ipi = cmp.Or(ipi, a.IPI)
		for _, b := range class[:i] {
			if !isNew(a) && !isNew(b) || match.Parties(a, b) != match.Same {
				return
			}
		}
	}
	if ipi != "" && !slices.Contains(class, owners[ipi]) {
		return
	}
	rank := func(p *schema.Party) int {
		return rankBy(isNew(p), s.inEvidence[p], s.guessed[p], p.FullName() == strings.ToUpper(p.FullName()))
	}
	best := *slices.MinFunc(class, func(a, b *schema.Party) int {
		return cmp.Or(rank(a)-rank(b), len(b.FullName())-len(a.FullName()), cmp.Compare(a.FullName(), b.FullName()))
	})
	for _, p := range class {
		if s.inEvidence[p] {
			p.Name, p.FirstName, p.LastName = best.Name, best.FirstName, best.LastName
			p.IPI = ipi
		}
	}
}

// settleNames gives a party whose name was divided by a guess the name that some
// file divides for sure. The parties must have been matched.
func (im *importer) settleNames() {
	s := im.spellings
	partyOf := func(m mention) *schema.Party {
		if found := im.parties.matches[m]; m.writer && !m.Unknown && found != nil {
			return found.party
		}
		return nil
	}
	for _, m := range s.mentions {
		switch p := partyOf(m); {
		case p == nil:
		case !isNew(p):
			s.guessed[p] = im.commentAbove(p.Place).has(nameMark)
		case s.guessed[m.Party] && s.given[m.Party] == schema.Name{First: p.FirstName, Last: p.LastName}:
			s.guessed[p] = true
		}
	}
	for _, m := range s.mentions {
		p, name := partyOf(m), s.given[m.Party]
		if p == nil || !s.guessed[p] || s.guessed[m.Party] || compareNamesAlone(p, &schema.Party{FirstName: name.First, LastName: name.Last}) != match.Same {
			continue
		}
		im.parties.amend(p, func() { p.FirstName, p.LastName = name.First, name.Last })
		s.guessed[p] = false
		if !isNew(p) {
			s.confirmed[p] = true
		}
	}
}

// partyPair is a party of a work, and the one that stands for it in another account.
type partyPair struct {
	ours    *schema.Party
	theirs  mention
	verdict match.Verdict
}

// pairParties pairs the writers of two accounts of a work, and then their publishers.
func pairParties(ours, theirs *schema.Work) (pairs []partyPair) {
	for _, writer := range []bool{true, false} {
		known, others := knownParties(ours, writer), knownParties(theirs, writer)
		for i, found := range match.Pair(known, others) {
			if found.Verdict != match.None {
				pairs = append(pairs, partyPair{known[i], mention{others[found.Index], writer}, found.Verdict})
			}
		}
	}
	return pairs
}

// knownParties returns each writer once, or each publisher and member of a chain.
func knownParties(w *schema.Work, writer bool) (parties []*schema.Party) {
	for _, m := range mentionsOf(w) {
		if m.writer == writer && !m.Unknown && !slices.Contains(parties, m.Party) {
			parties = append(parties, m.Party)
		}
	}
	return parties
}
