package cwr

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"cantus/schema"
)

// Header is what a file says of itself and of the publisher that sends it.
type Header struct {
	Version    Version
	SenderIPI  schema.IPI
	SenderName string
	// Created is how an acknowledgement refers to the file. It is written in UTC.
	Created time.Time
}

// Writer writes a file, and keeps its structure and its counts. It never cuts
// or respells a value: the first one that does not fit stops it.
type Writer struct {
	to      *bufio.Writer
	version Version
	line    []byte
	err     error

	// groupType is empty until the first group is begun.
	groupType string
	groups    int
	// file and group count what each has so far.
	file, group counts
	// records counts those of the open transaction.
	records int
}

type counts struct{ transactions, records int }

// NewWriter begins a file.
func NewWriter(to io.Writer, h Header) *Writer {
	w := &Writer{to: bufio.NewWriterSize(to, 64<<10), version: h.Version}
	created := h.Created.UTC()
	values := []Value{
		SenderName.Is(h.SenderName), ediVersion.Is("01.10"),
		Created.Is(created.Format("20060102150405")), transmitted.Is(created.Format("20060102")),
		fileVersion.Is(string(h.Version)), fileRevision.IsNumber(1), software.Is("CANTUS"),
	}
	// An IPI name number that needs all its digits takes the place of the sender's type.
	if short, ok := strings.CutPrefix(string(h.SenderIPI), "00"); ok {
		values = append(values, SenderType.Is("PB"), SenderID.Is(short))
	} else {
		values = append(values, longSenderID.Is(string(h.SenderIPI)))
	}
	w.writeControl("HDR", values...)
	return w
}

// Begin begins a transaction with its first record. A file has one group for
// each type of transaction, so those of one type must follow one another.
func (w *Writer) Begin(transactionType string, values ...Value) {
	if transactionType != w.groupType {
		w.endGroup()
		w.beginGroup(transactionType)
	}
	w.file.transactions++
	w.group.transactions++
	w.records = 0
	w.Add(transactionType, values...)
}

// Add adds a record to the transaction. It leaves out the values of fields that
// the file's version does not have.
func (w *Writer) Add(recordType string, values ...Value) {
	if !w.fill(recordType, values) {
		return
	}
	transactionNumber.IsNumber(w.group.transactions - 1).put(w.line)
	recordNumber.IsNumber(w.records).put(w.line)
	w.records++
	w.writeLine()
}

// Position returns the numbers of the latest transaction's group and of itself, as
// an acknowledgement quotes them.
func (w *Writer) Position() (group, transaction int) { return w.groups, w.group.transactions - 1 }

// Err returns the error that has stopped the writer, if one has.
func (w *Writer) Err() error { return w.err }

// Close ends the file. If it returns an error, what was written must not be used.
func (w *Writer) Close() error {
	w.endGroup()
	w.writeControl("TRL", fileGroups.IsNumber(w.groups), fileTransactions.IsNumber(w.file.transactions), fileRecords.IsNumber(w.file.records+1))
	if w.err != nil {
		return w.err
	}
	return w.to.Flush()
}

func (w *Writer) beginGroup(transactionType string) {
	w.groupType = transactionType
	w.groups++
	w.group = counts{}
	w.writeControl("GRH", groupType.Is(transactionType), groupID.IsNumber(w.groups), groupVersion.Is("0"+string(w.version)+"0"))
}

func (w *Writer) endGroup() {
	if w.groupType != "" {
		w.writeControl("GRT", endedGroupID.IsNumber(w.groups), groupTransactions.IsNumber(w.group.transactions), groupRecords.IsNumber(w.group.records+1))
	}
}

// writeControl writes a record that is not part of a transaction.
func (w *Writer) writeControl(recordType string, values ...Value) {
	if w.fill(recordType, values) {
		w.writeLine()
	}
}

// fill makes the next line, and reports whether it could.
func (w *Writer) fill(recordType string, values []Value) bool {
	l := layouts[recordType]
	if l == nil || l.blank[w.version] == "" {
		w.err = cmp.Or(w.err, fmt.Errorf("CWR %s has no %s record", w.version, recordType))
	}
	if w.err != nil {
		return false
	}
	w.line = append(w.line[:0], l.blank[w.version]...)
	copy(w.line, recordType)
	for _, v := range values {
		switch err := v.field.Check(v.text); {
		case v.field.layout != l:
			w.err = fmt.Errorf("the field %s is not one of a %s record", v.field.name, recordType)
		case v.field.since > w.version:
		case err != nil:
			w.err = fmt.Errorf("the %s of a %s record, %q, %w", v.field.name, recordType, v.text, err)
		default:
			v.put(w.line)
		}
	}
	return w.err == nil
}

func (w *Writer) writeLine() {
	w.file.records++
	w.group.records++
	w.line = append(w.line, '\r', '\n')
	_, w.err = w.to.Write(w.line)
}
