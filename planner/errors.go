package planner

import (
	"errors"
	"fmt"
	"slices"

	"cantus/schema"
)

// Fault is what became of a request that failed.
type Fault int

// The faults. After the first two, a write may have taken effect.
const (
	// Unanswered is a reply that was lost or cannot be understood.
	Unanswered Fault = iota
	// TimedOut is a request that may succeed if it is smaller.
	TimedOut
	// Refused is a request that was not sent, or was turned away whole.
	Refused
	// TooLarge is a request that was refused for its size.
	TooLarge
	// Malformed is a batch that was refused for one of its items.
	Malformed
)

// RequestError is a failed request. Any other error from a provider's request
// counts as [Unanswered], which is always safe.
type RequestError struct {
	Fault Fault
	Err   error
}

func (e *RequestError) Error() string { return e.Err.Error() }
func (e *RequestError) Unwrap() error { return e.Err }

func faultOf(err error) Fault {
	if failed, ok := errors.AsType[*RequestError](err); ok {
		return failed.Fault
	}
	return Unanswered
}

// Rejection is a registry's refusal of one change.
type Rejection struct {
	// Code and Message are the registry's own.
	Code, Message string
	// Meaning and Advice explain the code.
	Meaning, Advice string
	// Path is the attribute to blame, as in [schema.Place].
	Path string
	// Transient means that the registry asks for the same change again.
	Transient bool
	// Moot means that what a deletion or a demerge would undo is not there.
	Moot bool
}

func (r *Rejection) Error() string {
	if r.Code == "" {
		return r.Message
	}
	return fmt.Sprintf("error %s: %s", r.Code, r.Message)
}

// Problems is the error of a catalogue that cannot be planned as it stands.
type Problems []schema.Problem

func (p Problems) Error() string {
	first := p[slices.IndexFunc(p, isError)]
	return first.Summary + ": " + first.Detail
}

func isError(p schema.Problem) bool { return !p.Warning }

// failure returns the problems as an error, unless all are warnings.
func failure(problems []schema.Problem) error {
	if slices.ContainsFunc(problems, isError) {
		return Problems(problems)
	}
	return nil
}
