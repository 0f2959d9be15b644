// Package ack reads a society's acknowledgement: its answer, work by work, to a
// file of registrations.
//
// It reports what the file says and guesses nothing. Which work, revision and
// provider an answer belongs to is for the caller to decide, from state.
package ack

import (
	"fmt"
	"io"
	"time"

	"cantus/internal/format/cwr"
	"cantus/internal/format/sheet"
	"cantus/internal/format/textfile"
	"cantus/schema"
)

// File is an acknowledgement.
type File struct {
	// Sender and Society are those of the last CWR header, and are empty for a
	// sheet. A file can hold several societies' answers, so prefer a [Result]'s.
	Sender  string
	Society schema.Society
	// Results holds the verdicts, in the file's order. Each has a status, and a
	// code or else a Group. A work may have several.
	Results []Result
	// ISWCs holds the notices of an ISWC (CWR's ISW transactions) that no verdict
	// in this file carries. Each has a code and an ISWC, and no status: it says
	// nothing of whether a registration was accepted.
	ISWCs []Result
	// Wholes holds the verdicts on a whole file or, where Group is set, on one of
	// its groups. They have a status and no code.
	Wholes []Result
	// Unread lists the rows or transactions that gave none of those.
	Unread []Unread
}

// Result is the answer about one work. A field that the file does not give is zero.
type Result struct {
	// Code is the submitter's work code, as the file writes it.
	Code string
	// CodeWithoutSuffix is Code without an ending such as "_01", and is empty if
	// Code has none. MusicMark adds one to some codes, but a submitter's own code
	// may end that way too, so look for Code first.
	CodeWithoutSuffix string
	// SocietyCode is the society's own number for the work.
	SocietyCode string
	// Status is one of CWR's two-letter codes, in upper case; see [Explain].
	Status string
	// Messages are the society's words. A date or an ISWC that could not be read
	// is kept among them.
	Messages []string

	// Sender names who answered, as the CWR header or the sheet's society column
	// writes it. If it is set while Society and Hub are empty, the answer comes
	// from somebody whom Cantus does not know.
	Sender string
	// Society is the society that answered. It is never a hub.
	Society schema.Society
	// Hub is CISAC's code for a sender that acts for several societies, such as
	// "707" for MusicMark. Its answer is not any one society's.
	Hub string
	// Date is the day of the answer, as YYYY-MM-DD. It is empty if the file gives
	// none that has one reading. MusicMark's sheet has no dates.
	Date string
	// Created is when a CWR acknowledgement was written, which puts two answers of
	// one day in order. CWR has no time zones: this is the sender's clock, as UTC.
	Created time.Time

	// OriginalCreated is the creation time in the header of the CWR file that is
	// answered, which is all that CWR quotes to name that file. It is given as UTC.
	OriginalCreated time.Time
	// Group and Transaction are the work's place in that file. Groups count from 1.
	Group, Transaction int
	// OriginalName is the name of the file that is answered, if a sheet gives it.
	OriginalName string

	// Title is the work's title as the society repeats it. CWR keeps 60 characters.
	Title string
	// ISWC is the one that the society has for the work.
	ISWC schema.ISWC
	// Work is whatever else the society repeats: the duration, ISRCs, alternate
	// titles, writers and original publishers. It is nil if there is none of that,
	// or if WorkFault is set. A value that cannot be read is left zero.
	Work *schema.Work
	// WorkFault says what is wrong with the work that a CWR acknowledgement
	// repeats. That is often why the work was rejected, and the verdict stands.
	WorkFault string

	// Where is the line or row.
	Where string
}

// Unread is a row or transaction that could not be read.
type Unread struct {
	Where, Code, Cause string
}

// Read reads a CWR acknowledgement, or a workbook or CSV file that has columns
// for the work code and the status, or a zip archive of such files. The encoding is
// detected if it is empty.
func Read(path, encoding string) (*File, error) {
	data, closer, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer closer.Close()
	f, err := Parse(data, encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Parse is [Read] for a file that is already open.
func Parse(data *io.SectionReader, encoding string) (*File, error) {
	f := new(File)
	if archive := openArchive(data); archive != nil {
		return f, f.readArchive(archive, encoding)
	}
	return f, f.read(data, encoding)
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

// addVerdict adds a result that has all but its status. Only the lack of a code
// or of a status loses a verdict.
func (f *File) addVerdict(r Result, status string) {
	var err error
	r.Status, err = parseStatus(status)
	switch {
	case r.Code == "" && r.Group == 0:
		f.addUnread(r, "there is no work code")
	case err != nil:
		f.addUnread(r, err.Error())
	default:
		f.Results = append(f.Results, r)
	}
}

func (f *File) addUnread(r Result, cause string) {
	f.Unread = append(f.Unread, Unread{Where: r.Where, Code: r.Code, Cause: cause})
}
