package codes

// Verdict is what an acknowledgement's status amounts to.
type Verdict int

// The verdicts.
const (
	// Undecided is a status that neither takes a registration nor turns it down.
	Undecided Verdict = iota
	Accepted
	Rejected
	Conflict
	// NoInterest means that the society represents nobody in the work.
	NoInterest
)

// Refuses reports whether the society did not take the registration.
func (v Verdict) Refuses() bool { return v >= Rejected }

// AckStatus is a status that an acknowledgement can give a work.
type AckStatus struct {
	Verdict Verdict
	// Meaning can follow "The work is".
	Meaning string
}

// AckStatusOf explains a two-letter status. One that is not known decides nothing.
func AckStatusOf(code string) AckStatus {
	if status, ok := ackStatuses[code]; ok {
		return status
	}
	return AckStatus{Undecided, "in status " + code}
}

var ackStatuses = map[string]AckStatus{
	"":   {Undecided, "given an ISWC, with no verdict"},
	"RA": {Undecided, "received, and not yet decided"},
	"AS": {Accepted, "accepted"},
	"AC": {Accepted, "accepted with changes"},
	"SR": {Accepted, "accepted, and ready for payment"},
	"CR": {Accepted, "accepted with changes, and ready for payment"},
	"CO": {Conflict, "in conflict with another claim"},
	"DU": {Rejected, "a duplicate of an earlier registration"},
	"RJ": {Rejected, "rejected"},
	"RC": {Rejected, "rejected, because the claim is not accepted"},
	"NP": {NoInterest, "not registered, because the society has no interest in it"},
}
