package cwr

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"cantus/internal/format/textfile"
)

// maxRecords bounds one transaction. The largest real ones have a few thousand.
const maxRecords = 100_000

// Transaction is what a file says about one work.
type Transaction struct {
	// Header is the HDR record of the file, if it has one.
	Header Record
	// Line is where the transaction starts.
	Line int
	// Ack and Messages are a society's answer. Ack.Type is empty if there is none.
	Ack      Record
	Messages []Record
	// Work is an NWR, REV, ISW or EXC record. Work.Type is empty if there is none.
	Work    Record
	Details []Record
	// Conflict is set if the answer goes on to quote somebody else's claim,
	// which is not among the details.
	Conflict bool
	// Fault is the first reason why the transaction as a whole cannot be trusted.
	// A society's answer may still be sound: see [Record.Fault].
	Fault string
	// StrayLine is the first line after an ACK record that does not belong with
	// it, or zero. Such a line may be what is left of another answer.
	StrayLine int
	// CutShort is set on the last transaction of a file that has lost its end.
	CutShort bool

	number string
}

var (
	workTypes   = []string{"NWR", "REV", "ISW", "EXC"}
	detailTypes = strings.Fields("SPU OPU NPN SPT OPT SWR OWR NWN SWT OWT PWR ALT NAT EWT VER PER NPR REC ORN INS IND COM NET NCT NVT NOW ARI XRF TER IPA NPA")
)

// Is reports whether a text starts as a CWR file does.
func Is(text *textfile.Text) bool {
	for line, err := range text.Lines() {
		line = strings.TrimSpace(line)
		if err == nil && line == "" {
			continue
		}
		r := newRecord(line, 0)
		switch r.Type {
		case "HDR":
			return len(line) > 14 && !strings.ContainsAny(line[:14], ",;\t")
		case "GRH":
			return r.Get(groupVersion) != "" && strings.Trim(r.Get(groupVersion), "0123456789.") == ""
		}
		return (r.Type == "ACK" || slices.Contains(workTypes, r.Type)) && len(line) > 19 && strings.Trim(line[3:19], "0123456789") == ""
	}
	return false
}

// Transactions yields the transactions of a file. Lines that belong to none
// are yielded as one with a Fault.
func Transactions(text *textfile.Text) iter.Seq2[*Transaction, error] {
	return func(yield func(*Transaction, error) bool) {
		var g grouper
		n := 0
		for line, err := range text.Lines() {
			n++
			var done *Transaction
			if err == nil && strings.TrimSpace(line) != "" {
				done, err = g.add(newRecord(line, n))
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if done != nil && !yield(done, nil) {
				return
			}
		}
		if g.open != nil && g.header.Type != "" {
			g.open.CutShort = true
			g.open.fail("the file ends at line %d without its trailer, so it was cut short and this transaction may be incomplete", n)
		}
		if g.open != nil {
			yield(g.open, nil)
		}
	}
}

// grouper gathers records into transactions.
type grouper struct {
	header Record
	open   *Transaction
}

// add takes a record, and returns the transaction that it brings to an end, if any.
func (g *grouper) add(r Record) (done *Transaction, err error) {
	if r.Type == "HDR" {
		g.header = r
	}
	switch r.Type {
	case "HDR", "GRH", "GRT", "TRL":
		if version := r.Get(groupVersion); r.Type == "GRH" && strings.HasPrefix(version, "03") {
			return nil, fmt.Errorf("line %d: this is CWR %s, and Cantus reads 2.1 and 2.2", r.Line, strings.TrimPrefix(version, "0"))
		}
		done = g.open
		g.open = nil
		return done, nil
	}
	if !g.open.continuesWith(r) {
		done = g.open
		g.open = &Transaction{Header: g.header, Line: r.Line, number: r.Get(transactionNumber)}
	}
	g.open.add(r)
	return done, nil
}

func (t *Transaction) continuesWith(r Record) bool {
	switch {
	case t == nil || r.Type == "ACK":
		return false
	case t.Ack.Type != "":
		return t.answerContinuesWith(r)
	case r.Type == "AGR" || slices.Contains(workTypes, r.Type):
		return false
	}
	// A line of no known type is likely the rest of one that was broken in two.
	return t.hasNumberOf(r) || !slices.Contains(detailTypes, r.Type)
}

// answerContinuesWith reports whether a record is part of a society's answer.
// A work that has kept its number from the submitted file is known by its code.
func (t *Transaction) answerContinuesWith(r Record) bool {
	switch r.Type {
	case "AGR":
		return t.hasNumberOf(r)
	case "NWR", "REV", "ISW":
		code := r.Get(WorkCode)
		return t.Work.Type == "" && (t.hasNumberOf(r) || code != "" && strings.EqualFold(code, t.Ack.Get(AckWorkCode)))
	}
	return true
}

// hasNumberOf reports whether a record has the transaction's number, or its work's.
func (t *Transaction) hasNumberOf(r Record) bool {
	number := r.Get(transactionNumber)
	return number == t.number || t.Work.Type != "" && number == t.Work.Get(transactionNumber)
}

// isStray reports whether a record stands within an answer and has another number.
func (t *Transaction) isStray(r Record) bool {
	if t.Ack.Type == "" || t.hasNumberOf(r) || slices.Contains(workTypes, r.Type) {
		return false
	}
	// Somebody else's claim may be quoted with numbers of its own.
	return !t.Conflict || !slices.Contains(detailTypes, r.Type)
}

func (t *Transaction) add(r Record) {
	switch {
	case t.isStray(r):
		t.StrayLine = cmp.Or(t.StrayLine, r.Line)
		t.fail("line %d is not a record of the transaction that it stands in", r.Line)
	case t.Conflict && r.Type != "MSG":
		return
	case len(t.Details)+len(t.Messages) >= maxRecords:
		t.fail("the transaction has more records than the limit of %d", maxRecords)
	case r.Type == "ACK":
		t.Ack = r
	case r.Type == "MSG":
		t.Messages = append(t.Messages, r)
	case r.Type == "EXC" && t.Ack.Type != "":
		t.Conflict = true
	case slices.Contains(workTypes, r.Type):
		t.Work = r
	case r.Type == "AGR":
		t.fail("this is an agreement, not a work")
	case !slices.Contains(detailTypes, r.Type):
		t.fail("line %d starts with %q, which is not a CWR record type", r.Line, r.Type)
	case t.Work.Type == "":
		t.fail("the %s record on line %d follows no work with its transaction number", r.Type, r.Line)
	default:
		t.Details = append(t.Details, r)
	}
	t.Fault = cmp.Or(t.Fault, r.Fault())
}

func (t *Transaction) fail(format string, args ...any) {
	if t.Fault == "" {
		t.Fault = fmt.Sprintf(format, args...)
	}
}
