package ack

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"cantus/internal/format/cwr"
	"cantus/internal/format/textfile"
)

func (f *File) readCWR(text *textfile.Text) error {
	hasAnswer := false
	for t, err := range cwr.Transactions(text) {
		if err != nil {
			return err
		}
		hasAnswer = hasAnswer || t.Ack.Type != "" || t.Work.Type == "ISW"
		f.readTransaction(t)
	}
	if !hasAnswer {
		return errors.New("this CWR file has no ACK record, so it is not an acknowledgement")
	}
	f.joinISWCs()
	return nil
}

func (f *File) readTransaction(t *cwr.Transaction) {
	r := newResult(t)
	f.Sender = r.Sender
	f.Society = r.Society
	isWhole := f.addWhole(t, r)
	switch cause := whyUnreadable(t, r); {
	case isWhole && wholes[originalType(t)] != "":
		// The verdict is about no one work.
	case cause != "":
		f.addUnread(r, cause)
	case t.Ack.Type != "":
		f.addVerdict(r, t.Ack.Get(cwr.AckStatus))
	default:
		f.ISWCs = append(f.ISWCs, r)
	}
	// The verdict above stands, but others may have been lost here.
	if t.StrayLine > 0 {
		f.addUnread(Result{Where: lineName(t.StrayLine)}, "this line is not part of the answer before it, and is not an ACK record")
	}
	if t.CutShort {
		f.addUnread(Result{Where: "after " + r.Where}, "the file has no trailer, so it was cut short and answers may be missing")
	}
}

func lineName(line int) string { return fmt.Sprintf("line %d", line) }

// whyUnreadable returns "" for a transaction that is a verdict on a work, or the
// notice of a work's ISWC.
func whyUnreadable(t *cwr.Transaction, r Result) string {
	switch {
	case t.Ack.Type != "":
		return cmp.Or(t.Ack.Fault(), whyNotAboutWork(t, r.Messages))
	case t.Work.Type == "EXC":
		return fmt.Sprintf("the society quotes a conflicting claim to %q, but no ACK record says which work it conflicts with", r.Title)
	case t.Work.Type != "ISW":
		return cmp.Or(t.Fault, "this transaction has no ACK record")
	case t.Work.Fault() != "":
		return t.Work.Fault()
	case r.Code == "":
		return "this notice of an ISWC has no work code"
	case r.ISWC == "":
		return fmt.Sprintf("this notice of an ISWC has %q, which is not one", t.Work.Get(cwr.WorkISWC))
	}
	return ""
}

func originalType(t *cwr.Transaction) string { return strings.ToUpper(t.Ack.Get(cwr.AckOriginalType)) }

// The severities of a message that reach beyond one work.
const (
	wholeFile  = "E"
	wholeGroup = "G"
)

// wholes holds the records whose answer is about more than one work.
var wholes = map[string]string{"HDR": wholeFile, "TRL": wholeFile, "GRH": wholeGroup, "GRT": wholeGroup}

// addWhole adds the verdict on a file or a group, and reports whether a transaction
// has one. A fault in one work can be grave enough for that, which its message then says.
func (f *File) addWhole(t *cwr.Transaction, r Result) bool {
	status, err := parseStatus(t.Ack.Get(cwr.AckStatus))
	if err != nil || t.Ack.Fault() != "" {
		return false
	}
	extent := wholes[originalType(t)]
	for _, message := range t.Messages {
		if severity := message.Get(cwr.MessageSeverity); status == "RJ" && (severity == wholeFile || severity == wholeGroup && extent == "") {
			extent = severity
		}
	}
	if extent == "" {
		return false
	}
	whole := Result{
		Status: status, Messages: r.Messages, Sender: r.Sender, Society: r.Society, Hub: r.Hub,
		Date: r.Date, Created: r.Created, OriginalCreated: r.OriginalCreated, Where: r.Where,
	}
	if extent == wholeGroup {
		whole.Group = r.Group
	}
	f.Wholes = append(f.Wholes, whole)
	return true
}

func whyNotAboutWork(t *cwr.Transaction, messages []string) string {
	if originalType(t) != "AGR" {
		return ""
	}
	cause := fmt.Sprintf("the society answers %s to an agreement", strings.ToUpper(t.Ack.Get(cwr.AckStatus)))
	if len(messages) > 0 {
		cause += ": " + strings.Join(messages, "; ")
	}
	return cause
}

// newResult returns all that a transaction says, but for its status.
func newResult(t *cwr.Transaction) Result {
	r := Result{
		SocietyCode:     t.Ack.Get(cwr.AckSocietyCode),
		Sender:          t.Header.Get(cwr.SenderName),
		Created:         parseTimestamp(t.Header.Get(cwr.Created)),
		OriginalCreated: parseTimestamp(t.Ack.Get(cwr.AckOriginalCreated)),
		WorkFault:       t.Fault,
		Where:           lineName(t.Line),
	}
	// A number that cannot be read leaves the work without a place.
	if number, err := strconv.Atoi(t.Ack.Get(cwr.AckOriginalTransaction)); err == nil {
		r.Transaction = number
		r.Group, _ = strconv.Atoi(t.Ack.Get(cwr.AckOriginalGroup))
	}
	// Only a society has a society's code here. Others have an IPI number.
	if !strings.EqualFold(t.Header.Get(cwr.SenderType), "SO") || !r.identifySender(t.Header.Get(cwr.SenderID)) {
		r.identifySender(r.Sender)
	}
	for _, message := range t.Messages {
		if text := message.Get(cwr.MessageText); text != "" {
			r.Messages = append(r.Messages, text)
		}
	}
	r.setDate(t.Ack.Get(cwr.AckDate))
	if r.Date == "" && !r.Created.IsZero() {
		r.Date = r.Created.Format(time.DateOnly)
	}

	// A work record whose columns have shifted could name the wrong work.
	work := t.Work
	if work.Fault() != "" {
		work = cwr.Record{}
	}
	repeatedCode := work.Get(cwr.WorkCode)
	r.setCode(cmp.Or(t.Ack.Get(cwr.AckWorkCode), repeatedCode))
	if repeatedCode != "" && !strings.EqualFold(repeatedCode, r.Code) && !strings.EqualFold(repeatedCode, r.CodeWithoutSuffix) {
		r.WorkFault = fmt.Sprintf("the work that is repeated on line %d has another code, %s", work.Line, repeatedCode)
		work = cwr.Record{}
	}
	r.Title = cmp.Or(t.Ack.Get(cwr.AckTitle), work.Get(cwr.Title))
	r.setISWC(work.Get(cwr.WorkISWC))
	if r.WorkFault == "" {
		r.Work = workFromRecords(work, t.Details)
	}
	return r
}

// parseTimestamp returns the zero time for a field that is blank, zeros or invalid.
func parseTimestamp(text string) time.Time {
	moment, _ := time.Parse("20060102150405", text)
	return moment
}

// joinISWCs gives each notice's ISWC to the same sender's verdicts on that work,
// and leaves in ISWCs the notices that no verdict takes.
func (f *File) joinISWCs() {
	if len(f.ISWCs) == 0 {
		return
	}
	type key struct{ sender, code string }
	verdicts := make(map[key][]*Result)
	for i, r := range f.Results {
		k := key{r.Sender, strings.ToUpper(r.Code)}
		verdicts[k] = append(verdicts[k], &f.Results[i])
	}
	var unjoined []Result
	for _, notice := range f.ISWCs {
		joined := false
		for _, verdict := range verdicts[key{notice.Sender, strings.ToUpper(notice.Code)}] {
			verdict.ISWC = cmp.Or(verdict.ISWC, notice.ISWC)
			joined = joined || verdict.ISWC == notice.ISWC
		}
		if !joined {
			unjoined = append(unjoined, notice)
		}
	}
	f.ISWCs = unjoined
}
