package importer

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// mergeDetails takes what a file says of a work's kind, recordings and numbers.
// Unless the file has room for a whole list, it only adds to the declared one:
// a CWR file lists the recordings and numbers that its sender knows of.
func mergeDetails(w, read *schema.Work, carries *source.Carries) {
	w.Classification = mergeClassification(w.Classification.OrZero(), read.Classification.OrZero())
	// A cell has no line breaks, and to lose them is no change.
	if read.Notes != "" && !slices.Equal(strings.Fields(w.Notes), strings.Fields(read.Notes)) {
		w.Notes = read.Notes
	}
	w.Tags = mergeList(w.Tags, read.Tags, carries.Tags, equal)
	w.WorkNumbers = mergeList(w.WorkNumbers, read.WorkNumbers, carries.WorkNumbers, equal)
	if len(read.Recordings) > 0 && len(w.Recordings) <= carries.Recordings {
		w.Recordings = read.Recordings
	} else {
		addRecordings(w, read)
	}
}

func equal[T comparable](a, b T) bool { return a == b }

func addRecordings(w, read *schema.Work) {
	w.Recordings = slices.Clone(w.Recordings)
	matched := make([]bool, len(w.Recordings))
	var unmatched []schema.Recording
	for _, r := range read.Recordings {
		// Recordings that are unchanged are matched first, so that no other takes their place.
		if at := slices.Index(w.Recordings, r); at >= 0 {
			matched[at] = true
		} else {
			unmatched = append(unmatched, r)
		}
	}
	for _, r := range unmatched {
		mergeRecording(w, r, matched)
	}
}

// mergeRecording completes the first declared recording that nothing in the
// file's contradicts, or else adds the file's.
func mergeRecording(w *schema.Work, read schema.Recording, matched []bool) {
	for i := range matched {
		if merged, ok := completeRecording(w.Recordings[i], read); ok && !matched[i] {
			w.Recordings[i] = merged
			matched[i] = true
			return
		}
	}
	w.Recordings = append(w.Recordings, read)
}

// cwrTextWidth is where CWR cuts the titles and names of a recording.
const cwrTextWidth = 60

// completeRecording reports false unless the two have an ISRC, a release or a
// title in common, and differ in none of the details that both have.
func completeRecording(r, read schema.Recording) (schema.Recording, bool) {
	alike := false
	for _, field := range []struct {
		declared   *string
		read       string
		identifies bool
	}{
		{&r.ISRC, read.ISRC, true}, {&r.Title, read.Title, true}, {&r.Album, read.Album, true},
		{&r.CatalogNumber, read.CatalogNumber, true}, {&r.EAN, read.EAN, true},
		{&r.Artist, read.Artist, false}, {&r.RecordLabel, read.RecordLabel, false}, {&r.ReleaseDate, read.ReleaseDate, false},
	} {
		switch {
		case *field.declared == "" || field.read == "":
			*field.declared = cmp.Or(*field.declared, field.read)
		case respells(*field.declared, field.read, cwrTextWidth) || *field.declared == field.read:
			alike = alike || field.identifies
		default:
			return r, false
		}
	}
	r.Duration = cmp.Or(read.Duration, r.Duration)
	return r, alike
}

func mergeClassification(c, read schema.Classification) *schema.Classification {
	c.Language = cmp.Or(read.Language, c.Language)
	c.DistributionCategory = cmp.Or(read.DistributionCategory, c.DistributionCategory)
	c.WorkType = cmp.Or(read.WorkType, c.WorkType)
	c.TextMusic = cmp.Or(read.TextMusic, c.TextMusic)
	c.MusicArrangement = cmp.Or(read.MusicArrangement, c.MusicArrangement)
	c.LyricAdaptation = cmp.Or(read.LyricAdaptation, c.LyricAdaptation)
	c.CompositeType = cmp.Or(read.CompositeType, c.CompositeType)
	c.ComponentCount = cmp.Or(read.ComponentCount, c.ComponentCount)
	c.ExcerptType = cmp.Or(read.ExcerptType, c.ExcerptType)
	c.GrandRights = read.GrandRights || c.GrandRights
	return c.OrNil()
}

// knowsRights reports whether a file's rights are to replace the declared ones.
// A file for a performing society may leave the other rights out, which does
// not mean that they have been given up.
func knowsRights(input *inputWork, w, read *schema.Work) bool {
	if !input.Carries.Rights {
		return false
	}
	for _, right := range schema.AllRights() {
		if w.States(right) && !read.States(right) && owned(w).Of(right) > 0 {
			input.warn("the file has no %s shares, so those, and who collects where, stay as %s declares them", right, w.Address())
			return false
		}
	}
	return true
}

func owned(w *schema.Work) (total schema.Shares) {
	for _, claim := range w.Claims().All() {
		total = total.Plus(claim.Owns)
	}
	return total
}

// sameShares reports whether two works make the same claims, however spelt.
func sameShares(a, b *schema.Work) bool {
	shares := func(w *schema.Work) *schema.Work {
		return &schema.Work{Writers: w.Writers, Publishers: w.Publishers, Defaults: w.Defaults}
	}
	return len(schema.Diff(shares(a), shares(b))) == 0
}

// keepPublisherRights gives a publisher its declared rights. It reports whether
// it has kept the declared chain too, which it does if the short form cannot say it.
func keepPublisherRights(input *inputWork, declared, p *schema.Publisher) (keptChain bool) {
	rights := declared.Rights.OrZero()
	rights.Terms = mergeTerms(input, p.Party, rights.Terms, p.Rights.OrZero().Terms, declared.Share != p.Share)
	p.Rights = rights.OrNil()
	isLong := func(sub schema.SubPublisher) bool { return sub.Rights != nil }
	// To add a file's collects blocks to a declared chain could count a share twice.
	wouldAdd := len(declared.SubPublishers) > 0 && slices.ContainsFunc(p.SubPublishers, func(sub schema.SubPublisher) bool { return sub.Territory == "" })
	if declared.Rights.OrZero().Deal == nil && !slices.ContainsFunc(declared.SubPublishers, isLong) && !wouldAdd {
		return false
	}
	chain := (&schema.Work{Publishers: []schema.Publisher{*declared}}).Claims().Chains[0]
	for _, sub := range p.SubPublishers {
		if blocks := sub.Rights.OrZero().Collects; len(blocks) > 0 {
			sub.Territory, sub.Share = blocks[0].Territories[0], blocks[0].Share
		}
		agrees := func(claim schema.Claim) bool {
			return claim.Party == sub.Party && claim.Collects.In(sub.Territory).Performing == sub.Share
		}
		if !slices.ContainsFunc(chain.Collectors(), agrees) {
			input.warn("the file has %s collecting %s in %s, which is not taken, because the file cannot hold all that is declared of the sub-publishers of %s",
				sub.Party, sub.Share, cmp.Or(schema.TerritoryName(sub.Territory), "no territory"), p.Party)
		}
	}
	p.SubPublishers = declared.SubPublishers
	return true
}

// keepWriterRights gives a writer its declared rights, but for the agreements
// with publishers that it has left.
func keepWriterRights(input *inputWork, declared schema.Writer, writer *schema.Writer) {
	rights := declared.Rights.OrZero()
	rights.Agreements = slices.DeleteFunc(slices.Clone(rights.Agreements), func(a schema.WriterAgreement) bool {
		return !slices.Contains(writer.Publishers, a.Publisher)
	})
	rights.Terms = mergeTerms(input, writer.Party, rights.Terms, writer.Rights.OrZero().Terms, declared.Share != writer.Share)
	writer.Rights = rights.OrNil()
}

// mergeTerms takes the shares that a file states, and keeps the rest.
func mergeTerms(input *inputWork, p *schema.Party, declared, read schema.Terms, shareChanges bool) schema.Terms {
	keepsShare := declared.Mechanical != nil && read.Mechanical == nil || declared.Sync != nil && read.Sync == nil
	if shareChanges && (keepsShare || len(declared.Collects) > 0) {
		input.warn("the performing share of %s changes, and what the file does not say of its other shares and its collection stays as it is declared", p)
	}
	declared.Mechanical = cmp.Or(read.Mechanical, declared.Mechanical)
	declared.Sync = cmp.Or(read.Sync, declared.Sync)
	return declared
}
