package iswcdb

import (
	"cmp"
	"slices"
)

// Merge is the MER transaction: it merges all the duplicates, or none.
func (db *DB) Merge(agency, preferred string, duplicates []string, works []WorkRef) *Rejection {
	if !ValidAgency(agency) {
		return Reject(103)
	}
	for _, ref := range works {
		w, r := db.liveWork(ref)
		if r != nil {
			return Reject(203)
		}
		duplicates = append(duplicates, w.ISWC)
	}
	if r := db.mergeable(agency, preferred); r != nil {
		return r
	}
	for _, duplicate := range duplicates {
		if db.within(preferred, duplicate) {
			return Reject(202)
		}
		if r := db.mergeable(agency, duplicate); r != nil && !db.within(duplicate, preferred) {
			return r
		}
	}
	for _, duplicate := range duplicates {
		if !db.within(duplicate, preferred) {
			db.merge(agency, preferred, duplicate, "")
		}
	}
	return nil
}

func (db *DB) mergeable(agency, iswc string) *Rejection {
	if r := CheckISWC(iswc); r != nil {
		return r
	}
	if db.unknown(iswc) || db.retired(iswc) {
		return Reject(132) // PV/09
	}
	works := db.liveWorks(iswc)
	if len(works) > 0 && !slices.ContainsFunc(works, func(w work) bool { return db.eligible(agency, w.Data) }) {
		return Reject(150) // PV/10
	}
	return nil
}

func (db *DB) merge(by, preferred, duplicate, message string) change {
	former := db.link(duplicate, preferred, by)
	return db.propose(change{Type: mergeApproval, By: by, ISWCs: []string{duplicate, preferred}, Parent: former}, message)
}

// link makes parent, which may be "", the parent of child, and returns the former one.
func (db *DB) link(child, parent, by string) (former string) {
	db.editEntry(child, by, func(e *entry) { former, e.Parent = e.Parent, parent })
	if former != "" {
		db.editEntry(former, by, func(e *entry) {
			e.Children = slices.DeleteFunc(e.Children, func(iswc string) bool { return iswc == child })
		})
	}
	if parent != "" {
		db.editEntry(parent, by, func(e *entry) { e.Children = append(e.Children, child) })
	}
	return former
}

// Demerge takes a work back out of preferred: with its ISWC if that was merged,
// or onto a new ISWC if it was matched (PV/12).
func (db *DB) Demerge(preferred string, ref WorkRef) *Rejection {
	w, missing := db.liveWork(ref)
	if r := cmp.Or(CheckISWC(preferred), missing); r != nil {
		return r
	}
	c := change{Type: demergeApproval, By: ref.Agency}
	switch {
	case w.ISWC != preferred && db.within(w.ISWC, preferred):
		c.Parent = db.link(w.ISWC, "", c.By)
	case w.ISWC == preferred && len(db.liveWorks(preferred)) > 1:
		c.Before = new(w)
		w.ISWC = db.allocate(ref)
		db.save(w, c.By)
	default:
		return Reject(153)
	}
	c.ISWCs = []string{w.ISWC, preferred}
	db.propose(c, "")
	return nil
}
