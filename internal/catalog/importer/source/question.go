package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

// survey sets what the headings of an unknown layout say against the values under them.
type survey struct {
	*layout
	sample  []columnValues
	options Options
	// partyHeadings has, by position, what each heading says of a party.
	partyHeadings []partyHeading
}

func newSurvey(l *layout, sample []columnValues, options Options) *survey {
	s := &survey{layout: l, sample: sample, options: options}
	for _, heading := range l.headings {
		s.partyHeadings = append(s.partyHeadings, parsePartyHeading(heading))
	}
	return s
}

// doubt is something about a sheet that only the user can settle.
type doubt struct {
	// finding is a sentence that says what was seen.
	finding string
	// answer is how the values say that the columns are to be read.
	answer []placement
	// flag is the answer, if that is not about columns.
	flag string
	// otherwise is a sentence that says what to give if the answer is wrong.
	otherwise string
	// minor is set if no work would be wrong for being imported without the answer.
	minor bool
}

// position is that of the first column in the answer. A doubt without one comes last.
func (d *doubt) position() int {
	if len(d.answer) == 0 {
		return math.MaxInt
	}
	return d.answer[0].position
}

// placement gives a field to the column at a position.
type placement struct {
	position int
	column   ebr.Column
}

var ignoreColumn = ebr.Column{Field: ignore}

// doubtFinders are in the order in which one answer builds on another. Each returns nil
// if it has no doubt, and none has a doubt about a column that the user has mapped.
var doubtFinders = []func(*survey) *doubt{
	(*survey).doubtRoles, (*survey).doubtParties, (*survey).doubtClash, (*survey).doubtOwner, (*survey).doubtTitle, (*survey).findTitle, (*survey).findCode,
	(*survey).findIdentifiers, (*survey).findNames, (*survey).findShares, (*survey).doubtShares, (*survey).doubtNameOrder,
	(*survey).doubtControl, (*survey).doubtKinds,
}

// maxDoubts bounds a question. A sheet that raises more is asked about again.
const maxDoubts = 100

// checkLayout stops the import with a question if the sheet could be misread. It
// notes the columns that could be read as well.
func (t *table) checkLayout() error {
	isPlain := t.format == formatPlain && !t.isExport()
	switch {
	case t.known != nil && len(t.clashes) > 0:
		c := t.clashes[0]
		return fmt.Errorf("--map gives columns %s and %s the same field, %s", sheet.ColumnName(c.first), sheet.ColumnName(c.second), Heading(c.column))
	case t.known != nil:
		return t.ambiguity
	case !isPlain && len(t.clashes)+len(t.unowned) == 0:
		return nil
	}
	sample, err := readSample(t.sheet, t.layout)
	if err != nil {
		return err
	}
	s := newSurvey(t.layout, sample, t.options)
	t.unsampled = s.unsampledParties()
	t.writersRoles = t.headedRoles()
	t.nameOrder = s.nameOrder()
	t.carries.Publishers = t.carries.Publishers || s.listsPublishers()
	doubts := s.settle()
	if slices.ContainsFunc(doubts, func(d *doubt) bool { return !d.minor }) {
		return s.question(doubts)
	}
	for _, d := range doubts {
		t.file.note("", fmt.Sprintf("%s To read it, add %s.", d.finding, s.flags(d.answer...)))
		if p := d.answer[0]; p.column.Field == ebr.Code {
			t.carries.codeAdvice = fmt.Sprintf("if column %s holds the codes, add %s, and otherwise %s", s.name(p.position), s.flags(p), s.flags(placement{p.position, ignoreColumn}))
		}
	}
	return nil
}

// askAboutHeader returns a question about a row in which no heading names a title or a
// code, if the values under it show which column has the titles. Otherwise it returns nil.
func askAboutHeader(from sheet.Sheet, header sheet.Row, options Options) error {
	if len(header.Cells) < 2 || slices.ContainsFunc(header.Cells, func(c sheet.Cell) bool { return isShare(c.Text) || isNumber(c.Text) }) {
		return nil
	}
	l := newLayout(header, options.Map)
	sample, err := readSample(from, l)
	if err != nil {
		return err
	}
	s := newSurvey(l, sample, options)
	if doubts := s.settle(); len(doubts) > 0 && s.has(ebr.Title) && s.hasWriters() {
		return s.question(doubts)
	}
	return nil
}

// settle returns the sheet's doubts. It reads the headings anew with each answer, as
// the next import will, so that the answers together leave nothing more to ask.
func (s *survey) settle() (doubts []*doubt) {
	for len(doubts) < maxDoubts {
		d := s.nextDoubt()
		if d == nil {
			break
		}
		doubts = append(doubts, d)
		if d.flag == "" && len(d.answer) == 0 {
			break
		}
		if d.flag != "" {
			s.options.NameOrder = LastFirst
		}
		for _, p := range d.answer {
			s.options.Map = append(slices.Clip(s.options.Map), mappedHeading{"@" + sheet.ColumnName(p.position), p.column})
		}
		s.layout = newLayout(s.header, s.options.Map)
	}
	return doubts
}

func (s *survey) nextDoubt() *doubt {
	for _, find := range doubtFinders {
		if d := find(s); d != nil {
			return d
		}
	}
	return nil
}

func (s *survey) question(doubts []*doubt) error {
	lines := []string{"nothing was read, because the headings do not say enough. Is this right?"}
	var flags []string
	slices.SortStableFunc(doubts, func(a, b *doubt) int { return cmp.Compare(a.position(), b.position()) })
	for _, d := range doubts {
		lines = append(lines, "  - "+strings.TrimSpace(d.finding+" "+d.otherwise))
		flags = appendNew(flags, d.flag+s.flags(d.answer...))
	}
	if len(flags) > 0 {
		lines = append(lines, "If so, add these flags:", "  "+strings.Join(flags, " "))
	}
	return errors.New(strings.Join(lines, "\n"))
}

// flags writes placements as they are typed. A column goes by its heading if that is its own.
func (s *survey) flags(placements ...placement) string {
	var flags []string
	for _, p := range placements {
		name := s.headings[p.position]
		isNamesake := func(c sheet.Cell) bool {
			return c.Column != p.position && mappedHeading{heading: name}.matches(c.Text, sheet.ColumnName(c.Column))
		}
		if name == "" || len(name) > 40 || strings.ContainsAny(name, "'\n") || slices.ContainsFunc(s.header.Cells, isNamesake) {
			name = "@" + sheet.ColumnName(p.position)
		}
		flags = append(flags, "--map "+shellQuote(name+"="+Heading(p.column)))
	}
	return strings.Join(flags, " ")
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// ifNot returns the sentence that tells the user how to overrule an answer.
func (s *survey) ifNot(placements ...placement) string {
	return "If not, give " + s.flags(placements...) + "."
}

// name returns a column's letter and heading.
func (s *survey) name(position int) string {
	return fmt.Sprintf("%s, %q,", sheet.ColumnName(position), s.headings[position])
}

// examples quotes the first two values of a column.
func (s *survey) examples(position int) string {
	var quoted []string
	for _, text := range s.sample[position].distinct() {
		if len(quoted) < 2 {
			quoted = append(quoted, fmt.Sprintf("%.40q", text))
		}
	}
	return strings.Join(quoted, " and ")
}

// valuesOf returns the values in the first column of the first of some fields that the sheet has, or nil.
func (s *survey) valuesOf(fields ...ebr.Field) columnValues {
	for _, field := range fields {
		if position := slices.Index(s.columns, ebr.Column{Field: field}); position >= 0 {
			return s.sample[position]
		}
	}
	return nil
}

// unread returns the positions of the columns that have no field, and most of whose values pass a test.
func (s *survey) unread(test func(string) bool) (positions []int) {
	for i, column := range s.columns {
		if column.Field == "" && s.headings[i] != "" && s.sample[i].often(test) {
			positions = append(positions, i)
		}
	}
	return positions
}

// partyAt returns the party that a column seems to describe: the one that its heading
// names, or else the one whose columns it follows, or else the first writer. The
// field is only the subject, such as "writer".
func (s *survey) partyAt(position int) ebr.Column {
	party := ebr.Column{Field: "writer"}
	for _, column := range s.columns[:position] {
		if subject := subjectOf(column.Field); subject == "writer" || subject == "publisher" {
			party = ebr.Column{Field: ebr.Field(subject), N: column.N}
		}
	}
	heading := s.headings[position]
	_, numbers := splitHeading(heading)
	isWriter := mentions(heading, strings.ToUpper(subjects["writer"]))
	isPublisher := mentions(heading, strings.ToUpper(subjects["publisher"])) && s.hasPublishers()
	switch {
	case isPublisher && !isWriter:
		party.Field = "publisher"
	case isWriter && !isPublisher:
		party.Field = "writer"
	}
	if numbered, ok := numberedColumn(party.Field, numbers); ok && len(numbers) == 1 && (isWriter || isPublisher) {
		return numbered
	}
	return party
}

// withAttribute turns what [survey.partyAt] returns into one of that party's columns.
func withAttribute(party ebr.Column, attribute string) ebr.Column {
	party.Field += ebr.Field("_" + attribute)
	return party
}
