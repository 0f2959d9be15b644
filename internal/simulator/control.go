package simulator

import (
	"fmt"

	"cantus/internal/simulator/iswcdb"
)

// The types of the ISWC Database that the controls take and return.
type (
	// Submission is an agency's description of a work, in wire form.
	Submission = iswcdb.Submission
	// Title is a title with its type.
	Title = iswcdb.Title
	// Party is an IPI name number with a role.
	Party = iswcdb.Party
	// Performer is a person or a group.
	Performer = iswcdb.Performer
	// Registration is a live submission with its ISWC.
	Registration = iswcdb.Registration
	// Edit is a change to a submission.
	Edit = iswcdb.Edit
	// Proposal is a change that raises a workflow task.
	Proposal = iswcdb.Proposal
	// Veto names a change to reject.
	Veto = iswcdb.Veto
)

func (s *Simulator) act(fn func(*iswcdb.DB) error) error {
	_, err := transact(s, s.write, func(db *iswcdb.DB) (struct{}, error) { return struct{}{}, fn(db) })
	return err
}

// Edit changes a submission, as another society.
func (s *Simulator) Edit(e Edit) error {
	return s.act(func(db *iswcdb.DB) error { return db.Edit(e) })
}

// Delete deletes a submission, as another society.
func (s *Simulator) Delete(agency, code string) error {
	return s.act(func(db *iswcdb.DB) error { return db.Withdraw(iswcdb.WorkRef{Agency: agency, Code: code}) })
}

// Add stores another society's submission on its PreferredISWC, or else on a
// new ISWC, and returns the ISWC. With a PreferredISWC, only WorkCode is needed besides.
func (s *Simulator) Add(submission Submission) (string, error) {
	return transact(s, s.write, func(db *iswcdb.DB) (string, error) { return db.Place(submission) })
}

// Merge merges duplicate into preferred, as another society, and raises no task.
func (s *Simulator) Merge(duplicate, preferred string) error {
	return s.act(func(db *iswcdb.DB) error { return db.Link(duplicate, preferred) })
}

// Demerge takes duplicate back out of the ISWC that it was merged into.
func (s *Simulator) Demerge(duplicate string) error {
	return s.act(func(db *iswcdb.DB) error { return db.Unlink(duplicate) })
}

// Move puts a submission on iswc, or on a new ISWC if that is empty, and returns the ISWC.
func (s *Simulator) Move(agency, code, iswc string) (string, error) {
	return transact(s, s.write, func(db *iswcdb.DB) (string, error) {
		return db.Move(iswcdb.WorkRef{Agency: agency, Code: code}, iswc)
	})
}

// RaiseTask has another society update or merge an ISWC, which raises a task
// for each agency with a work on it. It returns the first task's ID.
func (s *Simulator) RaiseTask(p Proposal) (int64, error) {
	return transact(s, s.write, func(db *iswcdb.DB) (int64, error) { return db.Propose(p) })
}

// RejectTask has another society reject an agency's latest update, merge or
// demerge, which rolls it back. It returns the rejected task's ID.
func (s *Simulator) RejectTask(v Veto) (int64, error) {
	return transact(s, s.write, func(db *iswcdb.DB) (int64, error) { return db.Veto(v) })
}

// RejectNext has the next n adds or updates of a work code rejected with errorCode.
func (s *Simulator) RejectNext(agency, code string, errorCode, n int) error {
	if !iswcdb.ValidAgency(agency) || code == "" || errorCode <= 0 {
		return fmt.Errorf("a rejection needs an agency of three digits, a work code and an error code, not %q, %q and %d", agency, code, errorCode)
	}
	return s.act(func(db *iswcdb.DB) error {
		db.RejectNext(iswcdb.WorkRef{Agency: agency, Code: code}, errorCode, n)
		return nil
	})
}

// Submissions returns an agency's live submissions, by work code.
func (s *Simulator) Submissions(agency string) ([]Registration, error) {
	return transact(s, s.records.View, func(db *iswcdb.DB) ([]Registration, error) { return db.Registrations(agency), nil })
}

// ISWCs returns every ISWC that a work code has had, oldest first.
func (s *Simulator) ISWCs(agency, code string) ([]string, error) {
	return transact(s, s.records.View, func(db *iswcdb.DB) ([]string, error) {
		return db.Assigned(iswcdb.WorkRef{Agency: agency, Code: code}), nil
	})
}
