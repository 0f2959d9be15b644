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
// other line is {"LABEL":BODY,"crc":"…"}, labelled as a kind of row or an event.
type header struct {
	preamble
	// Serial is that of the last entry that the file covers.
	Serial int64 `json:"serial"`
	Rows   int   `json:"rows"`
	// Digest is the checksum of the rows' checksums. It reveals a file that mixes
	// lines from two versions, although each line matches its own checksum.
	Digest string `json:"digest"`
	// Logs is in a state file alone, from format version 2.
	Logs logDigests `json:"logs,omitempty"`
}

const (
	headerLines = 1
	eventLabel  = "event"
)

func (l *Ledger) header() header {
	return header{preamble: preamble{l.format, l.scope}, Serial: l.serial}
}

// writeFile writes a header and then labelled bodies. It ranges over them twice,
// because it gives the header their number and digest.
func writeFile(w io.Writer, head *header, bodies iter.Seq2[string, []byte]) error {
	var buffer []byte
	lineOf := func(label string, body []byte) []byte {
		buffer = append(buffer[:0], `{"`...)
		buffer = append(buffer, label...)
		buffer = append(buffer, `":`...)
		buffer = append(buffer, body...)
		buffer = endWithChecksum(buffer)
		return buffer
	}
	var digest uint32
	for label, body := range bodies {
		line := bytes.TrimSuffix(lineOf(label, body), []byte("\n"))
		digest = checksum(digest, line[len(line)-checksumFieldBytes:])
		head.Rows++
	}
	head.Digest = string(appendHex(nil, digest))
	first, err := encodeLine(head)
	if err != nil {
		return err
	}
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriterSize(w, blockBytes/4)
	_, _ = out.Write(first)
	for label, body := range bodies {
		_, _ = out.Write(lineOf(label, body))
	}
	return out.Flush()
}

func writeState(w io.Writer, l *Ledger, logs logDigests) error {
	head := l.header()
	if l.format > firstFormat {
		head.Logs = logs
	}
	return writeFile(w, &head, func(yield func(string, []byte) bool) {
		for r := range l.rows() {
			if !yield(r.Kind.String(), r.body) {
				return
			}
		}
	})
}

func writeLog(w io.Writer, head *header, events []json.RawMessage) error {
	return writeFile(w, head, func(yield func(string, []byte) bool) {
		for _, event := range events {
			if !yield(eventLabel, event) {
				return
			}
		}
	})
}

func (r *lineReader) readHeader() (head header, err error) {
	line, err := r.next()
	if errors.Is(err, io.EOF) {
		return head, r.damaged("the file is empty")
	} else if err != nil {
		return head, err
	}
	if err := r.decodeWithPreamble(line, &head); err != nil {
		return head, err
	}
	if head.Serial < 1 || head.Rows < 0 {
		return head, r.damaged("the header has an impossible serial or number of rows")
	}
	return head, nil
}

// readBodies passes each line after the header to take, and checks that together
// they are what the header describes.
func (r *lineReader) readBodies(head header, take func(label, body []byte) error) error {
	var digest uint32
	for {
		line, err := r.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		content, err := r.verify(line)
		if err != nil {
			return err
		}
		digest = checksum(digest, line[len(content):])
		label, body, found := bytes.Cut(content, []byte(`":`))
		label, quoted := bytes.CutPrefix(label, []byte(`{"`))
		if !found || !quoted {
			return r.damaged("the line is not a row")
		}
		if err := take(label, slices.Clip(body)); err != nil {
			return r.unreadable(err)
		}
	}
	rows := r.number - headerLines
	switch {
	case rows != head.Rows:
		return r.damaged("the header counts %d rows and the file has %d, so lines are missing or were added", head.Rows, rows)
	case string(appendHex(nil, digest)) != head.Digest:
		r.number = 1
		return r.damaged("the rows are not those that the header describes, so the file mixes two versions")
	}
	return nil
}

// readLedger reads the rows of a state file.
func (r *lineReader) readLedger(head header) (*Ledger, error) {
	// The header's count is not yet known to be true, so it gets no more memory
	// than a file of this size, or a very large catalogue, would need.
	const shortestRow, mostRows = 64, 1 << 21
	expected := min(int64(head.Rows), r.size/shortestRow, mostRows)
	parser := rowParser{rows: make([]row, 0, expected)}
	readErr := r.readBodies(head, func(label, body []byte) error {
		if string(label) == "format_version" {
			return errors.New("it has a second header, so two versions of the file were mixed")
		}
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

// readLog reads the whole of a log file.
func (r *lineReader) readLog() (events []json.RawMessage, err error) {
	head, err := r.readHeader()
	if err != nil {
		return nil, err
	}
	err = r.readBodies(head, func(label, body []byte) error {
		if string(label) != eventLabel {
			return errors.New("the line is not an event")
		}
		events = append(events, body)
		return nil
	})
	return events, err
}
