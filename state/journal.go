package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// journalLine is the stored form of one entry.
type journalLine struct {
	preamble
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
	line := journalLine{preamble: preamble{c.format, scope}, Serial: serial, Base: base, Drop: c.drop, Events: c.events}
	for _, r := range c.put {
		line.Put = append(line.Put, journalRow{r.Kind, r.body})
	}
	return encodeLine(line)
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

// journal holds the consecutive entries of a journal file.
type journal struct {
	// base is the digest of the state file that the entries continue.
	base string
	// first is the serial of the first entry.
	first   int64
	changes []change
	// size is the length of the file without a torn last line.
	size int64
	// unterminated means that the last entry is whole but for its line ending.
	unterminated bool
}

func (r *lineReader) readJournal() (j journal, err error) {
	for {
		text, err := r.next()
		if errors.Is(err, io.EOF) {
			return j, nil
		} else if err != nil {
			return journal{}, err
		}
		var line journalLine
		if err := r.decodeWithPreamble(text, &line); err != nil {
			if r.isTorn(text) {
				return j, nil
			}
			return journal{}, err
		}
		if len(j.changes) == 0 {
			j.base = line.Base
			j.first = line.Serial
		}
		want := j.first + int64(len(j.changes))
		if line.Serial != want || line.Base != j.base {
			return journal{}, r.damaged("entry %d does not follow entry %d, so lines are missing or were added", line.Serial, want-1)
		}
		c, err := line.change()
		if err != nil {
			return journal{}, r.unreadable(err)
		}
		j.changes = append(j.changes, c)
		j.size = r.end
		j.unterminated = !r.terminated
	}
}

// isTorn reports whether the line just read is the last one and looks as a crash
// leaves it: cut short, or with zeros where a block never reached the disk. Only
// such a line can be ignored. Any other bad line may have been written whole, in
// which case its request may have been sent.
func (r *lineReader) isTorn(line []byte) bool {
	if _, intact := cutChecksum(line); intact {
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

// isContainedIn reports whether a ledger already holds the whole journal, as it does
// if a checkpoint stopped just short of removing the file.
func (j journal) isContainedIn(l *Ledger) bool {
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
