package compare

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/internal/catalog/match"
	"cantus/internal/generic/lists"
	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// pairing is the comparison of one entry with its declared work.
type pairing struct {
	*entry
	// area is the countries of which the file says who collects.
	area schema.Countries
	// owned and collected are the rights whose shares both sides know.
	owned, collected []schema.Right
	// ownedHere are those of which the catalogue says who owns them.
	ownedHere []schema.Right

	found   []Finding
	omitted []string
	// societies are findings that stand only if the file never gives the party the
	// society that it is declared with. confirmed are the parties for which it does.
	societies []societyFinding
	confirmed []*schema.Party
}

type societyFinding struct {
	Finding
	party *schema.Party
}

// differences compares each entry that is surely a declared work with that work.
func (c *comparison) differences() (found []Finding) {
	hasISWCs := slices.ContainsFunc(c.entries, func(e *entry) bool { return e.Work.ISWC != "" }) || c.result.Society != ""
	if !hasISWCs {
		c.omit(omitISWCs)
	}
	var pairings []pairing
	for _, e := range c.entries {
		if e.declared != nil && e.Fault == "" {
			pairings = append(pairings, pairing{entry: e, area: c.collectionAreas[e.Carries]})
		}
	}
	c.result.Compared = len(pairings)
	parallel.Each(len(pairings), func(i int) {
		pairings[i].compareTitles()
		pairings[i].compareParties()
	})
	confirmed := make(map[*schema.Party]bool)
	for i := range pairings {
		for _, party := range pairings[i].confirmed {
			confirmed[party] = true
		}
	}
	for i := range pairings {
		p := &pairings[i]
		if hasISWCs {
			p.compareISWCs(c.ours.RehearsedISWC)
		}
		p.mentionWarnings()
		found = append(found, p.found...)
		// A writer who has changed societies stays with the old one in old works, and
		// the catalogue has room for only one.
		for _, f := range p.societies {
			if !confirmed[f.party] {
				found = append(found, f.Finding)
			}
		}
		c.countOmissions(p)
	}
	return found
}

func (c *comparison) countOmissions(p *pairing) {
	// Not to know what a difference costs hides none.
	if slices.ContainsFunc(p.omitted, func(text string) bool { return text != omitNoControl }) {
		c.result.InPart++
	}
	omissions := c.result.Omissions
	for _, text := range p.omitted {
		i := slices.IndexFunc(omissions, func(o Omission) bool { return o.Text == text })
		if i < 0 {
			i = len(omissions)
			omissions = append(omissions, Omission{Text: text})
		}
		omissions[i].Works++
		omissions[i].Addresses = append(omissions[i].Addresses, p.declared.Address())
	}
	c.result.Omissions = omissions
}

// mentionWarnings adds to each difference what was wrong on reading the entry, since
// a cell that was left out looks like a value that the society lacks.
func (p *pairing) mentionWarnings() {
	warnings := p.Warnings
	if p.Refused && len(warnings) > 0 {
		// The first only repeats the refusal.
		warnings = warnings[1:]
	}
	if len(warnings) == 0 {
		return
	}
	p.omit(omitWarned)
	for i := range p.found {
		p.found[i].Detail += " (on reading: " + warnings[0].Particulars() + ")"
	}
}

func (p *pairing) omit(text string) { p.omitted = lists.AppendNew(p.omitted, text) }

// differs returns the finding that a value is not the same on both sides.
func (p *pairing) differs(kind Kind, field, ours, theirs string) Finding {
	f := p.finding(kind, fmt.Sprintf("the %s is %s there, and %s here", field, cmp.Or(theirs, "missing"), cmp.Or(ours, "missing")))
	f.Field, f.Ours, f.Theirs = field, ours, theirs
	return f
}

func (p *pairing) compareISWCs(rehearsed func(*schema.Work) schema.ISWC) {
	ours, theirs := p.declared.ISWC, p.Work.ISWC
	switch {
	case ours == theirs:
	case theirs != "" && rehearsed != nil && rehearsed(p.declared) == theirs:
	default:
		p.found = append(p.found, p.differs(ISWC, "ISWC", string(ours), string(theirs)))
	}
}

// compareTitles accepts any title by which the work is declared, and what is left
// of one in a narrow column.
func (p *pairing) compareTitles() {
	theirs := p.Work.Title
	isTheirs := func(title string) bool { return match.SameTitle(title, theirs) || match.IsCut(theirs, title) }
	isAlternate := func(t schema.AlternateTitle) bool { return isTheirs(t.Title) }
	if w := p.declared; theirs == "" || isTheirs(w.Title) || isTheirs(w.SOCANTitle) || slices.ContainsFunc(w.AlternateTitles, isAlternate) {
		return
	}
	f := p.differs(Title, "title", p.declared.Title, theirs)
	f.Detail = fmt.Sprintf("the title is %q there", theirs)
	p.found = append(p.found, f)
}

// chooseRights decides which shares can be compared, and notes those that cannot.
func (p *pairing) chooseRights(ours, theirs []*holder) {
	carries := p.Carries
	standsIn := hasStandInShares(p.declared)
	p.ownedHere = slices.DeleteFunc(schema.AllRights(), func(right schema.Right) bool { return standsIn || !ownsAny(ours, right) })
	switch {
	case !carries.Shares:
	case standsIn:
		p.omit(omitPlaceholders)
	case p.SharesInvented || !p.hasOwnFigures():
		p.omit(omitNoShares)
	case !carries.Publishers && !p.hasOurPublishers():
		// The file's are then manuscript shares, which include the publishers'.
		p.omit(omitManuscript)
	default:
		p.owned = []schema.Right{schema.Performing}
	}
	for _, right := range []schema.Right{schema.Mechanical, schema.Sync} {
		switch here, there := ownsAny(ours, right), ownsAny(theirs, right); {
		case !carries.Rights || p.owned == nil || !here && !there:
		case !here:
			p.omit(fmt.Sprintf(omitRightHere, right))
		case !there:
			p.omit(fmt.Sprintf(omitRightThere, right))
		default:
			p.owned = append(p.owned, right)
		}
	}
	switch right := collectedRight(carries); {
	case p.area.IsEmpty():
	case p.CollectionAssumed:
		p.omit(omitAssumed)
	case carries.Rights || right == schema.Performing:
		p.collected = p.owned
	case slices.Contains(p.ownedHere, right) || collectsAny(ours, right):
		p.collected = []schema.Right{right}
	default:
		p.omit(fmt.Sprintf(omitRightHere, right))
	}
}

// hasOwnFigures is false for an export of a work with stand-in shares. A society's
// figures are real, however equal they are.
func (e *entry) hasOwnFigures() bool { return e.part.Society != "" || !hasStandInShares(e.Work) }

// hasOurPublishers reports whether each declared publisher is in the file's work,
// where --publisher has put it.
func (p *pairing) hasOurPublishers() bool {
	return !slices.ContainsFunc(p.declared.Publishers, func(ours schema.Publisher) bool {
		return !slices.ContainsFunc(p.Work.Publishers, func(theirs schema.Publisher) bool {
			return ours.Party.Unknown && theirs.Party.Unknown || match.Parties(ours.Party, theirs.Party) == match.Same
		})
	})
}
