package iswcdb

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"cantus/internal/simulator/store"
)

// This file plays the other societies, whose acts are not held to the submission rules.

// OtherSociety is the agency that acts where none is named.
const OtherSociety = "052"

// Edit changes a submission. An empty title or a nil list is left as it is; an empty list is cleared.
type Edit struct {
	Agency      string      `json:"agency"`
	Code        string      `json:"code"`
	Title       string      `json:"title"`
	OtherTitles []Title     `json:"otherTitles"`
	Parties     []Party     `json:"parties"`
	Performers  []Performer `json:"performers"`
	ISRCs       []string    `json:"isrcs"`
}

func replace[T any](list *[]T, with []T) {
	if with != nil {
		*list = with
	}
}

// Edit applies e and raises no task.
func (db *DB) Edit(e Edit) error {
	_, err := db.alter(WorkRef{Agency: e.Agency, Code: e.Code}, func(w *work) {
		w.Data.OriginalTitle = cmp.Or(e.Title, w.Data.OriginalTitle)
		replace(&w.Data.OtherTitles, e.OtherTitles)
		replace(&w.Data.InterestedParties, e.Parties)
		replace(&w.Data.Performers, e.Performers)
		replace(&w.Data.Identifiers.ISRCs, e.ISRCs)
		w.Data = db.rewrite(w.Data)
	})
	return err
}

// Withdraw deletes a submission.
func (db *DB) Withdraw(ref WorkRef) error {
	_, err := db.alter(ref, func(w *work) { w.Deleted = true })
	return err
}

// Move puts a submission on iswc, or on a new ISWC if that is empty, and returns the ISWC.
func (db *DB) Move(ref WorkRef, iswc string) (string, error) {
	if mistyped(iswc) {
		return "", checkISWCs(iswc)
	}
	w, err := db.alter(ref, func(w *work) {
		if w.ISWC = iswc; iswc == "" {
			w.ISWC = db.allocate(ref)
		}
	})
	return w.ISWC, err
}

func (db *DB) alter(ref WorkRef, edit func(*work)) (work, error) {
	w, r := db.liveWork(ref)
	if r != nil {
		return work{}, fmt.Errorf("work %q of agency %q: %w", ref.Code, ref.Agency, r)
	}
	edit(&w)
	return db.save(w, OtherSociety), nil
}

func checkISWCs(iswcs ...string) error {
	for _, iswc := range iswcs {
		if r := CheckISWC(iswc); r != nil {
			return fmt.Errorf("ISWC %q: %w", iswc, r)
		}
	}
	return nil
}

// Place stores s, without matching, on its preferred ISWC or else on a new one,
// and returns the ISWC. A missing title or list of parties is taken from that ISWC.
func (db *DB) Place(s Submission) (string, error) {
	iswc := s.PreferredISWC
	if mistyped(iswc) {
		return "", checkISWCs(iswc)
	}
	if s.OriginalTitle == "" || s.InterestedParties == nil {
		for _, held := range db.ByISWC(iswc) {
			s.OriginalTitle = cmp.Or(s.OriginalTitle, held.OriginalTitle)
			if s.InterestedParties == nil {
				s.InterestedParties = held.InterestedParties
			}
		}
	}
	s.Agency, s.Category = cmp.Or(s.Agency, OtherSociety), cmp.Or(s.Category, "DOM")
	if !ValidAgency(s.Agency) || blank(s.WorkCode) || blank(s.OriginalTitle) {
		return "", errors.New("a submission needs an agency of three digits, a work code and a title")
	}
	number, _ := strconv.ParseInt(s.Agency, 10, 32)
	s.SourceDB = cmp.Or(s.SourceDB, int32(number))
	if iswc == "" {
		iswc = db.allocate(db.refOf(s))
	}
	return db.register(db.rewrite(s), iswc, s.ISWC).ISWC, nil
}

// Link merges duplicate into preferred and raises no task.
func (db *DB) Link(duplicate, preferred string) error {
	if err := db.linkable(duplicate, preferred); err != nil {
		return err
	}
	db.link(duplicate, preferred, OtherSociety)
	return nil
}

func (db *DB) linkable(duplicate, preferred string) error {
	if err := checkISWCs(duplicate, preferred); err != nil {
		return err
	}
	if db.within(preferred, duplicate) {
		return fmt.Errorf("merging %s into %s would make a cycle", duplicate, preferred)
	}
	return nil
}

// Unlink takes duplicate out of the ISWC that it was merged into.
func (db *DB) Unlink(duplicate string) error {
	if e, _ := db.entry(duplicate); e.Parent == "" {
		return fmt.Errorf("ISWC %q is not merged into another", duplicate)
	}
	db.link(duplicate, "", OtherSociety)
	return nil
}

// Proposal is a change by another society that needs approval: a merge of ISWC
// into MergeInto or, without that, an update that gives ISWC the title Title.
type Proposal struct {
	By        string `json:"by"`
	ISWC      string `json:"iswc"`
	Title     string `json:"title"`
	MergeInto string `json:"mergeInto"`
	Message   string `json:"message"`
}

// Propose makes the change and returns the first task that it raised.
func (db *DB) Propose(p Proposal) (int64, error) {
	p.By = cmp.Or(p.By, OtherSociety)
	propose := db.proposeUpdate
	if p.MergeInto != "" {
		propose = db.proposeMerge
	}
	c, err := propose(p)
	if err != nil {
		return 0, err
	}
	if len(c.Tasks) == 0 {
		return 0, fmt.Errorf("no agency but %s has a work on %s", p.By, p.ISWC)
	}
	return c.Tasks[0], nil
}

func (db *DB) proposeMerge(p Proposal) (change, error) {
	if err := db.linkable(p.ISWC, p.MergeInto); err != nil {
		return change{}, err
	}
	return db.merge(p.By, p.MergeInto, p.ISWC, p.Message), nil
}

// proposeUpdate first gives the society a work on the ISWC, if it has none to update.
func (db *DB) proposeUpdate(p Proposal) (change, error) {
	works := db.liveWorks(p.ISWC)
	if len(works) == 0 {
		return change{}, fmt.Errorf("ISWC %q has no work", p.ISWC)
	}
	ref := WorkRef{Agency: p.By, Code: p.ISWC}
	if i := slices.IndexFunc(works, func(w work) bool { return w.Data.Agency == p.By }); i >= 0 {
		ref = db.refOf(works[i].Data)
	} else if _, err := db.Place(Submission{Agency: ref.Agency, WorkCode: ref.Code, PreferredISWC: p.ISWC}); err != nil {
		return change{}, err
	}
	w, _ := db.work(ref)
	data := w.Data
	data.OriginalTitle = cmp.Or(p.Title, data.OriginalTitle)
	_, c := db.revise(w, db.rewrite(data), w.ISWC, p.Message)
	return c, nil
}

// Veto rejects the latest open change that Agency made to its work Code or, without that, to ISWC.
type Veto struct {
	Agency string `json:"agency"`
	Code   string `json:"code"`
	ISWC   string `json:"iswc"`
	// Type, if not empty, passes over changes of other types, such as UpdateApproval.
	Type    string `json:"type"`
	Message string `json:"message"`
}

// Veto rolls the change back and returns the rejected task, which it makes if there was none.
func (db *DB) Veto(v Veto) (int64, error) {
	if w, ok := db.work(WorkRef{Agency: v.Agency, Code: v.Code}); ok {
		v.ISWC = w.ISWC
	}
	message := cmp.Or(v.Message, "The change does not agree with our documentation")
	for _, id := range slices.Backward(slices.Collect(store.Scan[int64](db.tx, historyPrefix(v.Agency, v.ISWC)))) {
		c := db.change(id)
		if c.RolledBack || v.Type != "" && c.Type != v.Type || v.Code != "" && c.Before != nil && c.Before.Data.WorkCode != v.Code {
			continue
		}
		if len(c.Tasks) == 0 {
			db.assign(&c, OtherSociety, "")
		}
		for _, id := range c.Tasks {
			if t, _ := db.task(id); t.Status == outstanding {
				return db.settle(t, c, rejected, message).ID, nil
			}
		}
	}
	return 0, fmt.Errorf("agency %q has no open change to %q", v.Agency, cmp.Or(v.Code, v.ISWC))
}

type injection struct{ Code, Left int }

// RejectNext has the next n adds or updates of ref rejected with code.
func (db *DB) RejectNext(ref WorkRef, code, n int) {
	store.Put(db.tx, "reject/"+ref.key(), injection{code, n})
}

func (db *DB) injected(ref WorkRef) *Rejection {
	next, _ := store.Get[injection](db.tx, "reject/"+ref.key())
	if next.Left <= 0 {
		return nil
	}
	db.RejectNext(ref, next.Code, next.Left-1)
	return Reject(next.Code)
}
