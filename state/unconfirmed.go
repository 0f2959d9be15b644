package state

// Unconfirmed is a request to a database, about one work or one link, whose
// effect searches may not show yet. It is kept only where no record or link
// tells of the request: because it had no answer, or because it removed them.
type Unconfirmed struct {
	// Subject identifies the work or the link. A later request replaces the row.
	Subject string `json:"subject"`
	// Accepted means that the registry answered that it had acted.
	Accepted bool `json:"accepted,omitempty"`
	// Request has one record or one link.
	Request Intent `json:"request"`
}

// Unconfirmed returns the unconfirmed request about a subject.
func (l *Ledger) Unconfirmed(subject string) (Unconfirmed, bool) {
	if r := l.tables[unconfirmedRow].get(subject); r != nil {
		return mustDecode[Unconfirmed](r), true
	}
	return Unconfirmed{}, false
}

// AllUnconfirmed returns the unconfirmed requests, sorted by subject.
func (l *Ledger) AllUnconfirmed() []Unconfirmed {
	return decodeAll[Unconfirmed](&l.tables[unconfirmedRow])
}

// KnownDrift returns the record's drift, or nil. A record of format 1 has Seen
// alone where the registry altered the work, and that is drift too.
func (r *Record) KnownDrift() *Drift {
	if r.Drift != nil || r.Seen == nil {
		return r.Drift
	}
	remote := *r.Seen
	remote.ISWC = r.ISWC
	return &Drift{Kind: Altered, Remote: &remote}
}
