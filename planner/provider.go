package planner

import (
	"context"
	"math"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Provider is a registry as one account sees it. Every provider is also a
// [Database] or an [Inbox].
//
// Methods that take a context make requests, and fail with a [*RequestError]
// where they know what became of the request. The others are offline, and
// safe for concurrent use.
type Provider interface {
	Registry() Registry
	// Check returns what the registry would refuse in a work.
	Check(*schema.Work) []schema.Problem
	// View returns a new Work with only what the registry is sent, in the form
	// in which it is sent. ISWCs and references stay as they are declared.
	View(*schema.Work) *schema.Work
	// Ready reports what is missing to make requests, such as credentials.
	Ready() error
	// Probe proves with read-only requests that the credentials work.
	Probe(context.Context) error
}

// Registry describes a provider.
type Registry struct {
	Scope state.Scope `json:"scope"`
	// Title is the registry's name for readers.
	Title string `json:"title"`
	Realm Realm  `json:"realm"`
	// Files is set by the planner for an [Inbox], whose requests are uploads.
	Files bool `json:"files,omitempty"`
	// BatchSize is the most works in one request.
	BatchSize int `json:"batch_size"`
	// RequestsPerMinute is zero where there is no limit.
	RequestsPerMinute int `json:"requests_per_minute,omitempty"`
	// Endpoint is nil unless the environment overrides the registry's host.
	Endpoint *Endpoint `json:"endpoint,omitempty"`
}

// Duration estimates how long the rate limit makes so many requests take.
func (r Registry) Duration(requests int) time.Duration {
	if r.RequestsPerMinute == 0 || requests <= r.RequestsPerMinute {
		return 0
	}
	return time.Duration(requests) * time.Minute / time.Duration(r.RequestsPerMinute)
}

// Realm is how real an environment is. An assigned ISWC never flows to a realm
// more real than the one that assigned it.
type Realm int

// The realms, from least to most real.
const (
	Simulated Realm = iota
	Test
	Production
)

// Database is a registry that can be searched and that assigns ISWCs. Sending
// it the same view twice must do no harm.
type Database interface {
	Provider

	// Compare returns how what the registry holds differs from ours, leaving
	// out ISWCs and whatever the registry does to data by itself.
	Compare(ours, theirs *schema.Work) []schema.Difference
	// Digest is the same for two views that the registry would store alike.
	Digest(view *schema.Work) string
	// MatchKey is the same for two works that the registry would take as one.
	MatchKey(*schema.Work) string

	// Search returns our live submissions with these codes, in one request, and
	// leaves out the codes that are not registered.
	Search(ctx context.Context, codes []string) ([]Remote, error)
	// Holds asks outright whether one code is registered. The planner does not
	// take a work to be withdrawn merely because a batch leaves it out.
	Holds(ctx context.Context, code string) (bool, error)
	// Lookup says how ISWCs stand, in one request, and leaves out unknown ones.
	Lookup(ctx context.Context, iswcs []schema.ISWC) ([]Standing, error)
	// Tasks returns one page of workflow tasks, and whether there may be more.
	Tasks(ctx context.Context, query TaskQuery) (tasks []Task, more bool, err error)

	// Submit sends views to [Create] or [Update], in one request, and returns
	// a result for each, in order.
	Submit(ctx context.Context, action Action, views []*schema.Work) ([]Result, error)
	// Decide answers tasks in one request, and returns a result for each.
	Decide(ctx context.Context, verdicts []Verdict) ([]Result, error)
	// Delete, Merge and Demerge make one request, and fail with a [*Rejection]
	// if the registry declines that one change.
	Delete(ctx context.Context, code string, iswc schema.ISWC, reason string) error
	Merge(ctx context.Context, preferred schema.ISWC, duplicates []schema.ISWC) error
	Demerge(ctx context.Context, preferred schema.ISWC, code string) error
}

// Remote is our submission as a registry holds it.
type Remote struct {
	// Work has our code, and the ISWC under which the submission is held.
	Work *schema.Work
	// Parent is the ISWC into which that one was merged, if it was. Overall is
	// the end of that chain of merges, if the registry says.
	Parent, Overall schema.ISWC
	// Archived is an ISWC that the work had before the registry gave it this one.
	Archived schema.ISWC
	// Modified is when the submission last changed, or zero if the registry does
	// not say. It is on the registry's clock, and is never compared with ours.
	Modified time.Time

	// trace is what a search found instead, where there is no Work.
	trace *Trace
}

// Standing is what a registry says of an ISWC.
type Standing struct {
	ISWC   schema.ISWC
	Parent schema.ISWC
	// OurCode is the code of a live submission of ours under the ISWC, if any.
	OurCode string
}

// Result is a registry's answer to one item of a batch. The zero Result is no
// answer: the item may or may not have taken effect.
type Result struct {
	Accepted bool
	// Remote is what the registry made of an accepted work.
	Remote Remote
	// Ineligible means that the registry has attached an accepted work to an ISWC
	// over which it gives us no say.
	Ineligible bool
	// Matches are registered works that look like the one submitted.
	Matches   []Match
	Rejection *Rejection
}

// Match is a registered work that resembles one of ours.
type Match struct {
	ISWC  schema.ISWC
	Title string
	// Code is set by the planner if that work is one of ours too.
	Code string
}

// Task is a change that one society has made and another may approve.
type Task struct {
	ID   int64
	Type string
	// Status is "outstanding", or one of a decision's.
	Status string
	// Merge, Update and Demerge say what kind of change the task is about.
	Merge, Update, Demerge bool
	// Created, Expires and Listed are on the registry's clock. They are when the
	// task was raised, when it approves itself, and when it was read.
	Created, Expires, Listed time.Time
	From, To                 string
	Title                    string
	Message                  string
	// ISWCs are those concerned, and Codes our works under them.
	ISWCs []schema.ISWC
	Codes []string
}

// DaysLeft returns the days, the last of which may be a part of one, until an
// outstanding task approves itself. It is not ok if that is not known.
func (t Task) DaysLeft() (days int, ok bool) {
	if t.Status != taskOutstanding || t.Expires.IsZero() {
		return 0, false
	}
	// Listed has whole seconds only, which must not add a day to a new task.
	left := t.Expires.Sub(t.Listed).Truncate(time.Minute)
	return max(0, int(math.Ceil(left.Hours()/24))), true
}

// The statuses of a task that the planner tells apart.
const (
	taskOutstanding = "outstanding"
	taskRejected    = "rejected"
	taskCancelled   = "cancelled"
)

// TaskQuery selects workflow tasks.
type TaskQuery struct {
	// Ours selects the tasks that our changes raised, not those assigned to us.
	Ours     bool
	Statuses []string
	// Offset is how many tasks to skip.
	Offset int
}

// Verdict is a decision together with the task that it answers.
type Verdict struct {
	Task     Task
	Decision *schema.Decision
}

// Inbox is a registry that receives files of works and cannot be searched.
// Sending it a file twice registers every work in it twice.
type Inbox interface {
	Provider

	// Pack makes a file. Its name depends on nothing but the arguments and the
	// provider's settings.
	Pack(sequence int, views []*schema.Work) (File, error)
	// Upload sends a file, once.
	Upload(ctx context.Context, file File) (Receipt, error)
	// Receipts lists the files that the registry has received. One that has a
	// Sequence and is not in state stops an apply.
	Receipts(ctx context.Context) ([]Receipt, error)
	// Receipt asks after one file, and returns nil if the registry has none.
	Receipt(ctx context.Context, confirmation string) (*Receipt, error)
	// Explain says what a Receipt's Status means, and what to do.
	Explain(status string) string
}

// File is a file of works.
type File struct {
	Name    string
	Content []byte
	// Positions, if not nil, says where each of the views is in the file.
	Positions []state.Position
}

// Receipt is what a registry says of a file.
type Receipt struct {
	Name string
	// Sequence is the one that Pack was given, or zero for another's file.
	Sequence     int
	Confirmation string
	Status       string
	Outcome      state.Outcome
	// Created is the time that a [Packer]'s file gives as its own, if that can be read.
	Created time.Time
	// OtherSeries is set for a file of Cantus's that is not named as this provider
	// names its own. It is the same for all the files that are named in that way.
	OtherSeries string
}
