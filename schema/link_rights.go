package schema

import "fmt"

// party replaces a stand-in with the declared party, and reports whether there is one.
func (l *linker) party(p **Party, place Place, path func() string) bool {
	if *p == nil {
		return false
	}
	party := l.parties[(*p).Label]
	if party == nil {
		reportUnknownLabel(l, place.At(path()), "party", (*p).Label, l.parties)
		return false
	}
	*p = party
	return true
}

// dealsAndDefaults links the blocks that works' claims depend on.
func (l *linker) dealsAndDefaults(c *Catalog, defaults []*Defaults) {
	l.deals = indexByLabel(l, "deal", c.Deals, func(d *Deal) (string, Place) { return d.Label, d.Place })
	for _, deal := range c.Deals {
		for i := range deal.SubPublishers {
			if !l.party(&deal.SubPublishers[i].Party, deal.Place, func() string { return fmt.Sprintf("sub_publisher[%d].party", i) }) {
				l.broken[deal.Place] = true
			}
		}
		if l.broken[deal.Place] {
			continue
		}
		if problems := deal.Check(); problems != nil {
			l.problems = append(l.problems, problems...)
			l.broken[deal.Place] = true
		}
	}
	for i, d := range defaults {
		switch {
		case i > 0:
			l.problems = append(l.problems, d.Place.Errorf("Duplicate defaults", "A catalogue has one defaults block, and there is one at %s.", defaults[0].Place))
		case len(d.PublishersHold) > 0:
			c.Defaults = d
		}
	}
}

// publisherRights resolves the references of a publisher's rights, and reports
// whether they can be used.
func (l *linker) publisherRights(r *PublisherRights, place Place, index int) bool {
	resolved := r.AcquiredFrom == nil ||
		l.party(&r.AcquiredFrom, place, func() string { return fmt.Sprintf("publisher[%d].acquired_from", index) })
	if r.Deal == nil {
		return resolved
	}
	deal := l.deals[r.Deal.Label]
	if deal == nil {
		reportUnknownLabel(l, place.At(fmt.Sprintf("publisher[%d].deal", index)), "deal", r.Deal.Label, l.deals)
		return false
	}
	r.Deal = deal
	return resolved && !l.broken[deal.Place]
}
