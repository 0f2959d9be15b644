package planner

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Remark is something that a person should know about an answer that has been read.
type Remark struct {
	WorkName
	Kind   RemarkKind
	Detail string
}

// RemarkKind says what a [Remark] is about.
type RemarkKind int

// The kinds of remark.
const (
	// RemarkCorrected is an answer that replaces what its row was taken to say before.
	RemarkCorrected RemarkKind = iota + 1
	// RemarkRepeated is one that is taken for an identical answer to an earlier revision.
	RemarkRepeated
	// RemarkOtherTitle is one whose title is not the last that was sent.
	RemarkOtherTitle
	// RemarkUnplaced is one whose revision cannot be told until our file is named.
	RemarkUnplaced
	// RemarkEarly is one that is dated before the work's only sending.
	RemarkEarly
	// RemarkWorkFault is one that repeats the work with a fault.
	RemarkWorkFault
	// RemarkFutureDate is one whose date has yet to come, and which is taken as undated.
	RemarkFutureDate
)

// answerReader takes acknowledgements into one work's answers.
type answerReader struct {
	*answers
	sendings
	code string
	// sent is the revision that was sent last.
	sent *schema.Work
	now  time.Time
}

// reading is what came of one acknowledgement.
type reading struct {
	// at is its place among the answers, and isNew means that those have changed.
	at      int
	isNew   bool
	remarks []Remark
}

// forgetFutureDates keeps a date that format 1 took unchecked from outranking real ones.
func (r *answerReader) forgetFutureDates() {
	for i := range r.Acks {
		if isFuture(r.Acks[i].Date, r.now) {
			r.Acks[i].Date = ""
		}
	}
}

// impossible says why an answer cannot be true, or returns "".
func (r *answerReader) impossible(ack *Acknowledgement) string {
	named := findFile(r.files, ack.File)
	last := findFile(r.files, r.File)
	switch {
	case named == nil || !named.Created.IsZero() && named.Created.Equal(ack.FileCreated):
		// An answer that quotes the very time of our file is about it, whatever else it says.
		return ""
	case isBefore(ack.Date, named.At):
		return fmt.Sprintf("is dated %s, so it cannot answer %s, which was sent on %s", ack.Date, named.Name, day(named.At))
	case named == last:
		return ""
	case r.File == "":
		return fmt.Sprintf("cannot be about %s, since Cantus has never sent the work", named.Name)
	case last != nil && named.Sequence > last.Sequence, r.lacked(named.Name, r.code):
		return fmt.Sprintf("cannot be about %s, which did not hold the work; it was last sent in %s", named.Name, r.File)
	}
	return ""
}

// read takes in an acknowledgement, which may be one that is already there.
func (r *answerReader) read(given Acknowledgement) reading {
	// A mistyped year would otherwise outrank every real answer for ever.
	futureDate := ""
	if isFuture(given.Date, r.now) {
		futureDate, given.Date = given.Date, ""
	}
	byItself := r.revisionOf(&given, r.sent, r.files)
	before := slices.IndexFunc(r.Acks, func(old state.Ack) bool { return old.Source != "" && old.Source == given.Source })
	if before >= 0 {
		r.inherit(&given, &r.Acks[before])
	}
	ack := r.place(&given)
	var result reading
	if before >= 0 {
		result = r.correct(before, ack)
	} else {
		result = r.add(ack)
	}

	remark := func(applies bool, kind RemarkKind, detail string) {
		if applies {
			result.remarks = append(result.remarks, Remark{Kind: kind, Detail: detail})
		}
	}
	revision := r.Acks[result.at].Revision
	otherTitle := revision != state.EarlierRevision && !repeatsTitle(given.Title, r.sent.Title)
	unknown := revision == state.UnknownRevision
	early := r.predates(ack.Date)
	remark(revision == state.EarlierRevision && byItself != revision, RemarkRepeated, "last sent in "+r.File)
	remark(otherTitle, RemarkOtherTitle, fmt.Sprintf("the answer has %q", given.Title))
	remark(unknown && early, RemarkEarly, "dated "+ack.Date+", and sent on "+day(r.At))
	remark(unknown && !early && !otherTitle, RemarkUnplaced, "")
	remark(given.WorkFault != "", RemarkWorkFault, given.WorkFault)
	remark(futureDate != "", RemarkFutureDate, "dated "+futureDate)
	return result
}

// inherit keeps what was said of a row when it was read before, unless something
// else is said this time. Of a date and a file that disagree, the newly given one stays.
func (r *answerReader) inherit(given *Acknowledgement, old *state.Ack) {
	given.Society = cmp.Or(given.Society, old.Society)
	file := findFile(r.files, cmp.Or(given.File, old.Answers))
	date := cmp.Or(given.Date, old.Date)
	if file == nil || !isBefore(date, file.At) {
		given.File = cmp.Or(given.File, old.Answers)
		given.Date = date
	}
}

// place returns an acknowledgement as it is stored, with its revision.
func (r *answerReader) place(given *Acknowledgement) state.Ack {
	ack := given.Ack
	ack.At = r.now
	ack.Revision = r.revisionOf(given, r.sent, r.files)
	if named := findFile(r.files, given.File); named != nil {
		ack.Answers = named.Name
	}
	if ack.Revision == state.UnknownRevision && r.Replaced == "" && !repeatsTitle(given.Title, r.sent.Title) {
		// The work has had no other title, so these may well be another work's.
		ack.ISWC = ""
		ack.SocietyCode = ""
	}
	return ack
}

// correct replaces what a row was taken to say, if its date, file or society is another.
func (r *answerReader) correct(at int, ack state.Ack) reading {
	old := r.Acks[at]
	if old.Date == ack.Date && old.Answers == ack.Answers {
		if old.Society == ack.Society {
			return reading{at: at}
		}
		if old.Revision == state.EarlierRevision {
			ack.Revision = old.Revision
		}
	}
	if old.Date == ack.Date && old.Revision == ack.Revision {
		// The order of reading settles ties, and must not change by the way.
		ack.At = old.At
	}
	r.Acks[at] = ack
	was := "it was " + cmp.Or(old.Date, "undated") + ", with status " + cmp.Or(old.Status, "not given") + AckDetails(&old)
	return reading{at: at, isNew: true, remarks: []Remark{{Kind: RemarkCorrected, Detail: was}}}
}

// add takes in a row that has not been read before. Another file may have had the same answer.
func (r *answerReader) add(ack state.Ack) reading {
	find := func(revision state.Revision) int {
		return slices.IndexFunc(r.Acks, func(old state.Ack) bool { return old.Revision == revision && r.repeats(&ack, &old) })
	}
	candidates := []state.Revision{ack.Revision}
	switch {
	case ack.Answers != "" && ack.Revision != state.UnknownRevision:
		if at := find(state.UnknownRevision); at >= 0 {
			ack.Date = cmp.Or(ack.Date, r.Acks[at].Date)
			r.Acks[at] = ack
			return reading{at: at, isNew: true}
		}
	case ack.Answers == "":
		candidates = []state.Revision{state.LastRevision, state.UnknownRevision, state.EarlierRevision}
	}
	if ack.Revision == state.EarlierRevision {
		candidates = []state.Revision{state.EarlierRevision}
	}
	for _, revision := range candidates {
		at := find(revision)
		if at < 0 {
			continue
		}
		isNew := r.Acks[at].Date == "" && ack.Date != ""
		if isNew {
			r.Acks[at] = ack
		}
		return reading{at: at, isNew: isNew}
	}
	r.Acks = append(r.Acks, ack)
	return reading{at: len(r.Acks) - 1, isNew: true}
}

// repeats reports whether an answer may be taken for one that is already recorded.
func (r *answerReader) repeats(ack, old *state.Ack) bool {
	switch {
	case !r.sameSociety(old, ack) || old.Status != ack.Status || old.SocietyCode != ack.SocietyCode || old.ISWC != ack.ISWC ||
		!slices.Equal(old.Messages, ack.Messages):
		return false
	case ack.Date == "":
		// A refusal that has been overruled may be given again in the same words.
		return r.weigh(old) != weightNone
	case old.Date == "":
		// State of format 1 does not say which file an answer came from, so it may be this one.
		return old.Source == "" && old.Revision != state.EarlierRevision
	}
	return old.Date == ack.Date && (old.Written.IsZero() || ack.Written.IsZero() || old.Written.Equal(ack.Written))
}
