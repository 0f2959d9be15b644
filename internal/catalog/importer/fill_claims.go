package importer

import (
	"cmp"
	"slices"

	"cantus/schema"
)

// fillClaims replaces what only stands in among a work's writers and publishers. If
// the result would break a rule that the work keeps, the work stays as it was.
func (im *importer) fillClaims(g *workGroup, e *evidence) {
	before := g.work
	w := *before
	w.Writers = slices.Clone(w.Writers)
	w.Publishers = slices.Clone(w.Publishers)
	takesRoles := g.comment.has(rolesMark) && e.Carries.Roles
	takesControl := g.lacksControl(e)
	takesShares := w.PlaceholderShares && !g.comment.has(disputeMark) && e.hasRealShares() && e.unsure == nil && listsAllOwners(e.read, &w)
	if takesShares {
		replaceShares(&w, e.read, g.isProvisional())
	}
	hasAllRoles := takesRoles && g.fillRoles(&w, e)
	if takesControl {
		takeControl(&w, e.read)
	}
	takesChains := takesShares || takesControl || e.isFirst && g.isProvisional()
	gainedChain := takesChains && fillChains(&w, e.read)
	if !gainedChain && !takesShares && !takesRoles && !takesControl {
		return
	}
	if cause := im.newFault(g, &w); cause != "" {
		e.disagree("what this says of the parties is not taken, because it does not fit with %s. %s", g.source(g.sharesFrom), cause)
		return
	}
	g.work = &w
	if gone := without(knownParties(before, false), knownParties(&w, false)); gone != nil {
		e.disagree("this does not name %s, and %s did, with shares that were not the real ones; enter them again if they collect", describeParties(gone), g.source(g.sharesFrom))
	}
	if takesShares {
		g.sharesFrom = e.inputWork
	}
	if hasAllRoles {
		g.comment.drop(rolesMark)
	}
}

// lacksControl reports whether the evidence has a publisher of ours that the work does
// not know for one. That is a gap only where an import has left it so and, once somebody
// is controlled, only if the user names another.
func (g *workGroup) lacksControl(e *evidence) bool {
	w := g.work
	isGained := func(p schema.Publisher) bool {
		known := publisherOf(w, p.Party)
		return p.Controlled && (known == nil && w.PlaceholderShares || known != nil && !known.Controlled)
	}
	isAsImported := g.isProvisional() || w.PlaceholderShares || w.HoldUntilValid != nil
	return isAsImported && (e.ControlNamed || !hasControl(w)) && slices.ContainsFunc(e.read.Publishers, isGained)
}

// newFault returns a rule that a group's work keeps, and would break. A registry's
// rules count only for the user's own record, since any other work is held instead.
func (im *importer) newFault(g *workGroup, after *schema.Work) string {
	if cause := errorText(after.Check()); cause != "" || g.isProvisional() {
		return cause
	}
	for _, c := range im.Checks {
		if cause := errorText(c.Check(after)); cause != "" && after.RegistersWith(c.Provider) && errorText(c.Check(g.work)) == "" {
			return cause
		}
	}
	return ""
}

func hasControl(w *schema.Work) bool {
	return slices.ContainsFunc(w.Publishers, func(p schema.Publisher) bool { return p.Controlled }) ||
		slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool { return writer.Rights.OrZero().Controlled })
}

func writerOf(w *schema.Work, party *schema.Party) *schema.Writer {
	if i := slices.IndexFunc(w.Writers, func(writer schema.Writer) bool { return writer.Party == party }); i >= 0 {
		return &w.Writers[i]
	}
	return nil
}

// listsAllOwners reports whether w would lose no known party by taking read's shares.
func listsAllOwners(read, w *schema.Work) bool {
	return !slices.ContainsFunc(w.Writers, func(o schema.Writer) bool { return !o.Party.Unknown && writerOf(read, o.Party) == nil }) &&
		!slices.ContainsFunc(w.Publishers, func(o schema.Publisher) bool { return !o.Party.Unknown && publisherOf(read, o.Party) == nil })
}

// replaceShares gives a work read's owners and their shares. All else that the user has
// said of a party stays, and a party that is new to the work is not controlled.
func replaceShares(w, read *schema.Work, isProvisional bool) {
	old := *w
	w.PlaceholderShares = false
	w.Writers, w.Publishers = nil, nil
	for _, r := range read.Writers {
		writer := *cmp.Or(writerOf(&old, r.Party), &schema.Writer{Party: r.Party, Role: r.Role})
		writer.Share = 0
		isListed := func(o schema.Writer) bool { return o.Party == r.Party && o.Role == writer.Role && !o.Party.Unknown }
		findOrAppend(&w.Writers, writer, isListed).Share += r.Share
	}
	for _, r := range read.Publishers {
		publisher := *cmp.Or(publisherOf(&old, r.Party), &schema.Publisher{Party: r.Party})
		if isProvisional || collectsOnlyMechanical(publisher) {
			// What a download said is collected does not go with another's shares.
			publisher.SubPublishers, publisher.Rights = nil, nil
		}
		publisher.Share = r.Share
		w.Publishers = append(w.Publishers, publisher)
	}
}

// collectsOnlyMechanical reports whether a chain is as The MLC's files leave it. With
// real shares beside it, it would say that nobody collects the performing right.
func collectsOnlyMechanical(p schema.Publisher) bool {
	blocks := p.Rights.OrZero().Collects
	for _, sub := range p.SubPublishers {
		blocks = slices.Concat(blocks, sub.Rights.OrZero().Collects)
	}
	return len(blocks) > 0 && !slices.ContainsFunc(blocks, func(c schema.Collects) bool { return c.Share > 0 || c.Sync > 0 })
}

// fillRoles replaces the roles that are a guess, and reports whether none is left.
func (g *workGroup) fillRoles(w *schema.Work, e *evidence) (all bool) {
	all = true
	for i, writer := range w.Writers {
		switch roles := e.knownRoles(writer.Party); {
		case writer.Party.Unknown || writer.Role != guessedRole:
		case roles == nil:
			all = false
		case len(roles) == 1:
			w.Writers[i].Role = roles[0]
		}
	}
	return all
}

func (e *evidence) knownRoles(party *schema.Party) []string {
	if !e.Carries.Roles {
		return nil
	}
	return commentOf(e.inputWork).knownRoles(e.read, party)
}

// fillChains gives a publisher without sub-publishers those that read has, and links
// the writers of a controlled publisher that has none.
func fillChains(w, read *schema.Work) (changed bool) {
	for i := range w.Publishers {
		p := &w.Publishers[i]
		r := publisherOf(read, p.Party)
		if r == nil || p.Party.Unknown {
			continue
		}
		hasChain := len(p.SubPublishers) > 0 || p.Rights != nil
		// What is collected is a part of what is owned, so it cannot go with another share.
		if len(r.SubPublishers) > 0 && !hasChain && r.Share == p.Share {
			p.SubPublishers = r.SubPublishers
			p.Rights = r.Rights
			changed = true
		}
		isLinked := func(writer schema.Writer) bool { return slices.Contains(writer.Publishers, p.Party) }
		if !p.Controlled || slices.ContainsFunc(w.Writers, isLinked) {
			continue
		}
		for j, writer := range w.Writers {
			if other := writerOf(read, writer.Party); other != nil && isLinked(*other) {
				w.Writers[j].Publishers = append(slices.Clip(writer.Publishers), p.Party)
				changed = true
			}
		}
	}
	return changed
}
