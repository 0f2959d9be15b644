package state

import "time"

// Provenance is what a scope's state knows of how it came to be, and of how it
// stands with git history and with the registry's own list of files.
type Provenance struct {
	// CheckedCommits are commits whose whole history this state reflects, so that a
	// search for state that git has taken back need not go past them.
	CheckedCommits []string `json:"checked_commits,omitempty"`
	// DiscardedThrough is the time of the last event that a person has given up.
	// Nothing up to then is restored from git history.
	DiscardedThrough time.Time `json:"discarded_through,omitzero"`
	// AccountedFiles are the files that the registry has and this state lacks, and
	// that a person has said are explained. The name of a series stands for all its
	// files, which are another catalogue's.
	AccountedFiles []string `json:"accounted_files,omitempty"`
	// LastSequence is the highest number of a file that this state lacks, where the
	// registry keeps no list to tell it.
	LastSequence int `json:"last_sequence,omitempty" since:"2"`
	// RecordedReplies are the digests of the fetched replies that are wholly in state.
	RecordedReplies []string `json:"recorded_replies,omitempty" since:"2"`
	// Simulated means that Cantus's simulator has stood in for the registry.
	Simulated bool `json:"simulated,omitempty"`
}

// Provenance returns the ledger's provenance, which is zero if none is recorded.
func (l *Ledger) Provenance() Provenance {
	if r := l.tables[provenanceRow].get(""); r != nil {
		return mustDecode[Provenance](r)
	}
	return Provenance{}
}
