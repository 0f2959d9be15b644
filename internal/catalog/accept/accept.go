// Package accept edits a catalogue to say what a registry holds, for a user
// who takes the registry's side of some drift.
package accept

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

// Revision is a work as it must be declared to agree with a registry.
type Revision struct {
	Work *schema.Work
	// Parties are new to the catalogue. Newcomers are new to the work, and have
	// no share in it, since the registry holds none.
	Parties, Newcomers []*schema.Party
}

// Revise returns the declared work with the registry's values, but for its
// ISWC. remote is the registry's work respelt as ours wherever it means the
// same, and verbatim is that work as it came, with its parties' names. iswcOf
// gives the ISWC of a work that the declared one refers to.
//
// It fails rather than guess who is to have the share of a dropped party.
func Revise(c *schema.Catalog, declared, remote, verbatim *schema.Work, iswcOf func(*schema.Work) schema.ISWC) (*Revision, error) {
	w := *declared
	r := &reviser{Revision: Revision{Work: &w}, catalog: c, named: verbatim.Parties(), labels: hcledit.Taken{}}
	for _, party := range c.Parties {
		r.labels.Add(party.Label)
	}
	w.Title = remote.Title
	w.Category = cmp.Or(remote.Category, w.Category)
	w.BVLTR = remote.BVLTR
	takeISRCs(&w, remote.ISRCs)
	w.Instrumentation = inOrderOf(w.Instrumentation, remote.Instrumentation)
	w.Performers = inOrderOf(w.Performers, remote.Performers)
	// The registry never keeps part and component titles, so it has not dropped them.
	unkept := slices.DeleteFunc(slices.Clone(w.AlternateTitles), func(t schema.AlternateTitle) bool { return t.Type != "PT" && t.Type != "CT" })
	w.AlternateTitles = inOrderOf(w.AlternateTitles, slices.Concat(remote.AlternateTitles, unkept))

	asDeclared := func(refs []schema.Ref) []schema.Ref {
		refs = slices.Clone(refs)
		for _, ref := range declared.Refs() {
			if target := c.Work(ref.Code); target != nil {
				if at := slices.Index(refs, schema.Ref{ISWC: iswcOf(target)}); at >= 0 {
					refs[at] = ref
				}
			}
		}
		return refs
	}
	w.DerivedFrom = nil
	if remote.DerivedFrom != nil {
		from := remote.DerivedFrom
		w.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: asDeclared(from.Sources), Titles: from.Titles}
	}
	w.Disambiguation = nil
	if remote.Disambiguation != nil {
		w.Disambiguation = &schema.Disambiguation{Reason: remote.Disambiguation.Reason, From: asDeclared(remote.Disambiguation.From)}
	}
	if err := r.writers(remote.Writers); err != nil {
		return nil, err
	}
	return &r.Revision, r.publishers(remote.Publishers)
}

// takeISRCs gives a work exactly these ISRCs, each where it is declared.
func takeISRCs(w *schema.Work, isrcs []string) {
	var recordings []schema.Recording
	listed := slices.Clone(isrcs)
	for _, r := range w.Recordings {
		if !slices.Contains(isrcs, r.ISRC) {
			r.ISRC = ""
		}
		if !slices.Contains(w.ISRCs, r.ISRC) {
			listed = slices.DeleteFunc(listed, func(isrc string) bool { return isrc == r.ISRC })
		}
		if r != (schema.Recording{}) {
			recordings = append(recordings, r)
		}
	}
	w.ISRCs = inOrderOf(w.ISRCs, listed)
	w.Recordings = recordings
}

// inOrderOf returns the wanted items, with those that were there in their old order.
func inOrderOf[T comparable](old, wanted []T) (items []T) {
	for _, item := range slices.Concat(old, wanted) {
		if slices.Contains(wanted, item) && !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

type reviser struct {
	Revision
	catalog *schema.Catalog
	// named are the registry's parties, with the names that it gave.
	named  []*schema.Party
	labels hcledit.Taken
}

func (r *reviser) writers(remote []schema.Writer) error {
	unmatched := slices.Clone(remote)
	var writers []schema.Writer
	for _, writer := range r.Work.Writers {
		same := func(o schema.Writer) bool { return o.Party.IPI == writer.Party.IPI }
		at := slices.IndexFunc(unmatched, func(o schema.Writer) bool { return same(o) && o.Role == writer.Role })
		if at < 0 {
			at = slices.IndexFunc(unmatched, same)
		}
		switch {
		case at >= 0:
			writer.Role = unmatched[at].Role
			unmatched = slices.Delete(unmatched, at, at+1)
		case slices.ContainsFunc(remote, same): // Two roles that the registry rolls into one.
		case writer.Share > 0 || writer.Rights != nil:
			return dropped(writer.Party, writer.Share)
		default:
			continue
		}
		writers = append(writers, writer)
	}
	for _, writer := range unmatched {
		writers = append(writers, schema.Writer{Party: r.party(writer.Party, false), Role: writer.Role})
	}
	r.Work.Writers = writers
	return nil
}

func (r *reviser) publishers(remote []schema.Publisher) error {
	held := func(party *schema.Party) bool {
		return party.IPI == "" || slices.ContainsFunc(remote, func(o schema.Publisher) bool { return o.Party.IPI == party.IPI })
	}
	var publishers []schema.Publisher
	var listed []schema.IPI
	chains := r.Work.Claims().Chains
	for i, publisher := range r.Work.Publishers {
		for _, sub := range chains[i].Collectors() {
			if sub.Role != "AM" {
				continue
			}
			listed = append(listed, sub.Party.IPI)
			if !held(sub.Party) {
				return dropped(sub.Party, largestShare(sub.Collects))
			}
		}
		if held(publisher.Party) {
			publishers = append(publishers, publisher)
			listed = append(listed, publisher.Party.IPI)
		} else if publisher.Share > 0 || publisher.Controlled || publisher.Rights != nil {
			return dropped(publisher.Party, publisher.Share)
		}
	}
	for _, publisher := range remote {
		if !slices.Contains(listed, publisher.Party.IPI) {
			publishers = append(publishers, schema.Publisher{Party: r.party(publisher.Party, true)})
		}
	}
	r.Work.Publishers = publishers
	return nil
}

func largestShare(collection schema.Collection) (largest schema.Share) {
	for _, entry := range collection {
		largest = max(largest, entry.Shares.Performing)
	}
	return largest
}

func dropped(party *schema.Party, share schema.Share) error {
	return fmt.Errorf("the registry no longer lists %s, who has a share of %s; Cantus cannot tell who is to have it, so edit the work by hand", party, share)
}

// party returns the declared party with a remote one's number, declaring it if need be.
func (r *reviser) party(remote *schema.Party, publisher bool) *schema.Party {
	known := slices.Concat(r.catalog.Parties, r.Parties)
	same := func(p *schema.Party) bool { return p.IPI == remote.IPI }
	at := slices.IndexFunc(known, same)
	if at < 0 {
		party := declarable(r.named[slices.IndexFunc(r.named, same)], publisher, r.labels)
		r.Parties, known, at = append(r.Parties, party), append(known, party), len(known)
	}
	r.Newcomers = append(r.Newcomers, known[at])
	return known[at]
}

// declarable returns a registry's party with a label, and with its number for
// a name if the registry gave none.
func declarable(remote *schema.Party, publisher bool, labels hcledit.Taken) *schema.Party {
	party := &schema.Party{IPI: remote.IPI, Society: remote.Society, Label: hcledit.Label(remote.String(), labels)}
	switch {
	case publisher:
		party.Name = remote.String()
	case remote.LastName == "":
		party.LastName = remote.String()
	default:
		party.FirstName, party.LastName = remote.FirstName, remote.LastName
	}
	return party
}
