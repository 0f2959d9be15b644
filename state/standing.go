package state

import "time"

// Revision says which revision of a work an acknowledgement is about.
type Revision string

// The revisions. An Ack of format 1 has none, and is placed by its date.
const (
	// LastRevision is the one in the work's Record.
	LastRevision    Revision = "last"
	EarlierRevision Revision = "earlier"
	UnknownRevision Revision = "unknown"
)

// Refusal records that a database turned down a request about a work. It is a
// row of its own, because a work that has a Record counts as registered.
type Refusal struct {
	Code string    `json:"code"`
	At   time.Time `json:"at"`
	// Digest identifies the revision that was refused. A withdrawal has none.
	Digest string `json:"digest,omitempty"`
	// RecordAt is the time of the work's Record then, and zero if it had none.
	// Any later Record supersedes the refusal.
	RecordAt time.Time `json:"record_at,omitzero"`
	// Error and Message are the registry's own code and words.
	Error   string `json:"error,omitempty"`
	Message string `json:"message"`
}

// StepKind is something that no API does, so that a person must.
type StepKind string

// The kinds of step.
const (
	// WithdrawStep has a society withdraw a work.
	WithdrawStep StepKind = "withdraw"
	// DuplicateStep tells a society that one of our works duplicates another.
	DuplicateStep StepKind = "duplicate"
	// SeparateStep takes a DuplicateStep back.
	SeparateStep StepKind = "separate"
	// RecodeStep has a society change the code by which it knows a work.
	RecodeStep StepKind = "recode"
	// DemergeStep takes an ISWC that holds no work of ours out of a merge.
	DemergeStep StepKind = "demerge"
)

// Step is a manual step. It is kept once it is done.
type Step struct {
	Kind StepKind `json:"kind"`
	// Subject is a work code or, for a DemergeStep, an ISWC.
	Subject string `json:"subject"`
	Address string `json:"address"`
	Title   string `json:"title,omitempty"`
	// Detail is what the person needs to know besides the kind and the subject.
	Detail string `json:"detail,omitempty"`
	// At is when the step became necessary, and Done when it was marked as done.
	At   time.Time `json:"at"`
	Done time.Time `json:"done,omitzero"`
}

// Key identifies the step within its ledger.
func (s *Step) Key() string { return string(s.Kind) + "/" + s.Subject }

// Refusals returns the refusals, in order of work code, which is their key.
func (l *Ledger) Refusals() []Refusal { return decodeAll[Refusal](&l.tables[refusalRow]) }

// Steps returns the manual steps, open and done, in order of key.
func (l *Ledger) Steps() []Step { return decodeAll[Step](&l.tables[stepRow]) }
