package cwr

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// alignment is what a value shows of a record's columns, from worst to best.
type alignment int

const (
	misaligned alignment = iota // The value looks like part of another field's.
	doubtful                    // The value is wrong, which tells of a shift only if no other is plainly in its place.
	unproven                    // The value could be in its place or out of it.
	aligned                     // The value could hardly be there by chance.
)

// Fault says why the record's columns cannot be trusted, and is empty if they can.
func (r Record) Fault() string {
	state, f := r.alignment()
	if state != misaligned {
		return ""
	}
	belongs := strings.ReplaceAll(f.name, "_", " ")
	if f.codes != nil {
		belongs = "one of " + strings.Join(f.codes, ", ")
	}
	return fmt.Sprintf("the %s record on line %d has %q in columns %d to %d (%s), so a value is wrong or its columns have shifted",
		r.Type, r.Line, r.Get(f), f.from, f.to, belongs)
}

// alignment judges a record by its layout, and returns the field that shows it to be
// misaligned. A shift lasts to the end of the line, so an odd value is only untidy if
// a later one is plainly in its place. A wrong code is a fault wherever it stands.
func (r Record) alignment() (state alignment, culprit Field) {
	state = unproven
	for _, f := range layouts[r.Type].judgedFields() {
		switch verdict := r.judge(f); {
		case verdict == misaligned && f.codes != nil:
			return misaligned, f
		case verdict == misaligned && state != misaligned, verdict == doubtful && state == unproven:
			state = misaligned
			culprit = f
		case verdict == aligned:
			state = aligned
		}
	}
	if rest := layouts[r.Type].beyondEnd(); state == unproven && rest.from > 0 && r.Get(rest) != "" {
		return misaligned, rest
	}
	return state, culprit
}

// beyondEnd returns the columns after a record's last field, if Cantus reads that far.
func (l *layout) beyondEnd() Field {
	fields := l.judgedFields()
	if fields == nil || len(fields) < len(l.fields) {
		return Field{}
	}
	end := fields[len(fields)-1].to
	return Field{from: end + 1, to: end + 60, column: afterLastField}
}

var afterLastField = &column{name: "after the last field"}

// judgedFields returns the fields up to the one after the last that Cantus reads. What
// goes wrong beyond it misleads nobody, and is no reason to lose a work.
func (l *layout) judgedFields() []Field {
	if l == nil {
		return nil
	}
	for i, f := range slices.Backward(l.fields) {
		if f.named {
			return l.fields[:min(i+2, len(l.fields))]
		}
	}
	return nil
}

// fieldValue is what a record has in a field, and on either side of it.
type fieldValue struct {
	// text is without the spaces around it, of which there are leading and trailing.
	text              string
	leading, trailing int
	// before and after are the characters in the neighbouring columns.
	before, after string
	// last is set if no field follows, from which text could have slipped in.
	last bool
	// named is set if Cantus reads the field.
	named bool
}

func (r Record) judge(f Field) alignment {
	raw := r.raw(f)
	text := strings.Trim(raw, " ")
	switch {
	case text == "" && f.characters == nil && r.startsWithNumber(f.to+1, f.Width()):
		return misaligned
	case text == "":
		return unproven
	case f.codes != nil && raw[0] != ' ' && slices.Contains(f.codes, strings.ToUpper(text)):
		return aligned
	case f.codes != nil:
		return misaligned
	case f.from == 1:
		return unproven
	}
	v := fieldValue{
		text: text, leading: strings.Index(raw, text),
		before: r.raw(Field{from: f.from - 1, to: f.from - 1}), after: r.raw(Field{from: f.to + 1, to: f.to + 1}),
		last: f.to == f.layout.fields[len(f.layout.fields)-1].to, named: f.named,
	}
	v.trailing = f.Width() - v.leading - r.columnsOf(text)
	return f.judge(v)
}

// startsWithNumber reports whether the text from a column on starts as "0004NORTH"
// does, with a number of some width that has slipped into it.
func (r Record) startsWithNumber(from, width int) bool {
	text := r.raw(Field{from: from, to: from + width})
	return len(text) == width+1 && text[0] == '0' && isDigits(text[:width]) && text[width] >= 'A'
}

// columnsOf returns how many of the record's columns a part of it takes.
func (r Record) columnsOf(text string) int {
	if r.runes == nil {
		return len(text)
	}
	return len([]rune(text))
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// judgeNumber lets a number be padded with spaces, unless its digits run on into the
// next field or from the last. Some programs write a lone zero for an empty number.
func judgeNumber(v fieldValue) alignment {
	runsOver := v.leading > 0 && isDigits(v.after) || v.trailing > 0 && isDigits(v.before)
	if !isDigits(v.text) || runsOver && v.text != "0" {
		return misaligned
	}
	return unproven
}

// judgeText looks for text that starts well inside its field, and for the start of
// the next field after this one's padding.
func judgeText(v fieldValue) alignment {
	const shortGap, longGap = "   ", "            "
	// Some programs put a code at the right of its field, but hardly one that nobody reads.
	floats := v.leading > 1 && (v.trailing > 0 || !v.named && strings.TrimSpace(v.after) != "")
	runsOver := v.trailing == 0 && strings.Contains(v.text, shortGap)
	holdsNext := !v.last && (runsOver || strings.Contains(v.text, longGap))
	if floats || holdsNext {
		return misaligned
	}
	return unproven
}

// judgeFlag knows the letters for a recording's format and technique.
func judgeFlag(v fieldValue) alignment {
	if strings.ContainsAny(v.text, "AVDUavdu0") && !isDigits(v.after) {
		return unproven
	}
	return doubtful
}

func judgeFiller(v fieldValue) alignment {
	if strings.Trim(v.text, "0") == "" {
		return unproven
	}
	return misaligned
}

// judgeIdentifier leaves a wrong identifier that fills its field to whoever parses it,
// who can say what is wrong with it.
func judgeIdentifier(pattern string) func(fieldValue) alignment {
	shape := regexp.MustCompile(pattern)
	return func(v fieldValue) alignment {
		switch {
		case shape.MatchString(v.text):
			return aligned
		case v.leading > 0 || v.trailing > 0 && strings.Trim(v.text, "T0") != "":
			return misaligned
		}
		return unproven
	}
}
