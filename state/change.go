package state

import (
	"encoding/json"
	"fmt"
	"slices"
)

// change is an entry in the terms of the stores. Rows are dropped first and
// then put, and no row is put twice.
type change struct {
	// format is the format version that the ledger has after the change.
	format int
	drop   []rowID
	put    []row
	events []json.RawMessage
}

// newChange encodes an entry for a ledger once, so that memory and either store
// hold the same bytes.
func newChange(l *Ledger, e Entry) (change, error) {
	c := change{format: max(l.format, formatOf(&e))}
	if err := c.encode(&e); err != nil {
		return change{}, fmt.Errorf("cannot record this change: %w", err)
	}
	// Of two rows with one key, the later counts.
	slices.Reverse(c.put)
	slices.SortStableFunc(c.put, func(a, b row) int { return a.compare(b.rowID) })
	c.put = slices.CompactFunc(c.put, func(a, b row) bool { return a.rowID == b.rowID })

	// The records of an intent are checked too, so that the refusal comes before
	// the request is sent and not when its outcome has to be recorded.
	replaced := c.touchedRows()
	if e.Intent != nil {
		for i := range e.Intent.Records {
			replaced = append(replaced, rowID{recordRow, e.Intent.Records[i].Code})
		}
	}
	return c, l.checkReplaceable(replaced)
}

func (c *change) encode(e *Entry) error {
	for k := range kindCount {
		if err := c.addDrops(k, e); err != nil {
			return err
		}
		err := kinds[k].encodePuts(e, func(key string, body []byte) error { return c.addPut(rowID{k, key}, body) })
		if err != nil {
			return err
		}
	}
	for _, event := range e.Events {
		body, err := json.Marshal(event)
		if err != nil {
			return err
		}
		c.events = append(c.events, body)
	}
	return nil
}

func (c *change) addDrops(k kind, e *Entry) error {
	if kinds[k].drops == nil {
		return nil
	}
	for _, key := range kinds[k].drops(e) {
		id := rowID{k, key}
		if err := id.check(); err != nil {
			return err
		}
		c.drop = append(c.drop, id)
	}
	return nil
}

func (c *change) addPut(id rowID, body []byte) error {
	// The key is checked as it was given. JSON respells one that is not UTF-8,
	// and the row would then not be found again.
	if err := id.check(); err != nil {
		return err
	}
	r, err := parseRow(id.Kind, body)
	if err != nil {
		return err
	}
	r.encodedHere = true
	c.put = append(c.put, r)
	return nil
}

// touchedRows lists the rows that the change drops or puts, each of them once.
func (c *change) touchedRows() []rowID {
	touched := make([]rowID, 0, len(c.drop)+len(c.put))
	touched = append(touched, c.drop...)
	for i := range c.put {
		touched = append(touched, c.put[i].rowID)
	}
	slices.SortFunc(touched, rowID.compare)
	return slices.Compact(touched)
}

func decodeEvents(scope Scope, bodies []json.RawMessage) ([]Event, error) {
	events := make([]Event, len(bodies))
	for i, body := range bodies {
		if err := decodeStrictly(body, &events[i]); err != nil {
			return nil, withAdvice(undecodable(fmt.Sprintf("event %d in the history of %s", i+1, scope), err))
		}
	}
	return events, nil
}
