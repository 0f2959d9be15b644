// Package ack reads a society's acknowledgement: its answer, work by work, to a
// file of registrations.
package ack

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"cantus/internal/format/cwr"
	"cantus/internal/format/sheet"
	"cantus/internal/format/textfile"
	"cantus/schema"
)

// File is an acknowledgement.
type File struct {
	// Sender and Society are from a CWR header, and otherwise empty.
	Sender  string
	Society schema.Society
	Results []Result
	// Unread lists the rows or transactions that gave no result.
	Unread []Unread
}

// Result is the answer about one work.
type Result struct {
	// Code is the submitter's work code, and SocietyCode the society's.
	Code        string
	SocietyCode string
	Title       string
	// Status is one of CWR's two-letter codes; see [Explain].
	Status string
	ISWC   schema.ISWC
	// Date is YYYY-MM-DD, or empty if the file gives none that has one reading.
	Date     string
	Messages []string
	// Where is the line or row.
	Where string
}

// Unread is a row or transaction that could not be read.
type Unread struct {
	Where, Code, Cause string
}

// Read reads a CWR acknowledgement, or a workbook or CSV file that has columns
// for the work code and the status. The encoding is detected if it is empty.
func Read(path, encoding string) (*File, error) {
	data, closer, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer closer.Close()
	f := new(File)
	if err := f.read(data, encoding); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func (f *File) read(data *io.SectionReader, encoding string) error {
	if sheet.IsWorkbook(data) {
		sheets, err := sheet.Workbook(data)
		if err != nil {
			return err
		}
		return f.readSheets(sheets)
	}
	text, err := textfile.Decode(data, encoding)
	switch {
	case err != nil:
		return err
	case cwr.Is(text):
		return f.readCWR(text)
	}
	return f.readSheets([]sheet.Sheet{sheet.Delimited(text)})
}

func (f *File) readCWR(text *textfile.Text) error {
	answered := false
	for t, err := range cwr.Transactions(text) {
		if err != nil {
			return err
		}
		f.Sender = t.Header.Get(cwr.SenderName)
		if t.Header.Get(cwr.SenderType) == "SO" {
			// A society that Cantus does not know is still named by Sender.
			f.Society, _ = schema.ParseSociety(t.Header.Get(cwr.SenderID))
		}
		r := Result{
			Code:        cmp.Or(t.Ack.Get(cwr.AckWorkCode), t.Work.Get(cwr.WorkCode)),
			SocietyCode: t.Ack.Get(cwr.AckSocietyCode),
			Title:       t.Ack.Get(cwr.AckTitle),
			Status:      t.Ack.Get(cwr.AckStatus),
			ISWC:        schema.ISWC(t.Work.Get(cwr.WorkISWC)),
			Date:        t.Ack.Get(cwr.AckDate),
			Where:       fmt.Sprintf("line %d", t.Line),
		}
		for _, message := range t.Messages {
			r.Messages = append(r.Messages, message.Get(cwr.MessageText))
		}
		answered = answered || t.Ack.Type != ""
		switch about := t.Ack.Get(cwr.AckOriginalType); {
		case t.Ack.Type == "":
			t.Fault = cmp.Or(t.Fault, "this transaction has no ACK record")
		case about == "HDR" || about == "GRH" || about == "GRT" || about == "TRL":
			t.Fault = fmt.Sprintf("the society answers %s to the whole file or group: %s", r.Status, strings.Join(r.Messages, "; "))
		}
		f.add(r, t.Fault)
	}
	if !answered {
		return errors.New("this CWR file has no ACK record, so it is not an acknowledgement")
	}
	return nil
}

// add takes a result whose fields are as the file has them.
func (f *File) add(r Result, fault string) {
	var statusErr, iswcErr error
	r.Status, statusErr = parseStatus(r.Status)
	if strings.Trim(string(r.ISWC), "T0") == "" {
		r.ISWC = ""
	} else {
		r.ISWC, iswcErr = schema.ParseISWC(string(r.ISWC))
	}
	if date := parseDate(r.Date); date == "" && strings.Trim(r.Date, "0") != "" {
		r.Date, r.Messages = "", append(r.Messages, "Dated "+r.Date)
	} else {
		r.Date = date
	}
	switch err := cmp.Or(statusErr, iswcErr); {
	case fault != "":
	case r.Code == "":
		fault = "there is no work code"
	case err != nil:
		fault = err.Error()
	default:
		f.Results = append(f.Results, r)
		return
	}
	f.Unread = append(f.Unread, Unread{r.Where, r.Code, fault})
}

// parseDate returns "" for a date such as 01/02/2024, which has two readings.
func parseDate(text string) string {
	text, _, _ = strings.Cut(strings.Replace(text, "T", " ", 1), " ")
	text = strings.NewReplacer("/", "-", ".", "-").Replace(text)
	found := ""
	for _, layout := range []string{"20060102", "2006-1-2", "2-1-2006", "1-2-2006", "2-Jan-2006"} {
		if day, err := time.Parse(layout, text); err == nil {
			if found != "" && found != day.Format(time.DateOnly) {
				return ""
			}
			found = day.Format(time.DateOnly)
		}
	}
	return found
}
