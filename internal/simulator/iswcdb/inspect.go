package iswcdb

import (
	"slices"

	"cantus/internal/simulator/store"
)

// Registration is a live submission, as stored.
type Registration struct {
	Code string `json:"code"`
	ISWC string `json:"iswc"`
	// Parent is the ISWC that this one was merged into, if any.
	Parent     string     `json:"parent,omitempty"`
	Submission Submission `json:"submission"`
}

// Registrations returns an agency's live submissions, by work code.
func (db *DB) Registrations(agency string) []Registration {
	all := []Registration{}
	for w := range store.Scan[work](db.tx, WorkRef{Agency: agency}.key()) {
		if !w.Deleted {
			e, _ := db.entry(w.ISWC)
			all = append(all, Registration{w.Data.WorkCode, w.ISWC, e.Parent, w.Data})
		}
	}
	return all
}

// Assigned returns every ISWC that a work code has had, in order of first assignment.
func (db *DB) Assigned(ref WorkRef) []string {
	w, _ := db.work(ref)
	all := []string{}
	for _, iswc := range append(w.Former, w.ISWC) {
		if iswc != "" && !slices.Contains(all, iswc) {
			all = append(all, iswc)
		}
	}
	return all
}
