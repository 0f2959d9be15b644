package state

import (
	"slices"
	"time"

	"cantus/schema"
)

// Scope is one account in one environment of one registry. Scopes share
// nothing, so that a rehearsal cannot leak into production.
type Scope struct {
	Provider    string `json:"provider"`
	Environment string `json:"environment"`
	Account     string `json:"account"`
}

func (s Scope) String() string { return s.Provider + "/" + s.Environment + "/" + s.Account }

// Record is what is known of one work at one registry.
type Record struct {
	Code string `json:"code"`
	// FormerCodes are the codes that the work has been moved from.
	FormerCodes []string `json:"former_codes,omitempty" since:"2"`
	// ISWC is the code by which the registry now identifies the work.
	ISWC schema.ISWC `json:"iswc,omitempty"`
	// Held is the ISWC under which the registry keeps our submission, where
	// another society has merged that into ISWC.
	Held schema.ISWC `json:"held_under,omitempty"`
	// Former lists the ISWCs that the registry has replaced with ISWC.
	Former []schema.ISWC `json:"former_iswcs,omitempty"`
	// Address is the work's address when it was last sent.
	Address string    `json:"address"`
	At      time.Time `json:"at"`
	// Modified is a database's own time for the work as we last sent or adopted it.
	// A search that gives an earlier one does not show that request yet.
	Modified time.Time `json:"registry_time,omitzero" since:"2"`
	// Previous is the time of the last change before that request, if it was so
	// recent that a search or a task might still be about it. PreviousModified is the
	// database's own time for that change.
	Previous         time.Time `json:"previous_at,omitzero" since:"2"`
	PreviousModified time.Time `json:"previous_registry_time,omitzero" since:"2"`
	// Demerged is the link that our last demerge of the work took apart.
	Demerged *Link `json:"demerged,omitempty" since:"2"`
	// File names the Submission that last carried the work.
	File string `json:"file,omitempty"`
	// Position is where the work is in that file, if answers refer to it by that.
	Position Position `json:"position,omitzero" since:"2"`
	// Replaced is a digest of what the registry held before our last update.
	// To find that there again is to learn that the update was rolled back.
	Replaced string `json:"replaced,omitempty"`
	Drift    *Drift `json:"drift,omitempty"`
	// Ack is the acknowledgement that says most about Sent, and OtherAcks are the
	// rest, with those that were kept from earlier revisions.
	Ack       *Ack  `json:"ack,omitempty"`
	OtherAcks []Ack `json:"other_acks,omitempty" since:"2"`
	// EarlierRejected means that the registry rejected every revision before Sent.
	EarlierRejected bool `json:"earlier_rejected,omitempty" since:"2"`
	// Seen is what the registry made of Sent, where that was not foreseen.
	Seen *schema.Work `json:"seen,omitempty"`
	Sent *schema.Work `json:"sent"`
}

// Position is a work's place in a file. Groups count from 1, and the transactions
// of each from 0.
type Position struct {
	Group       int `json:"group"`
	Transaction int `json:"transaction"`
}

// DriftKind is a way in which a registry can part from what is recorded.
type DriftKind string

// The kinds of drift.
const (
	Edited        DriftKind = "edited"
	Deleted       DriftKind = "deleted"
	Merged        DriftKind = "merged"
	ISWCChanged   DriftKind = "iswc_changed"
	Rejected      DriftKind = "update_rejected"
	MergeRejected DriftKind = "merge_rejected"
	FileFailed    DriftKind = "file_failed"
	// Altered is a work that the registry accepted, and stored otherwise than it was sent.
	Altered DriftKind = "altered"
	// DemergeRejected is a work that is back in the ISWC that we took it out of.
	DemergeRejected DriftKind = "demerge_rejected"
)

// Drift is a finding that no apply has dealt with yet.
type Drift struct {
	Kind DriftKind `json:"kind"`
	// Remote is what the registry held, with the ISWC that identifies it there.
	Remote *schema.Work `json:"remote,omitempty"`
	// Note is what the registry or the other society said.
	Note string `json:"note,omitempty"`
}

// Ack is a society's answer about a work.
type Ack struct {
	// Status is a CWR transaction status, such as AS or RJ. It is empty for a
	// notice that only gives an ISWC.
	Status      string      `json:"status"`
	SocietyCode string      `json:"society_work_code,omitempty"`
	ISWC        schema.ISWC `json:"iswc,omitempty"`
	Date        string      `json:"date,omitempty"`
	Messages    []string    `json:"messages,omitempty"`
	// Society is who answered: a society's code, or the name of any other sender.
	// It is empty if that is not known.
	Society  schema.Society `json:"society,omitempty" since:"2"`
	Revision Revision       `json:"revision,omitempty" since:"2"`
	// Written is when the answer's file was made, by its sender's clock.
	Written time.Time `json:"written,omitzero" since:"2"`
	// Source identifies the row that was read, by its file's content and its place.
	Source string `json:"source,omitempty" since:"2"`
	// Answers names the Submission that is answered, if that is known.
	Answers string `json:"answers,omitempty" since:"2"`
	// At is when the answer was recorded.
	At time.Time `json:"at,omitzero" since:"2"`
}

// Link records that we merged one ISWC into another. Each Ref has an ISWC,
// and a Code if it is a work of ours.
type Link struct {
	Duplicate schema.Ref `json:"duplicate"`
	Preferred schema.Ref `json:"preferred"`
	Address   string     `json:"address"`
	At        time.Time  `json:"at"`
	Drift     *Drift     `json:"drift,omitempty"`
	// Previous is as in [Record], and Task is the last rejected task that is known
	// to be about this duplicate.
	Previous time.Time `json:"previous_at,omitzero" since:"2"`
	Task     int64     `json:"rejected_task,omitempty" since:"2"`
}

// Decision records our answer to a workflow task.
type Decision struct {
	Task   int64     `json:"task"`
	Status string    `json:"status"`
	At     time.Time `json:"at"`
}

// Outcome is how far a registry has got with a submitted file.
type Outcome string

// The outcomes of a file. Ready means that an acknowledgement can be fetched,
// and says nothing of whether the works in it were accepted.
const (
	InProgress Outcome = "in_progress"
	Ready      Outcome = "acknowledgement_ready"
	Failed     Outcome = "failed"
)

// Submission records a file of works that a registry has received.
type Submission struct {
	Name         string    `json:"name"`
	Sequence     int       `json:"sequence"`
	Works        int       `json:"works"`
	At           time.Time `json:"at"`
	Confirmation string    `json:"confirmation"`
	// Status is the registry's own code for Outcome.
	Status  string  `json:"status"`
	Outcome Outcome `json:"outcome"`
	// Created is the time that the file gives as its own, if answers name it by that.
	Created time.Time `json:"created,omitzero" since:"2"`
	// Superseded are the times of the files that had this name before. It is a
	// pointer so that a Submission can be compared, as it could when it was released.
	Superseded *[]time.Time `json:"superseded,omitempty" since:"2"`
	// Reason is the registry's words for rejecting the file.
	Reason string `json:"reason,omitempty" since:"2"`
}

// SupersededTimes returns what Superseded points to, if anything.
func (s Submission) SupersededTimes() []time.Time {
	if s.Superseded == nil {
		return nil
	}
	return *s.Superseded
}

// Supersede notes that the file takes the name of an earlier one, and of all before that.
func (s *Submission) Supersede(earlier Submission) {
	times := slices.Clone(s.SupersededTimes())
	for _, created := range append(slices.Clip(earlier.SupersededTimes()), earlier.Created) {
		if !slices.ContainsFunc(times, created.Equal) {
			times = append(times, created)
		}
	}
	s.Superseded = &times
}

// Intent is a write request, recorded before it is sent. While one is open,
// nobody knows whether the registry acted on it.
type Intent struct {
	Action string    `json:"action"`
	At     time.Time `json:"at"`
	Run    Run       `json:"run"`
	// Records are the works concerned, as they will be recorded on success.
	Records    []Record    `json:"records,omitempty"`
	Links      []Link      `json:"links,omitempty"`
	Decisions  []Decision  `json:"decisions,omitempty"`
	Submission *Submission `json:"submission,omitempty"`
}

// Run identifies the command that changed state.
type Run struct {
	Commit string `json:"commit,omitempty"`
	Author string `json:"author,omitempty"`
	// Dirty means that the catalogue had changes that Commit does not hold.
	Dirty bool `json:"dirty,omitempty"`
}

// Event is a line of the audit trail: what was done, and the registry's answer.
type Event struct {
	At      time.Time `json:"at"`
	Run     Run       `json:"run,omitzero"`
	Action  string    `json:"action"`
	Address string    `json:"address,omitempty"`
	// Codes are the codes of the works concerned.
	Codes  []string `json:"codes,omitempty"`
	Failed bool     `json:"failed,omitempty"`
	Answer string   `json:"answer"`
	// Endpoint is the host that a variable put in place of the registry's own.
	Endpoint string `json:"endpoint,omitempty" since:"2"`
	// Simulated means that the answer came from Cantus's simulator.
	Simulated bool `json:"simulated,omitempty" since:"2"`
}

// Entry is one change to a ledger. It takes effect whole or not at all.
type Entry struct {
	// Intent becomes the ledger's open intent.
	Intent *Intent `json:"intent,omitempty"`
	// Settles closes the open intent, before Intent is taken.
	Settles bool `json:"settles,omitempty"`

	Records     []Record      `json:"records,omitempty"`
	DropRecords []string      `json:"drop_records,omitempty"`
	Links       []Link        `json:"links,omitempty"`
	DropLinks   []schema.ISWC `json:"drop_links,omitempty"`
	Decisions   []Decision    `json:"decisions,omitempty"`
	Submissions []Submission  `json:"submissions,omitempty"`

	Refusals     []Refusal `json:"refusals,omitempty" since:"2"`
	DropRefusals []string  `json:"drop_refusals,omitempty" since:"2"`
	Steps        []Step    `json:"steps,omitempty" since:"2"`
	DropSteps    []string  `json:"drop_steps,omitempty" since:"2"`

	// Cursor, if not nil, is the last work code that a drift check has read.
	Cursor *string `json:"cursor,omitempty"`

	// Provenance, if not nil, replaces the ledger's.
	Provenance *Provenance `json:"provenance,omitempty" since:"2"`

	Unconfirmed     []Unconfirmed `json:"unconfirmed,omitempty" since:"2"`
	DropUnconfirmed []string      `json:"drop_unconfirmed,omitempty" since:"2"`

	Events []Event `json:"events,omitempty"`
}
