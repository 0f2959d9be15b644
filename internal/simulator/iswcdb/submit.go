package iswcdb

import (
	"cmp"
	"reflect"
	"slices"
)

// Add is the CAR transaction. For a live work code it is an update (PV/02).
func (db *DB) Add(s Submission) (Response, *Rejection) {
	if r := db.screen(s); r != nil {
		return Response{}, r
	}
	switch w, ok := db.work(db.refOf(s)); {
	case ok && !w.Deleted:
		return db.update(w, s)
	case ok && db.rules.RefuseDeleted:
		return Response{}, Reject(131) // PV/02, then PV/05
	}
	return db.add(s)
}

// Update is the CUR transaction. For an unknown work code it is an add (PV/03).
func (db *DB) Update(s Submission) (Response, *Rejection) {
	if r := cmp.Or(CheckISWC(s.PreferredISWC), db.screen(s)); r != nil {
		return Response{}, r
	}
	switch w, ok := db.work(db.refOf(s)); {
	case !ok:
		return db.add(s)
	case w.Deleted:
		return Response{}, Reject(131) // PV/05
	default:
		return db.update(w, s)
	}
}

// screen applies the rules that adds and updates share.
func (db *DB) screen(s Submission) *Rejection {
	if r := cmp.Or(db.injected(WorkRef{Agency: s.Agency, Code: s.WorkCode}), validate(s)); r != nil {
		return r
	}
	switch {
	case slices.ContainsFunc(s.sourceISWCs(), db.unknown):
		return Reject(119) // IV/34
	case slices.ContainsFunc(s.distinctISWCs(), db.unknown):
		return Reject(128) // PV/30
	}
	return nil
}

func (db *DB) add(s Submission) (Response, *Rejection) {
	data := db.rewrite(s)
	if declared := s.PreferredISWC; declared != "" {
		if db.unknown(declared) || s.ISWC != "" && db.preferred(s.ISWC) != db.preferred(declared) {
			return Response{}, Reject(117) // PV/24
		}
		if r := db.compare(data, declared); r != nil {
			return Response{}, r
		}
		return db.respond(db.register(data, declared, s.ISWC), nil), nil
	}
	if !s.Disambiguation {
		if iswc := db.match(data); iswc != "" {
			return db.respond(db.register(data, iswc, s.ISWC), []string{iswc}), nil
		}
	}
	if !db.eligible(s.Agency, data) {
		return Response{}, Reject(140) // PV/29
	}
	similar := db.similar(data)
	if s.ISWC == "" {
		return db.respond(db.register(data, db.allocate(db.refOf(s)), ""), similar), nil
	}
	// A locally allocated ISWC becomes the preferred one of a work that matches no other.
	if r := db.compare(data, s.ISWC); r != nil {
		return Response{}, r
	}
	return db.respond(db.register(data, s.ISWC, s.ISWC), similar), nil
}

func (db *DB) update(w work, s Submission) (Response, *Rejection) {
	if s.ISWC != "" && s.ISWC != w.Archived && !db.within(w.ISWC, s.ISWC) {
		return Response{}, Reject(116) // PV/23
	}
	data, target := db.rewrite(s), w.ISWC
	if s.PreferredISWC != "" && !db.within(w.ISWC, s.PreferredISWC) {
		target = s.PreferredISWC
		if db.unknown(target) {
			return Response{}, Reject(117) // PV/22
		}
		if db.compare(data, target) != nil {
			return Response{}, Reject(116) // PV/26
		}
	}
	if db.removesOthersCreator(w, data) {
		return Response{}, Reject(145)
	}
	if target == w.ISWC && reflect.DeepEqual(w.Data, data) { // A repeat raises no second task.
		return db.respond(w, nil), nil
	}
	w, _ = db.revise(w, data, target, "")
	return db.respond(w, nil), nil
}

// revise stores an update and asks the other agencies on the ISWC to approve it.
func (db *DB) revise(w work, data Submission, iswc, message string) (work, change) {
	c := change{Type: updateApproval, By: data.Agency, ISWCs: []string{iswc}, Before: new(w)}
	w.Data, w.ISWC = data, iswc
	w = db.save(w, c.By)
	return w, db.propose(c, message)
}

// removesOthersCreator applies PV/21.
func (db *DB) removesOthersCreator(w work, data Submission) bool {
	removed := slices.ContainsFunc(db.creators(w.Data), func(p Party) bool {
		kept := slices.ContainsFunc(data.InterestedParties, func(q Party) bool { return q.NameNumber == p.NameNumber })
		return !kept && !db.represents(data.Agency, p)
	})
	return removed && slices.ContainsFunc(db.liveWorks(w.ISWC), func(other work) bool {
		return other.Data.Agency != data.Agency && db.eligible(other.Data.Agency, other.Data)
	})
}

func (db *DB) respond(w work, matches []string) Response {
	e, _ := db.entry(w.ISWC)
	return Response{
		Verified:         db.verified(w, e.Parent),
		LinkedISWCs:      db.describeAll(e.Children),
		PotentialMatches: db.describeAll(matches),
	}
}

// Delete is the CDR transaction.
func (db *DB) Delete(ref WorkRef, sourceDB int32, preferred, reason string) *Rejection {
	own := db.locate(ref.Agency, ref.Code, sourceDB)
	if _, ok := db.work(own); ok {
		ref = own
	}
	w, missing := db.liveWork(ref) // PV/01
	switch r := CheckISWC(preferred); {
	case r != nil:
		return r
	case !ValidAgency(ref.Agency):
		return Reject(103)
	case blank(reason):
		return Reject(133) // PV/13
	case missing != nil:
		return missing
	case w.Data.SourceDB != sourceDB:
		return Reject(143) // PV/25
	case !db.within(w.ISWC, preferred):
		return Reject(117) // PV/22
	}
	w.Deleted = true
	db.save(w, ref.Agency)
	return nil
}
