package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// maxCodeLength is the longest work code that every registry takes.
const maxCodeLength = 14

// startKnown prepares to read a sheet in a known layout.
func (t *table) startKnown() {
	t.carries = t.known.narrow(t.layout, t.carries)
	t.format = t.known.name
	t.file.hasKnownLayout = true
	t.file.Society = cmp.Or(t.file.Society, t.known.society)
	for _, text := range t.known.overruled {
		t.file.note("", text)
	}
}

// addKnownRow reads a row of a known layout into its work. The works stay open until
// the sheet ends, because their rows need not be together, and because the scale of
// the shares is the whole file's.
func (t *table) addKnownRow(from sheet.Row) {
	r := t.newRow(from)
	if account := r.cell(accountName).Text; account != "" && !slices.Contains(t.file.accounts, account) {
		t.file.accounts = appendNew(t.file.accounts, strings.Clone(account))
	}
	number := r.sourceNumber()
	if !r.describesWork(number) {
		t.file.note(t.sheet.Where(from.Number), "A row that has neither a work nor a party is passed over.")
		return
	}
	r.sheetWork = t.knownWorkFor(r, number)
	r.rows = append(r.rows, from.Number)
	r.dropErrorCells()
	r.readNumber(number)
	r.readStatus()
	r.readLists()
	r.read()
	t.last = r.sheetWork
}

func (r *row) sourceNumber() string {
	at := slices.IndexFunc(r.Cells, func(c sheet.Cell) bool { return c.Column == r.table.known.numberAt })
	if at < 0 || isPlaceholder(r.Cells[at].Text) {
		return ""
	}
	return strings.ToUpper(wholeNumber(r.Cells[at].Text))
}

// describesWork is false for a caption, a footer or a row of totals.
func (r *row) describesWork(number string) bool {
	identified := number != "" || r.cell(ebr.Code).Text != ""
	if identified && r.cell(ebr.Title).Text != "" {
		return true
	}
	continues := r.table.known.rows == rowPerChain
	for column := range r.cells {
		switch column.Field {
		case writerName, ebr.WriterLastName, ebr.WriterIPI, ebr.WriterRole, ebr.PublisherName, ebr.SubPublisherName:
			return true
		case ebr.AlternateTitle, "recording_title", "recording_isrc":
			if continues {
				return true
			}
		default:
		}
	}
	return false
}

// knownWorkFor finds a row's work by the source's number, which outranks the code
// because a society may hold one work under two numbers.
func (t *table) knownWorkFor(r *row, number string) *sheetWork {
	key := "#" + number
	switch {
	case t.known.rows == rowPerWork:
		return t.openWork("")
	case number == "":
		return t.workFor(r)
	case t.byCode[key] == nil:
		e := t.openWork(key)
		if code := strings.ToUpper(r.cell(ebr.Code).Text); code != "" {
			t.byCode[strings.Clone(code)] = e
		}
	}
	return t.byCode[key]
}

// dropErrorCells leaves out the cells such as #N/A that the work can do without.
func (r *row) dropErrorCells() {
	for _, cell := range r.Cells {
		if cell.Kind != sheet.Invalid || cell.Column >= len(r.table.columns) {
			continue
		}
		column := r.table.columns[cell.Column]
		if _, isRead := r.cells[column]; isRead && column.Field != ebr.Code && !slices.Contains(r.table.known.essentials(), column.Field) {
			r.warn("%s is left out, because it holds %s instead of a value", r.describeCell(cell), cell.Text)
			delete(r.cells, column)
		}
	}
}

func (r *row) readNumber(number string) {
	if number == "" || r.FallbackCode != "" {
		return
	}
	if strings.HasPrefix(number, "#") {
		r.fail("the work's number is %s, which is a spreadsheet's error", number)
		return
	}
	if _, err := parseCode(number); err != nil {
		r.fail("the work's number %v", err)
		return
	}
	known := r.table.known
	if known.society != "" {
		r.Work.WorkNumbers = []schema.WorkNumber{{Society: known.society, Number: strings.Clone(number)}}
	}
	if isDigits(number) && len(known.codePrefix+number) > maxCodeLength {
		number = strings.TrimLeft(number, "0")
	}
	r.FallbackCode = known.prefixed(number, maxCodeLength)
}

// prefixed makes a code of a number, with as much of the prefix as a length has room for.
func (k *knownLayout) prefixed(number string, length int) string {
	room := max(1, min(len(k.codePrefix), length-len(number)))
	return k.codePrefix[:room] + number
}

// readStatus keeps the first status of a work's rows, unless a later one is a conflict.
func (r *row) readStatus() {
	status := r.cell(societyStatus).Text
	if status == r.Status || r.Conflict || isBlankMark(status) {
		return
	}
	r.Conflict = r.table.known.isConflict(status)
	if r.Conflict || r.Status == "" {
		r.Status = strings.Clone(status)
	}
}

// troubleWords mean, in any society's status, that the work may not be paid.
const troubleWords = "CONFLICT DISPUTE DISPUTED DUPLICATE REJECTED REVIEW INVESTIGATION PENDING HOLD HELD SUSPENDED SUSPENSE " +
	"WITHDRAWN DELETED CANCELLED CANCELED INACTIVE"

// isConflict reports whether the status of a work or a party shows a dispute or a doubt.
func (k *knownLayout) isConflict(status string) bool {
	showsTrouble := func(word string) bool { return hasWord(troubleWords, word) || hasWord(k.conflicts, word) }
	return status != "" && slices.ContainsFunc(keyWords(status), showsTrouble)
}

// readLists reads the cells that may hold several values.
func (r *row) readLists() {
	for _, code := range barSeparated(r.cell(memberCodes).Text) {
		if !isPlaceholder(code) {
			r.memberCodes = appendNew(r.memberCodes, code)
		}
	}
	for _, name := range barSeparated(r.cell(performerNames).Text) {
		performer := schema.Name{Last: name}
		switch {
		case isNoPerformer(name) || slices.Contains(r.Work.Performers, performer):
		case len(r.Work.Performers) < ebr.MaxPerformers:
			r.Work.Performers = append(r.Work.Performers, performer)
		default:
			r.note(fmt.Sprintf("Of a work's artists, only the first %d are carried, which is all that SOCAN takes.", ebr.MaxPerformers))
		}
	}
	if cell := r.cell(ebr.ISWC); strings.Contains(cell.Text, "|") {
		cell.Text = ""
		if iswcs := barSeparated(r.cell(ebr.ISWC).Text); len(iswcs) > 0 {
			cell.Text = iswcs[0]
			if len(iswcs) > 1 {
				r.warn("the work has the ISWCs %s, and the first is kept", strings.Join(iswcs, ", "))
			}
		}
		r.cells[ebr.Column{Field: ebr.ISWC}] = cell
	}
}

func barSeparated(text string) (items []string) {
	for item := range strings.SplitSeq(text, "|") {
		items = appendNew(items, strings.Clone(strings.TrimSpace(item)))
	}
	return items
}

// takeMemberCodes gives a work the code that the member told the society, if the two
// belong to each other alone. A wrong code would register the work twice.
func takeMemberCodes(works []*sheetWork) {
	uses := make(map[string]int)
	for _, e := range works {
		for _, code := range e.memberCodes {
			uses[strings.ToUpper(code)]++
		}
	}
	for _, e := range works {
		switch codes := e.memberCodes; {
		case len(codes) == 0 || e.Work.Code != "":
		case len(codes) == 1 && uses[strings.ToUpper(codes[0])] == 1 && len(codes[0]) <= maxCodeLength:
			e.Work.Code = codes[0]
		default:
			e.note("A member's song ID is not taken for the work code where a work has several, another work has it too, or it is too long.")
		}
	}
}
