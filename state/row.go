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
	// parsed means that the key and the summary have been found.
	parsed bool
	// encodedHere means that this process encoded the row, so it has no unknown field.
	encodedHere bool
}

// parseRow makes a row of a body, which the caller must not change afterwards.
func parseRow(k kind, body []byte) (row, error) {
	r := row{rowID: rowID{Kind: k}, body: body}
	err := r.parse()
	return r, err
}

// parse finds the key in the body. A record is only summarised, because a
// catalogue can have a million. Every other kind is decoded in full, so that
// mustDecode cannot fail on it later.
func (r *row) parse() error {
	var err error
	if r.Kind == recordRow {
		r.Key, err = summariseRecord(r.body, &r.summary)
	} else {
		r.Key, err = kinds[r.Kind].decodeKey(r.body)
	}
	if err != nil {
		return undecodable("the "+r.Kind.String(), err)
	}
	err = r.check()
	r.parsed = err == nil
	return err
}

// mustDecode returns the value of a row that parseRow has already decoded once.
func mustDecode[T any](r *row) T {
	var value T
	if err := decodeStrictly(r.body, &value); err != nil {
		panic(fmt.Sprintf("state: a checked %s no longer decodes: %v", r.Kind, err))
	}
	return value
}
