package state

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"maps"
	"slices"
	"sort"

	"cantus/schema"
)

// Ledger is the state of one scope. Any number of goroutines may read it
// while nothing writes to it. What it returns is the caller's own, except for
// Summary.Sent.
type Ledger struct {
	scope  Scope
	serial int64
	// format is the format version in which the ledger is stored. It never falls,
	// because the history keeps the events that raised it.
	format int
	tables [kindCount]table
	// assumed means that Assume has added an entry that no store holds.
	assumed bool
}

// newLedger makes a ledger of the first format from rows in their stored order.
func newLedger(scope Scope, serial int64, rows []row) *Ledger {
	l := &Ledger{scope: scope, serial: serial, format: firstFormat}
	for _, k := range kindsInStoredOrder {
		count := sort.Search(len(rows), func(i int) bool { return rows[i].Kind != k })
		l.tables[k] = newTable(rows[:count])
		rows = rows[count:]
	}
	return l
}

// Scope returns the scope whose state this is.
func (l *Ledger) Scope() Scope { return l.scope }

// Serial returns the number of entries taken so far, assumed ones included.
func (l *Ledger) Serial() int64 { return l.serial }

// Fingerprint returns a digest of the scope, the serial and the content. It
// does not depend on how they are stored. Each call reads the whole ledger.
func (l *Ledger) Fingerprint() string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%s\n%d\n", l.scope, l.serial)
	var line []byte
	for r := range l.rows() {
		line = append(line[:0], r.Kind.String()...)
		line = append(line, r.body...)
		line = append(line, '\n')
		digest.Write(line)
	}
	return hex.EncodeToString(digest.Sum(nil))
}

// Len returns the number of records.
func (l *Ledger) Len() int { return l.tables[recordRow].len }

// Codes returns the work codes of the records, sorted.
func (l *Ledger) Codes() []string {
	codes := make([]string, 0, l.Len())
	for r := range l.tables[recordRow].all() {
		codes = append(codes, r.Key)
	}
	return codes
}

// Has reports whether a work has a record.
func (l *Ledger) Has(code string) bool { return l.tables[recordRow].get(code) != nil }

// Record returns the record of a work, or nil if it has none.
func (l *Ledger) Record(code string) (*Record, error) {
	r := l.tables[recordRow].get(code)
	if r == nil {
		return nil, nil
	}
	record := new(Record)
	if err := decodeStrictly(r.body, record); err != nil {
		return nil, withAdvice(undecodable(fmt.Sprintf("the record of work %q in the state of %s", code, l.scope), err))
	}
	return record, nil
}

// Peek summarises the record of a work, without decoding or allocating.
func (l *Ledger) Peek(code string) (Summary, bool) {
	if r := l.tables[recordRow].get(code); r != nil {
		return r.summary, true
	}
	return Summary{}, false
}

// Links returns the merges, sorted by the duplicate's ISWC, which is their key.
func (l *Ledger) Links() []Link { return decodeAll[Link](&l.tables[linkRow]) }

// Link returns the merge in which an ISWC is the duplicate.
func (l *Ledger) Link(duplicate schema.ISWC) (Link, bool) {
	if r := l.tables[linkRow].get(string(duplicate)); r != nil {
		return mustDecode[Link](r), true
	}
	return Link{}, false
}

// Decision returns our answer to a workflow task.
func (l *Ledger) Decision(task int64) (Decision, bool) {
	if r := l.tables[decisionRow].get(taskKey(task)); r != nil {
		return mustDecode[Decision](r), true
	}
	return Decision{}, false
}

// Decisions returns our answers to workflow tasks, in order of task.
func (l *Ledger) Decisions() []Decision {
	all := decodeAll[Decision](&l.tables[decisionRow])
	slices.SortFunc(all, func(a, b Decision) int { return cmp.Compare(a.Task, b.Task) })
	return all
}

// Submissions returns the files received, by sequence. Their key is their name.
func (l *Ledger) Submissions() []Submission {
	all := decodeAll[Submission](&l.tables[submissionRow])
	slices.SortStableFunc(all, func(a, b Submission) int { return cmp.Compare(a.Sequence, b.Sequence) })
	return all
}

// Cursor returns the last work code that a drift check has read.
func (l *Ledger) Cursor() string {
	if r := l.tables[cursorRow].get(""); r != nil {
		return mustDecode[string](r)
	}
	return ""
}

// Intent returns the open intent, or nil.
func (l *Ledger) Intent() *Intent {
	if r := l.tables[intentRow].get(""); r != nil {
		return mustDecode[*Intent](r)
	}
	return nil
}

// Assume applies an entry in memory only, for a plan that must not write. No
// store will then write this ledger or a clone of it. Assume fails, changing
// nothing, only for an entry that could not be stored either.
func (l *Ledger) Assume(entry Entry) error {
	c, err := newChange(l, entry)
	if err != nil {
		return err
	}
	l.apply(c)
	l.assumed = true
	return nil
}

// Clone returns a ledger that changes apart from this one. Its cost depends
// only on what has changed since the ledger was loaded.
func (l *Ledger) Clone() *Ledger {
	clone := *l
	for k := range clone.tables {
		clone.tables[k].changed = maps.Clone(l.tables[k].changed)
	}
	return &clone
}

func (l *Ledger) apply(c change) {
	for _, id := range c.drop {
		l.tables[id.Kind].set(id.Key, nil)
	}
	for i := range c.put {
		r := &c.put[i]
		l.tables[r.Kind].set(r.Key, r)
	}
	l.serial++
	l.format = max(l.format, c.format)
}

// rows yields every row in its stored order.
func (l *Ledger) rows() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		for _, k := range kindsInStoredOrder {
			for r := range l.tables[k].all() {
				if !yield(r) {
					return
				}
			}
		}
	}
}

// checkWritable refuses a ledger that differs from the stored one, whose serial
// it is given.
func (l *Ledger) checkWritable(serial int64) error {
	switch {
	case l.assumed:
		return fmt.Errorf("the state of %s holds assumed entries, and cannot be written", l.scope)
	case l.serial != serial:
		return fmt.Errorf("the state of %s has changed since it was read (serial %d, now %d); run the command again", l.scope, l.serial, serial)
	}
	return nil
}

// checkReplaceable refuses to let rows be replaced or dropped if that would lose
// a field that this Cantus does not know. Loading does not look inside a
// record's works, so this is the last chance to notice one.
func (l *Ledger) checkReplaceable(ids []rowID) error {
	for _, id := range ids {
		r := l.tables[id.Kind].get(id.Key)
		if r == nil || r.encodedHere || r.Kind != recordRow {
			continue
		}
		if _, err := l.Record(id.Key); isUnknown(err) {
			return err
		}
	}
	return nil
}

func decodeAll[T any](t *table) []T {
	var values []T
	for r := range t.all() {
		values = append(values, mustDecode[T](r))
	}
	return values
}
