// Package iswcdb is the simulated ISWC Database without its HTTP: the wire
// types, the business rules and the records. Comments such as PV/02 name the
// rules of section 5 of CISAC's specification.
package iswcdb

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"strconv"
	"time"

	"cantus/internal/simulator/checkdigit"
	"cantus/internal/simulator/store"
)

// Rules stand in for the data that the real database has and the simulator lacks.
type Rules struct {
	// Strict refuses an ISWC that the database has not seen.
	Strict bool
	// Eligible reports whether an agency represents a party. Nil means always.
	Eligible func(agency string, nameNumber int64) bool
	// Groups holds the members of each group pseudonym.
	Groups map[int64][]int64

	// The rest are described by the simulator's Conditions.
	TaskPage                            int
	HideDeleted, Undated, RefuseDeleted bool
	Dropped, Unrepresented              []int64
}

// DB is the database for the length of one transaction.
type DB struct {
	tx    *store.Tx
	rules Rules
	now   time.Time
}

// Open returns the database that tx holds, at the given moment.
func Open(tx *store.Tx, rules Rules, now time.Time) *DB { return &DB{tx, rules, now} }

// WorkRef names a submission.
type WorkRef struct {
	Agency string `json:"agency"`
	Code   string `json:"code"`
	// SourceDB is zero for the first submission with this agency and code. It
	// tells apart those that other source databases have made since.
	SourceDB int32 `json:"sourcedb,omitempty"`
}

func (r WorkRef) key() string {
	key := "work/" + r.Agency + "/" + r.Code
	if r.SourceDB != 0 {
		key += sourceSeparator + strconv.Itoa(int(r.SourceDB))
	}
	return key
}

const sourceSeparator = "\x00"

// locate returns where a source database's submission is kept, or would be (PV/26).
func (db *DB) locate(agency, code string, sourceDB int32) WorkRef {
	ref := WorkRef{Agency: agency, Code: code}
	if first, ok := db.work(ref); ok && first.Data.SourceDB != sourceDB {
		ref.SourceDB = sourceDB
	}
	return ref
}

func (db *DB) refOf(s Submission) WorkRef { return db.locate(s.Agency, s.WorkCode, s.SourceDB) }

// work is the stored form of a submission.
type work struct {
	ID       int64      `json:"id"`
	Data     Submission `json:"data"`
	ISWC     string     `json:"iswc"`
	Archived string     `json:"archived,omitempty"` // the iswc field of the add (PV/23)
	Former   []string   `json:"former,omitempty"`   // the ISWCs it had before this one
	Deleted  bool       `json:"deleted,omitempty"`
	Stamps
}

// entry is the stored form of an ISWC.
type entry struct {
	ISWC     string    `json:"iswc"`
	Agency   string    `json:"agency"`
	Works    []WorkRef `json:"works,omitempty"` // the last one updated comes first
	Parent   string    `json:"parent,omitempty"`
	Children []string  `json:"children,omitempty"`
	// Foreign marks an ISWC taken as registered by somebody the simulator does not know.
	Foreign bool `json:"foreign,omitempty"`
	Stamps
}

func (db *DB) work(ref WorkRef) (work, bool)   { return store.Get[work](db.tx, ref.key()) }
func (db *DB) entry(iswc string) (entry, bool) { return store.Get[entry](db.tx, "iswc/"+iswc) }

func (db *DB) liveWork(ref WorkRef) (work, *Rejection) {
	w, ok := db.work(ref)
	switch {
	case !ok:
		return w, Reject(130)
	case w.Deleted:
		return w, Reject(131)
	}
	return w, nil
}

// timestamp has the seven decimals that the service's platform writes.
func timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.0000000-07:00") }

func (db *DB) touch(s *Stamps, by string) {
	s.Modified, s.ModifiedBy = timestamp(db.now), by
	if s.Created == "" {
		s.Created = s.Modified
	}
}

// editEntry changes an ISWC's record, making a foreign one if there is none.
func (db *DB) editEntry(iswc, by string, edit func(*entry)) {
	e, ok := db.entry(iswc)
	if !ok {
		e = entry{ISWC: iswc, Agency: by, Foreign: true}
	}
	edit(&e)
	db.touch(&e.Stamps, by)
	store.Put(db.tx, "iswc/"+iswc, e)
}

// Simulated ISWCs start with T99, so that one can be recognised in a catalogue.
const firstISWC, iswcCount = 990_000_000, 10_000_000

// allocate makes a new ISWC from a hash of ref, so that every copy of a
// catalogue gets the same one whatever the order of its submissions.
func (db *DB) allocate(ref WorkRef) string {
	sum := sha256.Sum256([]byte(ref.Agency + "/" + ref.Code))
	for n := binary.BigEndian.Uint64(sum[:]) >> 1; ; n++ {
		iswc := checkdigit.ISWC(firstISWC + n%iswcCount)
		if _, taken := db.entry(iswc); !taken {
			db.editEntry(iswc, ref.Agency, func(e *entry) { e.Foreign = false })
			return iswc
		}
	}
}

// save writes w, and keeps its ISWC's list of works and the indexes in step.
func (db *DB) save(w work, by string) work {
	ref := db.refOf(w.Data)
	without := func(e *entry) { e.Works = slices.DeleteFunc(e.Works, func(r WorkRef) bool { return r == ref }) }
	old, existed := db.work(ref)
	w.Former = old.Former
	if existed && old.ISWC != w.ISWC {
		db.editEntry(old.ISWC, by, without)
		w.Former = append(w.Former, old.ISWC)
	}
	db.editEntry(w.ISWC, by, func(e *entry) {
		without(e)
		if old.ISWC == w.ISWC {
			e.Works = slices.Insert(e.Works, 0, ref)
		} else {
			e.Works = append(e.Works, ref)
		}
	})
	db.reindex(old, w)
	db.touch(&w.Stamps, by)
	if w.Archived != "" && w.Archived != w.ISWC {
		store.Put(db.tx, archiveKey(w.Archived), w.ISWC)
	}
	store.Put(db.tx, ref.key(), w)
	return w
}

// archiveKey leads from an archived ISWC to the one that its work is on.
func archiveKey(iswc string) string { return "archive/" + iswc }

// register saves a rewritten submission as a new work on iswc.
func (db *DB) register(data Submission, iswc, archived string) work {
	return db.save(work{ID: db.tx.Next("work"), Data: data, ISWC: iswc, Archived: archived}, data.Agency)
}

func (db *DB) works(e entry) []work {
	works := make([]work, 0, len(e.Works))
	for _, ref := range e.Works {
		if w, ok := db.work(ref); ok {
			works = append(works, w)
		}
	}
	return works
}

func (db *DB) liveWorks(iswc string) []work {
	e, _ := db.entry(iswc)
	return slices.DeleteFunc(db.works(e), func(w work) bool { return w.Deleted })
}

// lineage returns iswc and each ISWC that it was merged into, the preferred one last.
func (db *DB) lineage(iswc string) []string {
	var line []string
	for iswc != "" && !slices.Contains(line, iswc) {
		line = append(line, iswc)
		e, _ := db.entry(iswc)
		iswc = e.Parent
	}
	return line
}

func (db *DB) preferred(iswc string) string {
	line := db.lineage(iswc)
	return line[len(line)-1]
}

// within reports whether iswc is ancestor or was merged into it.
func (db *DB) within(iswc, ancestor string) bool {
	return slices.Contains(db.lineage(iswc), ancestor)
}

// retired reports whether iswc is logically deleted: nothing is left on it (PV/14).
func (db *DB) retired(iswc string) bool {
	e, ok := db.entry(iswc)
	return ok && !e.Foreign && len(e.Children) == 0 && len(db.liveWorks(iswc)) == 0
}

// unknown reports whether a reference to iswc must be refused.
func (db *DB) unknown(iswc string) bool {
	if _, archived := store.Get[string](db.tx, archiveKey(iswc)); archived {
		return true
	}
	if !db.rules.Strict {
		return false
	}
	_, ok := db.entry(iswc)
	return !ok || db.retired(iswc)
}

func (db *DB) represents(agency string, p Party) bool {
	if slices.Contains(db.rules.Unrepresented, p.NameNumber) {
		return false
	}
	return db.rules.Eligible == nil || db.rules.Eligible(agency, p.NameNumber)
}

// eligible applies EL/01 and EL/03.
func (db *DB) eligible(agency string, s Submission) bool {
	return slices.ContainsFunc(s.InterestedParties, func(p Party) bool { return db.represents(agency, p) })
}
