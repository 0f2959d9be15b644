package state

import (
	"bytes"
	"time"
	"unsafe"

	"github.com/tidwall/gjson"

	"cantus/schema"
)

// Outline is the part of a Record that says when the work was sent and what was
// answered. It is many times cheaper to get than the whole.
type Outline struct {
	ISWC            schema.ISWC
	At              time.Time
	File            string
	Replaced        string
	EarlierRejected bool
	FormerCodes     []string
	// Acks are the record's Ack, if it has one, and its OtherAcks.
	Acks []Ack
}

// Outline returns the outline of a work's record, which is zero if it has none.
func (l *Ledger) Outline(code string) (outline Outline) {
	r := l.tables[recordRow].get(code)
	if r == nil {
		return outline
	}
	// The work that was sent is most of a record, and need not be stepped over if it comes last.
	body := bytes.TrimSuffix(r.body[:len(r.body)-1], r.summary.Sent)
	gjson.Parse(unsafe.String(unsafe.SliceData(body), len(body))).ForEach(func(key, value gjson.Result) bool {
		switch key.Str {
		case "iswc":
			outline.ISWC = schema.ISWC(value.Str)
		case "at":
			outline.At = value.Time()
		case "file":
			outline.File = value.Str
		case "replaced":
			outline.Replaced = value.Str
		case "earlier_rejected":
			outline.EarlierRejected = value.Bool()
		case "former_codes":
			for _, code := range value.Array() {
				outline.FormerCodes = append(outline.FormerCodes, code.Str)
			}
		case "ack":
			outline.addAck(value)
		case "other_acks":
			value.ForEach(func(_, ack gjson.Result) bool {
				outline.addAck(ack)
				return true
			})
		}
		return true
	})
	return outline
}

func (o *Outline) addAck(object gjson.Result) {
	if !object.IsObject() {
		return
	}
	var ack Ack
	object.ForEach(func(key, value gjson.Result) bool {
		switch key.Str {
		case "status":
			ack.Status = value.Str
		case "society_work_code":
			ack.SocietyCode = value.Str
		case "iswc":
			ack.ISWC = schema.ISWC(value.Str)
		case "date":
			ack.Date = value.Str
		case "messages":
			value.ForEach(func(_, message gjson.Result) bool {
				ack.Messages = append(ack.Messages, message.Str)
				return true
			})
		case "society":
			ack.Society = schema.Society(value.Str)
		case "revision":
			ack.Revision = Revision(value.Str)
		case "source":
			ack.Source = value.Str
		case "answers":
			ack.Answers = value.Str
		case "written":
			ack.Written = value.Time()
		case "at":
			ack.At = value.Time()
		}
		return true
	})
	o.Acks = append(o.Acks, ack)
}
