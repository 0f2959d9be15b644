package source

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/schema"
)

// finishKnownWorks gives every work its parties, once the whole sheet is read.
func (t *table) finishKnownWorks() {
	takeMemberCodes(t.open)
	t.separateNamesakes()
	if t.carries.GuessesNames {
		findSecondSurnames(t.open, t.known.names)
	}
	t.file.settleSharedIPIs(t.open, t.options.KeepSharedIPIs)
	usual := t.usualScale()
	for _, e := range t.open {
		if e.Fault == "" {
			t.finishKnownWork(e, usual)
		}
		e.listed = nil
	}
}

func (t *table) finishKnownWork(e *sheetWork, usual scale) {
	e.dropRepeats(usual)
	s := t.scaleOf(e, usual)
	chains := t.findChains(e, s)
	w := e.Work
	for _, listed := range e.listed {
		if listed.capacity == asWriter {
			e.addWriter(listed, s, chains)
		}
	}
	for _, c := range chains {
		t.addPublisher(e, c)
	}
	hasWriters := len(w.Writers) > 0
	if !hasWriters {
		e.note("A work that is listed without writers gets an unknown one, and is held.")
		w.Writers = []schema.Writer{{Party: t.file.party(schema.Party{Unknown: true}), Role: defaultRole}}
		e.links = make([][]*schema.Party, 1)
	}
	if t.carries.Shares {
		t.checkTotals(e, s, hasWriters)
		t.checkBlankShares(e, chains)
	} else {
		t.inventShares(e)
	}
	t.addRemarks(e, s, chains)
	e.inferLinks()
	if e.Conflict {
		e.note(fmt.Sprintf("%s gives the status %q.", t.known.society.Name(), e.Status))
	}
	if len(e.GuessedNames) > 0 {
		e.note(noteGuessedNames)
	}
}

const noteGuessedNames = "Where first names end and a last name begins is a guess for some writers. A comment marks their party blocks."

// addWriter joins the rows that a writer has in one role, one for each chain.
func (e *sheetWork) addWriter(listed listedParty, s scale, chains []*chain) {
	role := listed.role
	if role == anyWriter {
		role = defaultRole
		e.guessRole()
	}
	w := e.Work
	at := slices.IndexFunc(w.Writers, func(o schema.Writer) bool { return o.Party == listed.party && o.Role == role && !o.Party.Unknown })
	if at < 0 {
		at = len(w.Writers)
		w.Writers = append(w.Writers, schema.Writer{Party: listed.party, Role: role})
		e.links = append(e.links, nil)
	}
	w.Writers[at].Share += e.share(s, listed.owns, s.writers)
	for _, c := range chains {
		if areLinked(listed, c.owner) {
			e.links[at] = appendNew(e.links[at], c.owner.party)
		}
	}
}

// addPublisher joins the chains that one publisher heads.
func (t *table) addPublisher(e *sheetWork, c *chain) {
	w := e.Work
	party := c.owner.party
	at := slices.IndexFunc(w.Publishers, func(o schema.Publisher) bool { return o.Party == party && !party.Unknown })
	if at < 0 {
		at = len(w.Publishers)
		w.Publishers = append(w.Publishers, schema.Publisher{Party: party})
	}
	p := &w.Publishers[at]
	p.Share += c.owned
	rights := p.Rights.OrZero()
	rights.IncomeParticipant = rights.IncomeParticipant || c.owner.role == "PA"
	if !t.carries.Shares {
		// What an owner collects follows from what it owns, except where that is unknown.
		rights.Collects = addCollection(rights.Collects, t.known.collection, c.ownerCollects)
	}
	p.Rights = rights.OrNil()
	for _, collector := range c.collectors {
		i := slices.IndexFunc(p.SubPublishers, func(o schema.SubPublisher) bool { return o.Party == collector.party && o.Role == collector.role })
		if i < 0 {
			i = len(p.SubPublishers)
			p.SubPublishers = append(p.SubPublishers, schema.SubPublisher{Party: collector.party, Role: collector.role, Rights: new(schema.SubPublisherRights)})
		}
		scope := t.known.collection
		scope.Territory = cmp.Or(scope.Territory, collector.territory)
		if scope.Territory == "" {
			e.note("The file does not say where some administrators or sub-publishers collect, so they have collects_nothing = true. Enter what they collect.")
		}
		terms := &p.SubPublishers[i].Rights.Terms
		terms.Collects = addCollection(terms.Collects, scope, collector.share)
		terms.CollectsNothing = len(terms.Collects) == 0
	}
}

// addCollection adds a share to a party's collects blocks, each of which has one territory.
func addCollection(blocks []schema.Collects, scope Scope, share schema.Share) []schema.Collects {
	if share == 0 || scope.Territory == "" {
		return blocks
	}
	at := slices.IndexFunc(blocks, func(block schema.Collects) bool { return block.Territories[0] == scope.Territory })
	if at < 0 {
		at = len(blocks)
		blocks = append(blocks, schema.Collects{Territories: []string{scope.Territory}})
	}
	total := &blocks[at].Share
	if scope.Right == schema.Mechanical {
		total = &blocks[at].Mechanical
	}
	// Rows that together pass the whole can only be repeating the party's total.
	if *total+share > 100*schema.Percent {
		*total = min(max(*total, share), 100*schema.Percent)
	} else {
		*total += share
	}
	return blocks
}

// checkTotals marks a work whose shares do not make 100. They stay as the file has them.
func (t *table) checkTotals(e *sheetWork, s scale, hasWriters bool) {
	var writers, publishers schema.Share
	for _, writer := range e.Work.Writers {
		writers += writer.Share
	}
	for _, publisher := range e.Work.Publishers {
		publishers += publisher.Share
	}
	e.Totals = Totals{
		Writers:    writers * schema.Share(s.writers),
		Publishers: publishers * schema.Share(s.publishers),
		Whole:      50 * schema.Percent * schema.Share(s.writers+s.publishers),
	}
	if hasWriters && (writers + publishers).IsWhole() {
		return
	}
	e.Work.PlaceholderShares = true
	e.comment(fmt.Sprintf("The shares in the %s are incomplete: they make %s of 100.", t.format, writers+publishers))
	e.note("Shares that do not make 100 stay as they are, with placeholder_shares = true, which holds the work from registries that take shares.")
}
