package iswcdb

import (
	"cmp"
	"slices"

	"cantus/internal/simulator/store"
)

// ByISWC returns the metadata of iswc, or of the ISWC that it is archived under: one item, or none.
func (db *DB) ByISWC(iswc string) []Metadata {
	preferred, _ := store.Get[string](db.tx, archiveKey(iswc))
	return db.describeAll([]string{cmp.Or(preferred, iswc)})
}

// ByWorkCode returns the metadata of the ISWCs that an agency's work code is on,
// for every source database.
func (db *DB) ByWorkCode(ref WorkRef) []Metadata {
	first, ok := db.work(ref)
	if !ok {
		return []Metadata{}
	}
	var iswcs []string
	for _, w := range slices.AppendSeq([]work{first}, store.Scan[work](db.tx, ref.key()+sourceSeparator)) {
		if !db.hidden(w) && !slices.Contains(iswcs, w.ISWC) {
			iswcs = append(iswcs, w.ISWC)
		}
	}
	return db.describeAll(iswcs)
}

func (db *DB) hidden(w work) bool { return w.Deleted && db.rules.HideDeleted }

// ByTitle returns the ISWCs that have one of the titles and one of the creators.
// Either list may be empty, and then does not count.
func (db *DB) ByTitle(titles []string, creators []int64) []Metadata {
	if len(titles) > 0 && len(creators) > 0 {
		return db.describeAll(db.lookUp(titles, creators, maxSearchResults))
	}
	prefixes := make([]string, len(titles))
	for i, title := range titles {
		prefixes[i] = titlePrefix(title)
	}
	wantedTitle := func(title string) bool { return slices.Contains(prefixes, titlePrefix(title)) }
	wantedCreator := func(p Party) bool { return p.creator() && slices.Contains(creators, p.NameNumber) }
	var found []string
	for w := range store.Scan[work](db.tx, "work/") {
		wanted := slices.ContainsFunc(w.Data.titles(), wantedTitle) || slices.ContainsFunc(w.Data.InterestedParties, wantedCreator)
		if wanted && !w.Deleted && !slices.Contains(found, w.ISWC) {
			found = append(found, w.ISWC)
		}
		if len(found) == maxSearchResults {
			break
		}
	}
	return db.describeAll(found)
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
	if line := db.lineage(e.ISWC); len(line) > 2 {
		m.OverallParent = line[len(line)-1]
	}
	works := slices.DeleteFunc(db.works(e), db.hidden)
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
	if db.rules.Undated {
		v.Stamps = Stamps{}
	}
	if w.Archived != w.ISWC {
		v.Archived = w.Archived
	}
	return v
}
