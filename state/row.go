package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cantus/schema"
)

// kind is a kind of row. Rows are stored in order of kind, then of key.
type kind uint8

const (
	cursorRow kind = iota
	decisionRow
	intentRow
	linkRow
	recordRow
	submissionRow
	kindCount
)

var kindNames = [kindCount]string{"cursor", "decision", "intent", "link", "record", "submission"}

func (k kind) String() string { return kindNames[k] }

func (k kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

func (k *kind) UnmarshalText(text []byte) error {
	for i, name := range kindNames {
		if name == string(text) {
			*k = kind(i)
			return nil
		}
	}
	return fmt.Errorf("%.40q is not a kind of row", text)
}

// maxKey keeps a key within what PostgreSQL can index.
const maxKey = 1024

// rowID identifies a row. The cursor and the intent have the empty key.
type rowID struct {
	Kind kind   `json:"kind"`
	Key  string `json:"key,omitempty"`
}

func (id rowID) compare(other rowID) int {
	if id.Kind != other.Kind {
		return int(id.Kind) - int(other.Kind)
	}
	return strings.Compare(id.Key, other.Key)
}

// check refuses a key that either store would lose or alter.
func (id rowID) check() error {
	single := id.Kind == cursorRow || id.Kind == intentRow
	if single != (id.Key == "") || len(id.Key) > maxKey || !utf8.ValidString(id.Key) || strings.IndexByte(id.Key, 0) >= 0 {
		return fmt.Errorf("%.40q cannot identify a %s", id.Key, id.Kind)
	}
	return nil
}

// row is one stored value, as JSON. It never changes once it is made.
type row struct {
	rowID
	body []byte

	// What Peek says of a record.
	iswc                      schema.ISWC
	sentAt                    int32
	drifted, acked, hasFormer bool
}

// parseRow finds the key of a body, which it keeps. Every kind but the record
// is decoded in full, so that the ledger can later decode it without failing.
func parseRow(k kind, body []byte) (r row, err error) {
	r = row{rowID: rowID{Kind: k}, body: body}
	switch k {
	case recordRow:
		err = r.scanRecord()
	case cursorRow:
		r.Key, err = keyOf(body, func(string) string { return "" })
	case intentRow:
		r.Key, err = keyOf(body, func(Intent) string { return "" })
	case decisionRow:
		r.Key, err = keyOf(body, func(d Decision) string { return taskKey(d.Task) })
	case linkRow:
		r.Key, err = keyOf(body, func(l Link) string { return string(l.Duplicate.ISWC) })
	default:
		r.Key, err = keyOf(body, func(s Submission) string { return s.Name })
	}
	if err != nil {
		return row{}, fmt.Errorf("the %s is malformed: %w", k, err)
	}
	return r, r.check()
}

func keyOf[T any](body []byte, key func(T) string) (string, error) {
	var value T
	err := json.Unmarshal(body, &value)
	return key(value), err
}

func taskKey(task int64) string { return strconv.FormatInt(task, 10) }

// scanRecord reads a record without decoding it. It relies on the order of
// Record's fields, on JSON escaping every quote inside a string, and on no
// nested object having one of the keys that it looks for.
func (r *row) scanRecord() error {
	const sentKey = `,"sent":`
	sent := bytes.Index(r.body, []byte(sentKey))
	if sent < 0 || r.body[len(r.body)-1] != '}' {
		return errors.New("it does not end with what was sent")
	}
	r.sentAt = int32(sent + len(sentKey))

	code, rest, ok := cutString(r.body[:sent], `{"code":`)
	if !ok {
		return errors.New("it does not start with a work code")
	}
	r.Key = code
	if iswc, after, ok := cutString(rest, `,"iswc":`); ok {
		r.iswc, rest = schema.ISWC(iswc), after
	}
	r.hasFormer = bytes.Contains(rest, []byte(`,"former_iswcs":`))
	r.drifted = bytes.Contains(rest, []byte(`,"drift":`))
	r.acked = bytes.Contains(rest, []byte(`,"ack":`))
	return nil
}

// cutString reads the JSON string that follows prefix at the start of text.
func cutString(text []byte, prefix string) (value string, rest []byte, ok bool) {
	start := len(prefix)
	if len(text) <= start || string(text[:start]) != prefix || text[start] != '"' {
		return "", nil, false
	}
	escaped := false
	for i := start + 1; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			escaped = true
			i++
		case text[i] == '"' && escaped:
			var unquoted string
			err := json.Unmarshal(text[start:i+1], &unquoted)
			return unquoted, text[i+1:], err == nil
		case text[i] == '"':
			return string(text[start+1 : i]), text[i+1:], true
		}
	}
	return "", nil, false
}

func (r *row) summary() Summary {
	sent := slices.Clip(r.body[r.sentAt : len(r.body)-1])
	return Summary{ISWC: r.iswc, Sent: sent, Drifted: r.drifted, Acked: r.acked, HasFormer: r.hasFormer}
}

// decode returns the value of a row that parseRow has already decoded once.
func decode[T any](r *row) T {
	var value T
	if err := json.Unmarshal(r.body, &value); err != nil {
		panic(fmt.Sprintf("state: a checked %s no longer decodes: %v", r.Kind, err))
	}
	return value
}
