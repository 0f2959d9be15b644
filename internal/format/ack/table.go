package ack

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

type field int

const (
	code field = iota
	status
	title
	societyCode
	iswc
	date
	message
)

// headings holds the names of each field, as [ebr.Key] reduces them, best first.
var headings = [...]string{
	code: "SUBMITTERWORKID SUBMITTERWORKCODE SUBMITTERWORKNUMBER SUBMITTERWORK SUBMITTERCREATIONNUMBER CODEDELOEUVREDUDEMANDEUR " +
		"WORKCODE WORKID CODEDELOEUVRE CODEOEUVRE CODE",
	status: "TRANSACTIONSTATUS REGISTRATIONSTATUS WORKSTATUS ACKSTATUS STATUSCODE STATUS STATUT ETAT RESULT RESULTAT",
	title:  "WORKTITLE TITLE TITREDELOEUVRE TITRE",
	societyCode: "SOCIETYWORKCODE SOCIETYWORKID SOCIETYWORKNUMBER SOCANWORKNUMBER SOCANWORKNO SOCANWORKID SOCANWORKCODE SOCANWORK " +
		"RECIPIENTCREATIONNUMBER NUMERODOEUVRESOCAN NODOEUVRESOCAN NUMERODELOEUVRESOCAN CODESOCAN SOCIETYCODE",
	iswc:    "ISWC CODEISWC",
	date:    "PROCESSINGDATE DATEDETRAITEMENT DATE",
	message: "MESSAGE MESSAGES COMMENT COMMENTS REASON ERROR ERRORS NOTES COMMENTAIRE COMMENTAIRES RAISON MOTIF ERREUR",
}

func (f *File) readSheets(sheets []sheet.Sheet) error {
	found := false
	for _, s := range sheets {
		if s.Hidden {
			continue
		}
		var columns map[int]field
		for row, err := range s.Rows {
			switch {
			case err != nil:
				return err
			case columns == nil:
				columns = readHeader(row)
				found = found || columns != nil
			default:
				f.add(readRow(s, row, columns))
			}
		}
	}
	if !found {
		return errors.New(`no row has both a heading for the work code, such as "Submitter Work ID", and one for the "Status"`)
	}
	return nil
}

// readHeader returns the field of each column, or nil if the row is not a header.
func readHeader(row sheet.Row) map[int]field {
	keys := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		keys[i] = ebr.Key(cell.Text)
	}
	columns := make(map[int]field)
	for f, names := range headings {
		before := len(columns)
		for name := range strings.FieldsSeq(names) {
			if i := slices.Index(keys, name); i >= 0 && (len(columns) == before || field(f) == message) {
				columns[row.Cells[i].Column] = field(f)
			}
		}
		if len(columns) == before && field(f) <= status {
			return nil
		}
	}
	return columns
}

func readRow(s sheet.Sheet, row sheet.Row, columns map[int]field) (r Result, fault string) {
	var values [len(headings)]string
	var messages []string
	fault = row.Fault
	for _, cell := range row.Cells {
		f, ok := columns[cell.Column]
		switch {
		case !ok:
		case f == message:
			messages = append(messages, cell.Text)
		case cell.Kind == sheet.Invalid:
			fault = fmt.Sprintf("cell %s%d holds %s", sheet.ColumnName(cell.Column), row.Number, cell.Text)
		default:
			values[f] = cell.Text
		}
	}
	return Result{
		Code: values[code], SocietyCode: values[societyCode], Title: values[title], Status: values[status],
		ISWC: schema.ISWC(values[iswc]), Date: values[date], Messages: messages, Where: s.Where(row.Number),
	}, fault
}
