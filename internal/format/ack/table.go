package ack

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

type field int

const (
	codeField field = iota
	statusField
	titleField
	societyCodeField
	senderField
	iswcField
	dateField
	fileNameField
	messageField
)

// headings holds the names of each field, as [ebr.Key] reduces them, best first.
// A name that two fields share goes to the earlier one, if that needs it.
var headings = [...]string{
	codeField: "SUBMITTERWORKID SUBMITTERWORKCODE SUBMITTERWORKNUMBER SUBMITTERWORK SUBMITTERCREATIONNUMBER CODEDELOEUVREDUDEMANDEUR " +
		"WORKCODE WORKID CODEDELOEUVRE CODEOEUVRE CODE",
	statusField: "TRANSACTIONSTATUS REGISTRATIONSTATUS WORKSTATUS ACKSTATUS STATUSCODE STATUS STATUT ETAT RESULT RESULTAT",
	titleField:  "WORKTITLE CREATIONTITLE TITLE TITREDELOEUVRE TITRE",
	societyCodeField: "RECIPIENTWORKID RECIPIENTWORKCODE RECIPIENTWORKNUMBER SOCIETYWORKCODE SOCIETYWORKID SOCIETYWORKNUMBER " +
		"SOCANWORKNUMBER SOCANWORKNO SOCANWORKID SOCANWORKCODE SOCANWORK " +
		"RECIPIENTCREATIONNUMBER NUMERODOEUVRESOCAN NODOEUVRESOCAN NUMERODELOEUVRESOCAN CODESOCAN SOCIETYCODE",
	senderField: "SOCIETY SOCIETYNAME RECIPIENTSOCIETY RECIPIENT RECIPIENTNAME RECIPIENTCODE RECIPIENTID PRO " +
		"SOCIETE DESTINATAIRE SOCIETYCODE",
	iswcField: "ISWC CODEISWC",
	dateField: "PROCESSINGDATE ACKNOWLEDGEMENTDATE ACKNOWLEDGMENTDATE ACKDATE STATUSDATE DATEDETRAITEMENT DATE",
	fileNameField: "ORIGINALFILENAME ORIGINALFILE SUBMITTEDFILENAME SUBMITTEDFILE SUBMISSIONFILENAME SUBMISSIONFILE FILENAME FILE " +
		"NOMDUFICHIERORIGINAL NOMDUFICHIER NOMDEFICHIER FICHIER",
	messageField: "MESSAGE MESSAGES COMMENT COMMENTS REASON ERROR ERRORS NOTES COMMENTAIRE COMMENTAIRES RAISON MOTIF ERREUR",
}

// header says what the columns of a table hold, by their position.
type header struct {
	fields map[int]field
	// workColumns are the other columns that the registration workbook has too.
	workColumns map[int]ebr.Column
}

func (f *File) readSheets(sheets []sheet.Sheet) error {
	found := false
	for _, s := range sheets {
		if s.Hidden {
			continue
		}
		var current *header
		for row, err := range s.Rows {
			if err != nil {
				return err
			}
			// Tables that were joined each have their own header.
			if h := readHeader(row); h != nil {
				current = h
				found = true
			} else if current != nil {
				f.readRow(current, row, s.Where(row.Number))
			}
		}
	}
	if !found {
		return errors.New(`no row has both a heading for the work code, such as "Submitter Work ID", and one for the "Status"`)
	}
	return nil
}

// readHeader returns nil for a row that lacks a heading for the code or the status.
func readHeader(row sheet.Row) *header {
	keys := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		keys[i] = ebr.Key(cell.Text)
	}
	h := &header{fields: make(map[int]field), workColumns: make(map[int]ebr.Column)}
	for f := range field(len(headings)) {
		matches := findHeadings(keys, f)
		if len(matches) == 0 && (f == codeField || f == statusField) {
			return nil
		}
		for _, i := range matches {
			h.fields[row.Cells[i].Column] = f
			keys[i] = ""
		}
	}
	for i, key := range keys {
		if column, ok := ebr.Lookup(key); ok {
			h.workColumns[row.Cells[i].Column] = column
		}
	}
	return h
}

// findHeadings returns the index of the best heading for a field. Messages can be
// in several columns, so for them it returns all.
func findHeadings(keys []string, f field) (matches []int) {
	for name := range strings.FieldsSeq(headings[f]) {
		for i, key := range keys {
			if key == name {
				matches = append(matches, i)
			}
		}
	}
	if f == messageField {
		return matches
	}
	return matches[:min(1, len(matches))]
}

// essentialFields say whose verdict a row is, and on what. A spreadsheet's error
// in any other cell loses only that cell.
var essentialFields = []field{codeField, statusField, senderField}

func (f *File) readRow(h *header, row sheet.Row, where string) {
	r := Result{Where: where}
	fault := row.Fault
	var values [len(headings)]string
	workCells := make(map[ebr.Column]string)
	for _, cell := range row.Cells {
		name, isField := h.fields[cell.Column]
		column, isOfWork := h.workColumns[cell.Column]
		switch {
		case cell.Kind == sheet.Invalid:
			if isField && slices.Contains(essentialFields, name) {
				fault = fmt.Sprintf("cell %s%d holds %s", sheet.ColumnName(cell.Column), row.Number, cell.Text)
			}
		case isOfWork:
			workCells[column] = cell.Text
		case isField && name == messageField:
			r.Messages = append(r.Messages, cell.Text)
		case isField:
			values[name] = cell.Text
		}
	}
	r.setCode(values[codeField])
	if fault != "" {
		f.addUnread(r, fault)
		return
	}
	r.SocietyCode = wholeNumber(values[societyCodeField])
	r.Title = values[titleField]
	r.OriginalName = values[fileNameField]
	r.Work = workFromCells(workCells)
	r.Sender = wholeNumber(values[senderField])
	r.identifySender(r.Sender)
	r.setISWC(values[iswcField])
	r.setDate(values[dateField])
	f.addVerdict(r, values[statusField])
}
