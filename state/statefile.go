package state

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"slices"
)

// header is the first line of the state file and of each log file. Every
// other line is {"KIND":BODY,"crc":"…"}.
type header struct {
	stamp
	// Serial is that of the last entry that the file covers.
	Serial int64 `json:"serial"`
	Rows   int   `json:"rows"`
	// Digest is the checksum of the rows' checksums. It shows up a mixture of
	// two versions of the file, each of whose lines is sound.
	Digest string `json:"digest"`
}

const eventLabel = "event"

// writeFile writes a header and labelled bodies, which it ranges over twice.
func writeFile(w io.Writer, l *Ledger, bodies iter.Seq2[string, []byte]) error {
	var line []byte
	lineOf := func(label string, body []byte) []byte {
		line = append(append(append(line[:0], `{"`...), label...), `":`...)
		line = seal(append(line, body...))
		return line
	}
	head := header{stamp: stamp{l.format, l.scope}, Serial: l.serial}
	var digest uint32
	for label, body := range bodies {
		line := lineOf(label, body)
		digest = checksum(digest, line[len(line)-1-sealLen:len(line)-1])
		head.Rows++
	}
	head.Digest = string(appendSum(nil, digest))
	first, err := sealObject(head)
	if err != nil {
		return err
	}
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriterSize(w, blockSize/4)
	_, _ = out.Write(first)
	for label, body := range bodies {
		_, _ = out.Write(lineOf(label, body))
	}
	return out.Flush()
}

func writeState(w io.Writer, l *Ledger) error {
	return writeFile(w, l, func(yield func(string, []byte) bool) {
		for r := range l.rows() {
			if !yield(r.Kind.String(), r.body) {
				return
			}
		}
	})
}

func writeLog(w io.Writer, l *Ledger, events []json.RawMessage) error {
	return writeFile(w, l, func(yield func(string, []byte) bool) {
		for _, event := range events {
			if !yield(eventLabel, event) {
				return
			}
		}
	})
}

func (r *lineReader) header() (head header, err error) {
	line, err := r.next()
	if errors.Is(err, io.EOF) {
		return head, r.damaged("the file is empty")
	} else if err != nil {
		return head, err
	}
	if err := r.decodeStamped(line, &head); err != nil {
		return head, err
	}
	if head.Serial < 1 || head.Rows < 0 {
		return head, r.damaged("the header has an impossible serial or number of rows")
	}
	return head, nil
}

// bodies passes each line after the header to take, and checks that together
// they are what the header describes.
func (r *lineReader) bodies(head header, take func(label, body []byte) error) error {
	var digest uint32
	for {
		line, err := r.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		open, err := r.verify(line)
		if err != nil {
			return err
		}
		digest = checksum(digest, line[len(open):])
		label, body, found := bytes.Cut(open, []byte(`":`))
		label, quoted := bytes.CutPrefix(label, []byte(`{"`))
		if !found || !quoted {
			return r.damaged("the line is not a row")
		}
		if err := take(label, slices.Clip(body)); err != nil {
			return r.unreadable(err)
		}
	}
	switch rows := r.number - 1; {
	case rows != head.Rows:
		return r.damaged("the header counts %d rows and the file has %d, so lines are missing or were added", head.Rows, rows)
	case string(appendSum(nil, digest)) != head.Digest:
		r.number = 1
		return r.damaged("the rows are not those that the header describes, so the file mixes two versions")
	}
	return nil
}

// ledger reads the rows of a state file.
func (r *lineReader) ledger(head header) (*Ledger, error) {
	// The header is not yet known to be true, so it cannot ask for more memory
	// than a file of this size, or a very large catalogue, would need.
	parser := rowParser{rows: make([]row, 0, min(int64(head.Rows), r.size/64, 1<<21))}
	readErr := r.bodies(head, func(label, body []byte) error {
		var k kind
		if err := k.UnmarshalText(label); err != nil {
			return err
		}
		parser.add(k, body)
		return nil
	})
	// A bad row is reported first, since it precedes the line where reading ended.
	rows, err := parser.finish()
	if err != nil {
		const headerLines = 1
		r.number = headerLines + len(rows) + 1
		return nil, r.unreadable(err)
	}
	if readErr != nil {
		return nil, readErr
	}
	ledger := newLedger(r.scope, head.Serial, rows)
	ledger.format = head.FormatVersion
	return ledger, nil
}

// log reads the whole of a log file.
func (r *lineReader) log() (events []json.RawMessage, err error) {
	head, err := r.header()
	if err != nil {
		return nil, err
	}
	err = r.bodies(head, func(label, body []byte) error {
		if string(label) != eventLabel {
			return errors.New("the line is not an event")
		}
		events = append(events, body)
		return nil
	})
	return events, err
}
