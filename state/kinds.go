package state

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// kind is a kind of row, and an index into kinds. Only its name is stored.
type kind uint8

const (
	intentRow kind = iota
	recordRow
	linkRow
	decisionRow
	submissionRow
	cursorRow
	provenanceRow
	refusalRow
	stepRow
	unconfirmedRow
	kindCount
)

// kinds describes each kind of row. A new kind needs a constant above, an entry
// here, and fields of Entry that are tagged with the format version that adds it.
var kinds = [kindCount]kindRules{
	intentRow: rowsOf[Intent]{
		name:  "intent",
		puts:  func(e *Entry) []Intent { return listIf(e.Intent != nil, e.Intent) },
		drops: func(e *Entry) []string { return listIf(e.Settles, new("")) },
	}.rules(),
	recordRow: rowsOf[Record]{
		name:  "record",
		key:   func(r *Record) string { return r.Code },
		puts:  func(e *Entry) []Record { return e.Records },
		drops: func(e *Entry) []string { return e.DropRecords },
	}.rules(),
	linkRow: rowsOf[Link]{
		name:  "link",
		key:   func(l *Link) string { return string(l.Duplicate.ISWC) },
		puts:  func(e *Entry) []Link { return e.Links },
		drops: func(e *Entry) []string { return asStrings(e.DropLinks) },
	}.rules(),
	decisionRow: rowsOf[Decision]{
		name: "decision",
		key:  func(d *Decision) string { return taskKey(d.Task) },
		puts: func(e *Entry) []Decision { return e.Decisions },
	}.rules(),
	submissionRow: rowsOf[Submission]{
		name: "submission",
		key:  func(s *Submission) string { return s.Name },
		puts: func(e *Entry) []Submission { return e.Submissions },
	}.rules(),
	refusalRow: rowsOf[Refusal]{
		name:  "refusal",
		key:   func(r *Refusal) string { return r.Code },
		puts:  func(e *Entry) []Refusal { return e.Refusals },
		drops: func(e *Entry) []string { return e.DropRefusals },
	}.rules(),
	stepRow: rowsOf[Step]{
		name:  "step",
		key:   (*Step).Key,
		puts:  func(e *Entry) []Step { return e.Steps },
		drops: func(e *Entry) []string { return e.DropSteps },
	}.rules(),
	unconfirmedRow: rowsOf[Unconfirmed]{
		name:  "unconfirmed",
		key:   func(u *Unconfirmed) string { return u.Subject },
		puts:  func(e *Entry) []Unconfirmed { return e.Unconfirmed },
		drops: func(e *Entry) []string { return e.DropUnconfirmed },
	}.rules(),
	cursorRow: rowsOf[string]{
		name:  "cursor",
		puts:  func(e *Entry) []string { return listIf(e.Cursor != nil && *e.Cursor != "", e.Cursor) },
		drops: func(e *Entry) []string { return listIf(e.Cursor != nil && *e.Cursor == "", e.Cursor) },
	}.rules(),
	provenanceRow: rowsOf[Provenance]{
		name: "provenance",
		puts: func(e *Entry) []Provenance { return listIf(e.Provenance != nil, e.Provenance) },
	}.rules(),
}

// rowsOf describes a kind of row whose body is a T.
type rowsOf[T any] struct {
	name string
	// key is nil if a ledger has at most one such row, whose key is empty.
	key func(*T) string
	// puts returns the values that an entry stores.
	puts func(*Entry) []T
	// drops returns the keys that an entry removes. It is nil if none can be.
	drops func(*Entry) []string
}

// kindRules is a rowsOf without its type, so that all kinds fit in one table.
type kindRules struct {
	name      string
	singleton bool
	// decodeKey decodes the whole of a body, and returns its key.
	decodeKey func(body []byte) (string, error)
	// encodePuts passes put the key and body of each row that an entry stores.
	encodePuts func(e *Entry, put func(key string, body []byte) error) error
	drops      func(*Entry) []string
}

func (of rowsOf[T]) rules() kindRules {
	return kindRules{name: of.name, singleton: of.key == nil, decodeKey: of.decodeKey, encodePuts: of.encodePuts, drops: of.drops}
}

func (of rowsOf[T]) keyOf(value *T) string {
	if of.key == nil {
		return ""
	}
	return of.key(value)
}

func (of rowsOf[T]) decodeKey(body []byte) (string, error) {
	var value T
	err := decodeStrictly(body, &value)
	return of.keyOf(&value), err
}

func (of rowsOf[T]) encodePuts(e *Entry, put func(key string, body []byte) error) error {
	values := of.puts(e)
	for i := range values {
		body, err := json.Marshal(&values[i])
		if err != nil {
			return err
		}
		if err := put(of.keyOf(&values[i]), body); err != nil {
			return err
		}
	}
	return nil
}

// listIf returns a list of one value if a condition holds, and otherwise none.
func listIf[T any](condition bool, value *T) []T {
	if !condition {
		return nil
	}
	return []T{*value}
}

func asStrings[T ~string](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

func taskKey(task int64) string { return strconv.FormatInt(task, 10) }

// kindsInStoredOrder lists the kinds by name, which is how rows are stored.
var kindsInStoredOrder = func() []kind {
	var all []kind
	for k := range kindCount {
		all = append(all, k)
	}
	slices.SortFunc(all, kind.compare)
	return all
}()

func (k kind) compare(other kind) int { return strings.Compare(k.String(), other.String()) }

func (k kind) String() string { return kinds[k].name }

func (k kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

func (k *kind) UnmarshalText(text []byte) error {
	for candidate := range kindCount {
		if candidate.String() == string(text) {
			*k = candidate
			return nil
		}
	}
	return &unknownError{fmt.Sprintf("a kind of row, %.40q,", text)}
}
