// Package report writes a catalogue and its standing as one web page, for people
// who do not use a terminal.
//
// The overview is written as HTML, so that it can be read where scripts do not
// run. The works go into the page as JSON, from which its script draws only the
// view that is open. That is what keeps a large catalogue quick.
package report

import (
	"time"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Report is everything that a page is made from. Whatever is here may be in the
// page's bytes, so what a reader must not see has to be left out of it.
type Report struct {
	// Title is the page's heading, or empty for the usual one.
	Title string
	Made  time.Time
	// Commit is empty for a catalogue that git does not have.
	Commit      string
	Uncommitted bool
	// Shallow means that the clone lacks its older commits.
	Shallow bool
	// HistoryHasErrors means that a commit could not be read, so that its changes are dated later.
	HistoryHasErrors bool

	Standings *planner.Standings
	// Parties must include every party of the works.
	Parties []*schema.Party
	// Recipient is the party that the page is for, or nil.
	Recipient *schema.Party
	// History has the events of each work by its code, newest first.
	History map[string][]*Event
	// Warnings are reasons to doubt the standings.
	Warnings []string
}

// Event is something that happened to a work. It has either a Change or an Answer.
type Event struct {
	At time.Time
	// Action is the audit trail's word for it.
	Action string
	// Text is the change's note, or the registry's answer.
	Text string
	// FormerCode is set if the answer is about a code that the work no longer has.
	FormerCode string
	Change     *Change
	Answer     *Answer
}

// Change is what a commit did to a work.
type Change struct {
	Commit, Author, Subject string
	Differences             []schema.Difference
}

// Answer is where an event took place, and how it ended.
type Answer struct {
	Scope             state.Scope
	Simulated, Failed bool
	// Forgotten means that the work left state, and that nothing was withdrawn.
	Forgotten bool
}
