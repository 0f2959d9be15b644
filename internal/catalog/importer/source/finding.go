package source

import (
	"cmp"
	"fmt"
	"strings"
)

// Finding is something that is wrong with a work, or worth a warning.
type Finding struct {
	// Text is the whole message, with this work's particulars.
	Text  string
	Cause Cause
}

// Cause is what the findings of one kind have in common, whichever work they are
// about. Two findings are reported together if their causes are equal.
type Cause struct {
	key string
	// Heading is how the text of each finding starts, and WayOut is the advice with
	// which it ends. Either may be empty.
	Heading, WayOut string
}

// Kind is an argument of [Findingf] that tells one cause from another, as the
// name of a provider or a society's status does. Other arguments are particulars.
type Kind string

// causal is an argument of [Findingf] that is part of the cause.
type causal interface{ cause() Cause }

func (k Kind) cause() Cause    { return Cause{key: string(k)} }
func (f Finding) cause() Cause { return f.Cause }

// Findingf formats a finding. Its cause is the format itself, with those of the
// arguments that are a [Kind], a cell or another finding. So a format must be a
// constant, and finished text that is passed to "%s" hides its cause.
//
// What follows a semicolon after the format's last verb is the way out.
func Findingf(format string, args ...any) Finding {
	f := Finding{Text: fmt.Sprintf(format, args...), Cause: Cause{key: format}}
	afterVerbs := format[strings.LastIndexByte(format, '%')+1:]
	_, f.Cause.WayOut, _ = strings.Cut(afterVerbs, "; ")
	for _, arg := range args {
		if part, ok := arg.(causal); ok {
			inner := part.cause()
			f.Cause.key += "\x00" + inner.key
			f.Cause.WayOut = cmp.Or(f.Cause.WayOut, inner.WayOut)
		}
	}
	return f
}

// Headed returns a finding whose cause is its heading, as a rule's summary is.
func Headed(heading, particulars string) Finding {
	return Finding{Text: heading + ": " + particulars, Cause: Cause{key: heading, Heading: heading}}
}

// Error returns the text. A parser that returns a finding as its error has its
// own cause, apart from the other errors of the column.
func (f Finding) Error() string { return f.Text }

// Particulars returns the text without what its cause says of every work.
func (f Finding) Particulars() string {
	text := f.Text
	if f.Cause.Heading != "" {
		text = strings.TrimPrefix(text, f.Cause.Heading+": ")
	}
	if f.Cause.WayOut != "" {
		text = strings.TrimSuffix(text, "; "+f.Cause.WayOut)
	}
	return text
}

// Reject records why the work cannot be imported. Only the first fault is kept,
// since it explains the others.
func (d *Draft) Reject(f Finding) {
	if d.Fault == "" {
		d.Fault = f.Text
		d.faultCause = f.Cause
	}
}

// Rejection returns the fault with its cause. The faults that a format's reader
// found all have one cause: the file is damaged there.
func (d *Draft) Rejection() Finding { return Finding{Text: d.Fault, Cause: d.faultCause} }

// Warn adds a warning, unless the work has it already.
func (d *Draft) Warn(f Finding) { d.Warnings = appendNew(d.Warnings, f) }

func (d *Draft) fail(format string, args ...any) {
	if d.Fault == "" {
		d.Reject(Findingf(format, args...))
	}
}

func (d *Draft) warn(format string, args ...any) { d.Warn(Findingf(format, args...)) }

// namedCell is a cell in a finding. Its field is part of the cause, so that bad
// IPI numbers and bad durations are reported apart.
type namedCell struct{ name, heading, field string }

func (c namedCell) String() string { return fmt.Sprintf("cell %s (%s)", c.name, c.heading) }
func (c namedCell) cause() Cause   { return Cause{key: c.field} }

// RejectWithoutCode rejects a work that has no code. It does not advise generating one
// while an unread column may hold the real ones, which would register the works twice.
func (d *Draft) RejectWithoutCode() {
	const fault = "there is no work code"
	advice := "give it the one that it is registered under or, if it has never had one, use --generate-codes"
	if d.Carries != nil {
		advice = cmp.Or(d.Carries.codeAdvice, advice)
	}
	d.Reject(Finding{Text: fault + "; " + advice, Cause: Cause{key: fault, WayOut: advice}})
}
