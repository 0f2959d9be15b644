package planner

import (
	"context"
	"time"

	"cantus/state"
)

// Drop is an inbox that collects its files from a folder, and leaves its replies in
// another. It keeps no list of what it has collected, so a file that is not in the
// folder may have arrived or not.
//
// The planner calls Deliver in place of Upload, and Survey in place of Receipts and Receipt.
type Drop interface {
	Packer
	// Deliver puts the whole of a file where the registry does not look, calls staged
	// and, if that succeeds, moves the file into the folder in one step.
	Deliver(ctx context.Context, file File, created time.Time, staged func() error) error
	// Survey looks at both folders, and changes nothing. It leaves out the replies
	// whose digests are in skip.
	Survey(ctx context.Context, skip map[string]bool) (*Survey, error)
	// Patience is how long a file's first reply is worth waiting for. It is zero if
	// replies cannot be fetched.
	Patience() time.Duration
}

// UnreachableError is a failure to list an inbox's files, for a cause that would stop
// an upload too.
type UnreachableError struct{ Err error }

func (e *UnreachableError) Error() string { return e.Err.Error() }
func (e *UnreachableError) Unwrap() error { return e.Err }

// Survey is what a [Drop]'s folders hold.
type Survey struct {
	// Waiting are this account's files that have yet to be collected. Staged are
	// those that were never moved into the folder.
	Waiting, Staged []Receipt
	Replies         []Reply
}

// Reply is a file of answers.
type Reply struct {
	Name string
	// Digest is the same for two files with the same content.
	Digest string
	Works  []Acknowledgement
	// Wholes are the verdicts on a whole file or, where their Position has a group, on
	// that group.
	Wholes []Acknowledgement
	// Unread describes each part that could not be understood.
	Unread []string
}

// The statuses of a [Drop]'s files, which its Explain method is asked about.
const (
	// FileDelivered is a file that was put in the folder, and has had no reply.
	FileDelivered = "delivered"
	FileAnswered  = "answered"
	// FileRejected is a file that was rejected whole.
	FileRejected = "rejected"
	// FileUndelivered is a file that, by a person's word, never arrived.
	FileUndelivered = "undelivered"
)

// survey looks at a drop's folders, without the replies that state has recorded.
func (a *account) survey(ctx context.Context, drop Drop) (*Survey, error) {
	if err := a.Ready(); err != nil {
		return nil, &UnreachableError{err}
	}
	return drop.Survey(ctx, setOf(a.ledger.Provenance().RecordedReplies))
}

// answers yields all that a reply says, about works and about files.
func (r *Reply) answers(yield func(*Acknowledgement) bool) {
	for _, list := range [][]Acknowledgement{r.Works, r.Wholes} {
		for i := range list {
			if !yield(&list[i]) {
				return
			}
		}
	}
}

// fileTimes finds files by the times that they give as their own. A name can have
// several, of which only the last is that of the file that state describes.
type fileTimes map[int64]state.Submission

func timesOf(a *account) fileTimes {
	times := fileTimes{}
	for _, file := range a.ledger.Submissions() {
		times.add(file)
	}
	return times
}

func (times fileTimes) add(file state.Submission) {
	if !file.Created.IsZero() {
		times[file.Created.Unix()] = file
	}
	for _, created := range file.SupersededTimes() {
		times[created.Unix()] = file
	}
}

func (times fileTimes) has(created time.Time) bool {
	_, found := times[created.Unix()]
	return found
}

// timeName is what a file is called if only its time is known.
func timeName(created time.Time) string { return "file-of-" + created.UTC().Format("20060102-150405") }
