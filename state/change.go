package state

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// change is an entry in the terms of the stores. Rows are dropped first and
// then put, and no row is put twice.
type change struct {
	drop   []rowID
	put    []row
	events []json.RawMessage
}

// newChange encodes an entry once, so that memory and either store hold the
// same bytes.
func newChange(e Entry) (change, error) {
	var c change
	if e.Settles {
		c.drop = append(c.drop, rowID{Kind: intentRow})
	}
	for _, code := range e.DropRecords {
		c.drop = append(c.drop, rowID{recordRow, code})
	}
	for _, iswc := range e.DropLinks {
		c.drop = append(c.drop, rowID{linkRow, string(iswc)})
	}
	problems := []error{
		put(&c, recordRow, e.Records...),
		put(&c, linkRow, e.Links...),
		put(&c, decisionRow, e.Decisions...),
		put(&c, submissionRow, e.Submissions...),
	}
	if e.Intent != nil {
		problems = append(problems, put(&c, intentRow, e.Intent))
	}
	if e.Cursor != nil && *e.Cursor == "" {
		c.drop = append(c.drop, rowID{Kind: cursorRow})
	} else if e.Cursor != nil {
		problems = append(problems, put(&c, cursorRow, e.Cursor))
	}
	for _, id := range c.drop {
		problems = append(problems, id.check())
	}
	// JSON would respell such a code, and the record would not be found again.
	for i := range e.Records {
		problems = append(problems, rowID{recordRow, e.Records[i].Code}.check())
	}
	for _, event := range e.Events {
		body, err := json.Marshal(event)
		c.events, problems = append(c.events, body), append(problems, err)
	}
	if err := errors.Join(problems...); err != nil {
		return change{}, fmt.Errorf("cannot record this change: %w", err)
	}

	// Of two rows with one key, the later counts.
	slices.Reverse(c.put)
	slices.SortStableFunc(c.put, func(a, b row) int { return a.compare(b.rowID) })
	c.put = slices.CompactFunc(c.put, func(a, b row) bool { return a.rowID == b.rowID })
	return c, nil
}

func put[T any](c *change, k kind, values ...T) error {
	for i := range values {
		body, err := json.Marshal(&values[i])
		if err != nil {
			return err
		}
		r, err := parseRow(k, body)
		if err != nil {
			return err
		}
		c.put = append(c.put, r)
	}
	return nil
}

func decodeEvents(scope Scope, bodies []json.RawMessage) ([]Event, error) {
	events := make([]Event, len(bodies))
	for i, body := range bodies {
		if err := json.Unmarshal(body, &events[i]); err != nil {
			return nil, fmt.Errorf("event %d in the history of %s is malformed: %w; restore state from git or from a backup", i+1, scope, err)
		}
	}
	return events, nil
}
