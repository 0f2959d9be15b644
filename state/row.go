package state

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxKeyBytes keeps a key within what PostgreSQL can index.
const maxKeyBytes = 1024

// rowID identifies a row. The cursor and the intent have the empty key.
type rowID struct {
	Kind kind   `json:"kind"`
	Key  string `json:"key,omitempty"`
}

// compare gives the order in which rows are stored: by kind, then by key.
func (id rowID) compare(other rowID) int {
	if id.Kind != other.Kind {
		return id.Kind.compare(other.Kind)
	}
	return strings.Compare(id.Key, other.Key)
}

// check refuses a key that either store would lose or alter.
func (id rowID) check() error {
	suitsKind := kinds[id.Kind].singleton == (id.Key == "")
	storable := len(id.Key) <= maxKeyBytes && utf8.ValidString(id.Key) && strings.IndexByte(id.Key, 0) < 0
	if !suitsKind || !storable {
		return fmt.Errorf("%.40q cannot identify a %s", id.Key, id.Kind)
	}
	return nil
}

// row is one stored value, as JSON. It never changes once it is made.
type row struct {
	rowID
	body []byte
	// summary is set only for a record.
	summary Summary
	// unchecked means that the row is a record from a store, whose works may
	// hold fields that this Cantus does not know.
	unchecked bool
}

// parseRow makes a row of a body, which the caller must not change afterwards.
// A record is only summarised, because a catalogue can have a million. Every
// other kind is decoded in full, so that mustDecode cannot fail on it later.
func parseRow(k kind, body []byte) (row, error) {
	r := row{rowID: rowID{Kind: k}, body: body, unchecked: k == recordRow}
	var err error
	if k == recordRow {
		r.Key, err = summariseRecord(body, &r.summary)
	} else {
		r.Key, err = kinds[k].decodeKey(body)
	}
	if err != nil {
		return row{}, undecodable("the "+k.String(), err)
	}
	return r, r.check()
}

// mustDecode returns the value of a row that parseRow has already decoded once.
func mustDecode[T any](r *row) T {
	var value T
	if err := decodeStrictly(r.body, &value); err != nil {
		panic(fmt.Sprintf("state: a checked %s no longer decodes: %v", r.Kind, err))
	}
	return value
}
