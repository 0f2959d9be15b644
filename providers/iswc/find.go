package iswc

import (
	"cmp"
	"context"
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
	// Each of Titles is searched for together with all of Contributors. Either
	// may be given alone.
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
	// Overall is the end of the chain of merges, where that is not Parent.
	Overall schema.ISWC
	// Archived are the ISWCs that works had before they were given this one.
	Archived []schema.ISWC
	// Submissions are each society's own live submissions.
	Submissions []Submission
}

// Submission is one society's work under an ISWC.
type Submission struct {
	Agency schema.Society
	Ours   bool
	// SourceDB is the database that made the submission, or zero if that is not said.
	SourceDB int
	// Ineligible means that the agency has no say over the ISWC as a whole.
	Ineligible bool
	Work       *schema.Work
}

// Find searches the database, in batches where it can, and returns each ISWC
// that it finds once.
func (p *Provider) Find(ctx context.Context, query Query) ([]Entry, error) {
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
	for _, search := range query.titleSearches() {
		if err := add(searchOne(ctx, p, call{method: http.MethodPost, path: "/iswc/searchByTitleAndContributor"}, search)); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// titleSearches returns a search for each title, or one for the contributors alone.
func (q Query) titleSearches() (searches []titleSearch) {
	var parties []interestedParty
	for _, ipi := range q.Contributors {
		parties = append(parties, interestedParty{NameNumber: nameNumber(ipi)})
	}
	for _, text := range q.Titles {
		searches = append(searches, titleSearch{Titles: []title{{Title: text, Type: "OT"}}, InterestedParties: parties})
	}
	if searches == nil && parties != nil {
		return []titleSearch{{InterestedParties: parties}}
	}
	return searches
}

func (p *Provider) entry(m metadata) Entry {
	together := submission{OriginalTitle: m.OriginalTitle, OtherTitles: m.OtherTitles, InterestedParties: m.InterestedParties}
	entry := Entry{Work: together.work("", lenientISWC(m.ISWC)), Parent: m.parent()}
	if m.overall() != entry.Parent {
		entry.Overall = m.overall()
	}
	for _, linked := range m.LinkedISWC {
		if iswc := lenientISWC(linked); iswc != "" {
			entry.Merged = append(entry.Merged, iswc)
		}
	}
	for _, w := range m.Works {
		remote := m.remote(&w, w.code())
		if remote.Archived != "" && !slices.Contains(entry.Archived, remote.Archived) {
			entry.Archived = append(entry.Archived, remote.Archived)
		}
		if !w.Deleted {
			entry.Submissions = append(entry.Submissions, Submission{
				Agency: society(w.Agency), Ours: p.owns(&w), SourceDB: int(w.SourceDB), Ineligible: w.ineligible(), Work: remote.Work,
			})
		}
	}
	return entry
}
