package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// journalLine is the stored form of one entry.
type journalLine struct {
	stamp
	Serial int64 `json:"serial"`
	// Base is the digest of the state file that the journal continues, and is
	// empty if there is none yet.
	Base   string            `json:"base,omitempty"`
	Drop   []rowID           `json:"drop,omitempty"`
	Put    []journalRow      `json:"put,omitempty"`
	Events []json.RawMessage `json:"events,omitempty"`
}

type journalRow struct {
	Kind kind            `json:"kind"`
	Body json.RawMessage `json:"body"`
}

func encodeJournalLine(scope Scope, serial int64, base string, c change) ([]byte, error) {
	line := journalLine{stamp: stamp{c.format, scope}, Serial: serial, Base: base, Drop: c.drop, Events: c.events}
	for _, r := range c.put {
		line.Put = append(line.Put, journalRow{r.Kind, r.body})
	}
	return sealObject(line)
}

func (line journalLine) change() (change, error) {
	c := change{format: line.FormatVersion, drop: line.Drop, events: line.Events}
	for _, stored := range line.Put {
		r, err := parseRow(stored.Kind, stored.Body)
		if err != nil {
			return change{}, err
		}
		c.put = append(c.put, r)
	}
	for _, body := range line.Events {
		if err := decodeStrictly(body, new(Event)); err != nil {
			return change{}, undecodable("an event", err)
		}
	}
	return c, nil
}

// journal is a run of consecutive entries.
type journal struct {
	base    string
	first   int64
	changes []change
	// size is the length of the file without a torn last line.
	size int64
	// unterminated means that the last entry is whole but for its line ending.
	unterminated bool
}

func (r *lineReader) journal() (j journal, err error) {
	for {
		text, err := r.next()
		if errors.Is(err, io.EOF) {
			return j, nil
		} else if err != nil {
			return journal{}, err
		}
		var line journalLine
		if err := r.decodeStamped(text, &line); err != nil {
			if r.isTorn(text) {
				return j, nil
			}
			return journal{}, err
		}
		if len(j.changes) == 0 {
			j.base, j.first = line.Base, line.Serial
		}
		if want := j.first + int64(len(j.changes)); line.Serial != want || line.Base != j.base {
			return journal{}, r.damaged("entry %d does not follow entry %d, so lines are missing or were added", line.Serial, want-1)
		}
		c, err := line.change()
		if err != nil {
			return journal{}, r.unreadable(err)
		}
		j.changes, j.size, j.unterminated = append(j.changes, c), r.end, !r.terminated
	}
}

// isTorn reports whether the line just read is the last, and is what a crash
// leaves: cut short, or with zeros where a block never reached the disk. Any
// other bad line may have been synced, and its request sent.
func (r *lineReader) isTorn(line []byte) bool {
	if _, sound := unseal(line); sound {
		return false
	}
	if !r.terminated {
		return !json.Valid(line)
	}
	return r.end >= r.size && bytes.IndexByte(line, 0) >= 0
}

// continues reports whether the journal starts where a state file ends.
func (j journal) continues(head header) bool {
	return len(j.changes) == 0 || j.first == head.Serial+1 && j.base == head.Digest
}

// isSpent reports whether a ledger already holds the whole journal, as it does
// if a checkpoint stopped just short of removing the file.
func (j journal) isSpent(l *Ledger) bool {
	replayed := l.Clone()
	replayed.serial = j.first - 1
	for _, c := range j.changes {
		replayed.apply(c)
	}
	return replayed.Fingerprint() == l.Fingerprint()
}

func (j journal) events() (events []json.RawMessage) {
	for _, c := range j.changes {
		events = append(events, c.events...)
	}
	return events
}
