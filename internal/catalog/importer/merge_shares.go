package importer

import (
	"slices"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// mergeShares replaces the declared writers and publishers with the file's,
// unless the file knows less about them than the catalogue does.
func mergeShares(input *inputWork, w, read *schema.Work) {
	if len(read.Writers) == 0 {
		return
	}
	keepUnknowns(w, read)
	if !input.Carries.Shares {
		if !sameWriters(w, read) {
			input.warn("the writers are not those of %s, and are left as they are, because there are no shares to go with them", w.Address())
		}
		if !input.Carries.Publishers {
			addOwnPublisher(input, w, read)
		}
		takeControl(w, read)
		return
	}
	if read.PlaceholderShares && !w.PlaceholderShares {
		input.warn("the shares in the file are incomplete, so those of %s are left as they are", w.Address())
		takeControl(w, read)
		return
	}
	missingFromFile := func(p schema.Publisher) bool { return publisherOf(read, p.Party) == nil }
	if !input.Carries.Publishers && slices.ContainsFunc(w.Publishers, missingFromFile) {
		input.warn("%s has publishers that the file has no place for, so its writers and shares are left as they are", w.Address())
		return
	}
	if input.ControlAssumed && claimsCoWriter(w, read) {
		input.warn("%s has a writer whom you do not publish, and the file does not say who is controlled, so its writers and shares are left as they are; "+
			"add a column headed Controlled", w.Address())
		return
	}
	if w.PlaceholderShares && !read.PlaceholderShares {
		dropMechanicalChains(w)
	}
	w.PlaceholderShares = read.PlaceholderShares
	takesRights := knowsRights(input, w, read)
	for i := range read.Publishers {
		keepPublisherDetails(input, w, &read.Publishers[i], takesRights)
	}
	for i := range read.Writers {
		keepWriterDetails(input, w, read, &read.Writers[i], takesRights)
	}
	if w.StatesRights() && sameShares(w, read) {
		// The declared spelling stays, with its deals and its use of the usual rule.
		return
	}
	w.Writers = read.Writers
	w.Publishers = read.Publishers
}

// claimsCoWriter reports whether the file gives a publisher to a writer who is declared
// without one, beside others who have one.
func claimsCoWriter(w, read *schema.Work) bool {
	isPublished := func(in *schema.Work, party *schema.Party) bool {
		return slices.ContainsFunc(in.Writers, func(writer schema.Writer) bool { return writer.Party == party && len(writer.Publishers) > 0 })
	}
	isOurs := func(writer schema.Writer) bool { return isPublished(w, writer.Party) }
	isClaimed := func(writer schema.Writer) bool { return !isOurs(writer) && isPublished(read, writer.Party) }
	return slices.ContainsFunc(w.Writers, isOurs) && slices.ContainsFunc(w.Writers, isClaimed)
}

// dropMechanicalChains takes out what The MLC said is collected, which real shares would
// turn into a claim that nobody collects the performing right.
func dropMechanicalChains(w *schema.Work) {
	w.Publishers = slices.Clone(w.Publishers)
	for i, p := range w.Publishers {
		if collectsOnlyMechanical(p) {
			w.Publishers[i].SubPublishers = nil
			w.Publishers[i].Rights = nil
		}
	}
}

// addOwnPublisher gives a work the publisher that --publisher has put in a sheet without
// shares. Real shares stay as they are, since nothing says what it would take of them.
func addOwnPublisher(input *inputWork, w, read *schema.Work) {
	for _, p := range read.Publishers {
		switch {
		case publisherOf(w, p.Party) != nil:
		case w.PlaceholderShares && w.Split == nil:
			w.Publishers = append(slices.Clip(w.Publishers), schema.Publisher{Party: p.Party})
		default:
			input.warn("%s is not added to %s, because the file has no share for it", p.Party, w.Address())
		}
	}
}

// takeControl marks the declared publishers that the file shows to be ours, and links
// their writers, in a work that takes no shares from the file.
func takeControl(w, read *schema.Work) {
	if w.Split != nil {
		return
	}
	w.Writers = slices.Clone(w.Writers)
	w.Publishers = slices.Clone(w.Publishers)
	for _, p := range read.Publishers {
		declared := publisherOf(w, p.Party)
		if declared == nil || declared.Controlled || !p.Controlled {
			continue
		}
		declared.Controlled = true
		for i, writer := range w.Writers {
			isLinked := func(o schema.Writer) bool { return o.Party == writer.Party && slices.Contains(o.Publishers, p.Party) }
			if slices.ContainsFunc(read.Writers, isLinked) {
				w.Writers[i].Publishers = append(slices.Clip(writer.Publishers), p.Party)
			}
		}
	}
}

// keepPublisherDetails gives a publisher from the file its declared control and
// sub-publishers, where the file has no place for them.
func keepPublisherDetails(input *inputWork, w *schema.Work, p *schema.Publisher, takesRights bool) {
	declared := publisherOf(w, p.Party)
	if declared == nil {
		return
	}
	if declared.Controlled && !input.Carries.Control {
		p.Controlled = true
	}
	if !takesRights && keepPublisherRights(input, declared, p) {
		return
	}
	for _, sub := range declared.SubPublishers {
		if input.Carries.SubPublishers != nil && input.Carries.SubPublishers(sub.Territory) {
			continue
		}
		p.SubPublishers = append(p.SubPublishers, sub)
		if p.Share != declared.Share {
			input.warn("the share of %s changes, and the file does not have its sub-publisher %s, whose share stays at %s", p.Party, sub.Party, sub.Share)
		}
	}
}

// keepWriterDetails gives a writer from the file its declared role and
// publishers, where the file has no place for them.
func keepWriterDetails(input *inputWork, w, read *schema.Work, writer *schema.Writer, takesRights bool) {
	at := slices.IndexFunc(w.Writers, func(o schema.Writer) bool { return o.Party == writer.Party && o.Role == writer.Role })
	if at < 0 {
		at = slices.IndexFunc(w.Writers, func(o schema.Writer) bool { return o.Party == writer.Party })
	}
	if at < 0 {
		return
	}
	if !input.Carries.Roles {
		writer.Role = w.Writers[at].Role
	}
	if !input.Carries.Links && len(writer.Publishers) == 0 {
		writer.Publishers = slices.DeleteFunc(slices.Clone(w.Writers[at].Publishers), func(p *schema.Party) bool {
			publisher := publisherOf(read, p)
			return publisher == nil || !publisher.Controlled || slices.Contains(input.ruledOut, source.Link{Writer: writer.Party, Publisher: p})
		})
	}
	if !takesRights {
		keepWriterRights(input, w.Writers[at], writer)
	}
}

// keepUnknowns replaces the file's unknown parties with the ones that the work
// declares, in order, because no file tells one unknown party from another.
func keepUnknowns(w, read *schema.Work) {
	declared := make(map[bool][]*schema.Party)
	for _, m := range mentionsOf(w) {
		if m.Unknown {
			declared[m.writer] = append(declared[m.writer], m.Party)
		}
	}
	keep := func(p **schema.Party, writer bool) {
		if (*p).Unknown && len(declared[writer]) > 0 {
			*p = declared[writer][0]
			declared[writer] = declared[writer][1:]
		}
	}
	for i := range read.Writers {
		keep(&read.Writers[i].Party, true)
	}
	for i := range read.Publishers {
		keep(&read.Publishers[i].Party, false)
	}
}

func publisherOf(w *schema.Work, party *schema.Party) *schema.Publisher {
	if i := slices.IndexFunc(w.Publishers, func(p schema.Publisher) bool { return p.Party == party }); i >= 0 {
		return &w.Publishers[i]
	}
	return nil
}

func sameWriters(a, b *schema.Work) bool {
	within := func(a, b *schema.Work) bool {
		return !slices.ContainsFunc(a.Writers, func(x schema.Writer) bool {
			return !slices.ContainsFunc(b.Writers, func(y schema.Writer) bool { return x.Party == y.Party })
		})
	}
	return within(a, b) && within(b, a)
}
