package iswc

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"cantus/schema"
)

// Query asks for works by any of the three searches.
type Query struct {
	ISWCs []schema.ISWC
	// Codes are work codes of Agency, which is ours if it is empty.
	Codes  []string
	Agency schema.Society
	// Each of Titles is searched for together with all of Contributors.
	Titles       []string
	Contributors []schema.IPI
}

// Entry is what the database holds under one ISWC.
type Entry struct {
	// Work is every society's data together, and has no Code.
	Work *schema.Work
	// Parent is the ISWC into which this one was merged, and Merged those that
	// were merged into this one.
	Parent schema.ISWC
	Merged []schema.ISWC
	// Submissions are each society's own live submissions.
	Submissions []Submission
}

// Submission is one society's work under an ISWC.
type Submission struct {
	Agency schema.Society
	Ours   bool
	Work   *schema.Work
}

// Find searches the database, in batches where it can, and returns each ISWC
// that it finds once.
func (p *Provider) Find(ctx context.Context, query Query) ([]Entry, error) {
	if len(query.Titles) > 0 && len(query.Contributors) == 0 { // IV/02
		return nil, errors.New("a search by title needs at least one contributor (ISWC error 104)")
	}
	if err := p.Ready(); err != nil {
		return nil, err
	}
	var entries []Entry
	seen := map[string]bool{}
	add := func(found []metadata, err error) error {
		for _, m := range found {
			if !seen[m.ISWC] {
				seen[m.ISWC], entries = true, append(entries, p.entry(m))
			}
		}
		return err
	}
	for batch := range slices.Chunk(query.ISWCs, p.registry.BatchSize) {
		if err := add(p.byISWCs(ctx, batch, len(batch) == 1)); err != nil {
			return nil, err
		}
	}
	for batch := range slices.Chunk(query.Codes, p.registry.BatchSize) {
		if err := add(p.byCodes(ctx, cmp.Or(string(query.Agency), p.agency), batch, len(batch) == 1)); err != nil {
			return nil, err
		}
	}
	for _, text := range query.Titles {
		search := titleSearch{Titles: []title{{Title: text, Type: "OT"}}}
		for _, ipi := range query.Contributors {
			// Assumed: the role is required, and the commonest one finds any creator.
			search.InterestedParties = append(search.InterestedParties, interestedParty{NameNumber: nameNumber(ipi), Role: "C"})
		}
		if err := add(searchOne(ctx, p, call{method: http.MethodPost, path: "/iswc/searchByTitleAndContributor"}, search)); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func (p *Provider) entry(m metadata) Entry {
	together := submission{OriginalTitle: m.OriginalTitle, OtherTitles: m.OtherTitles, InterestedParties: m.InterestedParties}
	entry := Entry{Work: together.work("", lenientISWC(m.ISWC)), Parent: lenientISWC(m.ParentISWC)}
	for _, linked := range m.LinkedISWC {
		if iswc := lenientISWC(linked); iswc != "" {
			entry.Merged = append(entry.Merged, iswc)
		}
	}
	for _, w := range m.Works {
		if !w.Deleted {
			work := m.remote(&w, w.code()).Work
			entry.Submissions = append(entry.Submissions, Submission{Agency: society(w.Agency), Ours: p.owns(&w), Work: work})
		}
	}
	return entry
}
