package iswcdb

import "slices"

// ByISWC returns the metadata of iswc: one item, or none.
func (db *DB) ByISWC(iswc string) []Metadata { return db.describeAll([]string{iswc}) }

// ByWorkCode returns the metadata of the ISWC that a submission is on, even a deleted one.
func (db *DB) ByWorkCode(ref WorkRef) []Metadata {
	w, ok := db.work(ref)
	if !ok {
		return []Metadata{}
	}
	return db.ByISWC(w.ISWC)
}

// ByTitle returns the ISWCs that have one of the titles and one of the creators.
func (db *DB) ByTitle(titles []string, creators []int64) []Metadata {
	return db.describeAll(db.lookUp(titles, creators, maxSearchResults))
}

func (db *DB) describeAll(iswcs []string) []Metadata {
	found := []Metadata{}
	for _, iswc := range iswcs {
		if e, ok := db.entry(iswc); ok {
			found = append(found, db.describe(e))
		}
	}
	return found
}

func (db *DB) describe(e entry) Metadata {
	m := Metadata{ISWC: e.ISWC, Agency: e.Agency, Parent: e.Parent, Linked: e.Children, Stamps: e.Stamps}
	works := db.works(e)
	for _, w := range works {
		m.Works = append(m.Works, db.verified(w, e.Parent))
	}
	for i, w := range db.describing(e, works) {
		if i == 0 {
			m.OriginalTitle = w.Data.OriginalTitle
		} else if w.Data.OriginalTitle != m.OriginalTitle {
			m.OtherTitles = append(m.OtherTitles, Title{w.Data.OriginalTitle, "AT"})
		}
		m.OtherTitles = append(m.OtherTitles, w.Data.OtherTitles...)
		m.InterestedParties = append(m.InterestedParties, w.Data.InterestedParties...)
	}
	m.OtherTitles = descending(m.OtherTitles, compareTitles)
	m.InterestedParties = append([]Party{}, descending(m.InterestedParties, compareParties)...)
	return m
}

// describing picks the works that give an ISWC its own title and parties: the
// live ones, else the deleted ones, else those of an ISWC that it is linked with.
func (db *DB) describing(e entry, works []work) []work {
	if live := slices.DeleteFunc(slices.Clone(works), func(w work) bool { return w.Deleted }); len(live) > 0 {
		return live
	}
	for _, relative := range append([]string{e.Parent}, e.Children...) {
		if len(works) == 0 {
			works = db.liveWorks(relative)
		}
	}
	return works
}

func (db *DB) verified(w work, parent string) Verified {
	v := Verified{
		Submission: w.Data, Stamps: w.Stamps, ID: w.ID,
		Eligible: db.eligible(w.Data.Agency, w.Data), Deleted: w.Deleted, LinkedTo: parent,
	}
	v.ISWC = w.ISWC
	return v
}
