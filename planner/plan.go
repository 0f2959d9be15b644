package planner

import (
	"cmp"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Action is what a change does.
type Action string

// The actions.
const (
	Create Action = "create"
	Update Action = "update"
	Delete Action = "delete"
	// Adopt takes into state what a registry already has, and then sends
	// whatever difference remains.
	Adopt Action = "adopt"
	// Forget drops something from state, and sends nothing.
	Forget  Action = "forget"
	Merge   Action = "merge"
	Demerge Action = "demerge"
	Decide  Action = "decide"
	// Manual is a step that no API offers. Applying it only records it.
	Manual Action = "manual"
	// Move gives a work another code, and changes nothing else.
	Move Action = "move"
)

// Refresh says which works a plan reads from a database.
type Refresh string

// The ways to refresh.
const (
	// RefreshAuto is RefreshAll where that is cheap, and else RefreshChanged.
	RefreshAuto Refresh = "auto"
	RefreshAll  Refresh = "all"
	// RefreshChanged reads the works that the plan would touch.
	RefreshChanged Refresh = "changed"
	// RefreshNone makes no request. Applying such a plan still looks before it
	// creates, merges or decides anything.
	RefreshNone Refresh = "none"

	// refreshNew reads only what has no record, or is recorded as drifted.
	refreshNew Refresh = "new"
)

// cheapRefresh is the most requests that RefreshAuto spends on reading all.
const cheapRefresh = 5

// Options adjust a plan.
type Options struct {
	Refresh Refresh `json:"refresh"`
	// Targets, if any, limit the plan to these addresses and what they need.
	// A target is sent again even if another society has rejected it.
	Targets []string `json:"targets,omitempty"`
	// Replace names works, by address or code, to send even if they have not changed.
	Replace []string `json:"replace,omitempty"`
}

// targets returns what the plan is limited to, which includes the works to replace.
func (o Options) targets() []string {
	if len(o.Targets) == 0 {
		return nil
	}
	return slices.Concat(o.Targets, o.Replace)
}

// Plan is what an apply will do.
type Plan struct {
	Options Options `json:"options"`
	// Catalog is the digest of the catalogue that was planned.
	Catalog   string         `json:"catalog"`
	Providers []ProviderPlan `json:"providers"`
	// Changes are in the order in which they are applied.
	Changes []*Change `json:"-"`
	// Findings are the drift that was seen, whether or not a change follows.
	Findings []Finding        `json:"findings,omitempty"`
	Warnings []schema.Problem `json:"warnings,omitempty"`
	// UnknownFiles holds, by provider, the files of Cantus's that an inbox lists and state lacks.
	UnknownFiles map[string][]string `json:"unknown_files,omitempty"`
	// Unconfirmed holds, by provider, the addresses of the works and merges whose last
	// request a search does not show yet. What it does show of those is disregarded.
	Unconfirmed map[string][]string `json:"unconfirmed,omitempty"`
	// Waiting holds, by provider, the addresses of the works that have something to send
	// once their moves allow it. A warning says what each waits for.
	Waiting map[string][]string `json:"waiting,omitempty"`
	// Standing is how the works stand before any of the changes. It is nil in a plan
	// saved by an earlier release.
	Standing []StandingSummary `json:"standing,omitempty"`

	// fresh is true of a plan that a planner has just made, and false of one
	// that was read from a file.
	fresh bool
	// savedEndpoints is true of a plan from a file whose format records endpoints.
	savedEndpoints bool
	// recovered holds, by provider, what became of requests that had no answer.
	recovered map[string][]state.Entry
}

// setList stores a provider's list in one of a plan's maps, unless the list is empty.
func setList(byProvider *map[string][]string, a *account, list []string) {
	if len(list) == 0 {
		return
	}
	if *byProvider == nil {
		*byProvider = map[string][]string{}
	}
	(*byProvider)[a.name()] = list
}

// ProviderPlan sums up one provider's part in a plan.
type ProviderPlan struct {
	Registry Registry `json:"registry"`
	// Requests is the number of write requests that the changes take.
	Requests int `json:"requests"`
	// Duration is how long the rate limit makes them take, if applied at once.
	Duration time.Duration `json:"duration,omitempty"`
	// Read and Unread count the works that were and were not compared with the
	// registry. Both are zero for a registry that cannot be searched.
	Read   int `json:"read"`
	Unread int `json:"unread"`
	// FilesUnchecked says why an inbox's files were not listed, if they were not.
	FilesUnchecked string `json:"files_unchecked,omitempty"`
	// State is the fingerprint of the ledger. Only a saved plan has it.
	State string `json:"state,omitempty"`
}

// Change is one thing to do at one registry.
type Change struct {
	Provider string `json:"provider"`
	Address  string `json:"address"`
	// Code is the code of the work concerned, if it is one of ours.
	Code   string `json:"code,omitempty"`
	Title  string `json:"title,omitempty"`
	Action Action `json:"action"`
	// Sends says whether the change takes a request.
	Sends bool `json:"sends,omitempty"`
	// Wave orders a provider's changes: each needs only those of earlier waves.
	Wave int `json:"wave"`
	// View is the work as it will be sent or recorded.
	View *schema.Work `json:"view,omitempty"`
	// Differences are read through Diff.
	Differences []schema.Difference `json:"differences,omitempty"`
	// Drift is what the registry has done that bears on the change.
	Drift *Finding `json:"drift,omitempty"`
	// ChangesAccount marks a change to a provider block that selects another
	// environment or account, and with it other state.
	ChangesAccount bool `json:"changes_account,omitempty"`
	// Gains are what parties gain and lose by the change. They are nil, as opposed
	// to empty, where they were never worked out, as in a plan of an earlier release.
	Gains []schema.Gain `json:"gains,omitzero"`
	// Dangers are those that the action and the differences do not show.
	Dangers []Danger `json:"dangers,omitempty"`
	// Note is a sentence for the reader: a reason, or what to do by hand.
	Note  string       `json:"note,omitempty"`
	Place schema.Place `json:"place,omitzero"`
	// Follows is the address of the merge that makes a manual step necessary.
	Follows string `json:"follows,omitempty"`

	// before is the work as the registry has it, until the change is assessed.
	before *schema.Work
	// needs are the keys of the changes, at the source of ISWCs, that must succeed first.
	needs []string
	// asked means that the user wants the work sent even if it has not changed.
	asked bool
	// Each of the rest is set for one kind of change: a work's, a deletion, a
	// merge's, a decision and a move.
	record  *state.Record
	reason  string
	links   []state.Link
	verdict *Verdict
	move    *move
	// step is what the change leaves for a person to do.
	step *state.Step
	// after are other changes that must succeed first: the merge that a manual step
	// follows, or the moves of the change's works.
	after []*Change
}

// Diff returns what the change alters. For a creation, that is the whole work.
func (c *Change) Diff() []schema.Difference {
	if c.Action == Create {
		return schema.Diff(nil, c.View)
	}
	return c.Differences
}

// Finding is drift: a registry no longer holds what is recorded.
type Finding struct {
	Provider string          `json:"provider"`
	Address  string          `json:"address"`
	Code     string          `json:"code,omitempty"`
	Title    string          `json:"title,omitempty"`
	Kind     state.DriftKind `json:"kind"`
	// Differences lead from what is recorded to what the registry holds.
	Differences []schema.Difference `json:"differences,omitempty"`
	Note        string              `json:"note,omitempty"`
	// Remote is the work as the registry holds it. For a merge, it has only the
	// ISWC of the duplicate.
	Remote *schema.Work `json:"-"`
}

// stage orders the changes of one provider. Taking things apart comes before
// the works that it frees, and deleting comes last, so that an ISWC is not
// left empty while a work that replaces it is still to be sent.
type stage int

const (
	stageMove stage = iota
	stageRecord
	stageDecide
	stageDemerge
	stageSubmit
	stageMerge
	stageDelete
)

func (c *Change) stage() stage {
	switch {
	case c.Action == Move:
		return stageMove
	case c.View != nil:
		return stageSubmit
	case c.Action == Demerge:
		return stageDemerge
	case c.Action == Merge || c.Action == Adopt && c.links != nil:
		return stageMerge
	case c.Action == Delete:
		return stageDelete
	case c.Action == Decide:
		return stageDecide
	}
	return stageRecord
}

// request is the action of the request that carries the change, or "".
func (c *Change) request(a *account) Action {
	switch {
	case !c.Sends:
		return ""
	case a.inbox != nil:
		return Upload
	case c.Action == Adopt:
		return Update
	case c.Action == Move && c.View != nil:
		return Create
	}
	return c.Action
}

// Upload is the request that carries all of an inbox's changes alike. It is the
// action of that request's event, and never of a change.
const Upload Action = "upload"

func (a *account) compareSteps(x, y *Change) int {
	return cmp.Or(cmp.Compare(x.stage(), y.stage()), cmp.Compare(x.Wave, y.Wave), cmp.Compare(x.request(a), y.request(a)))
}

// steps groups a provider's sorted changes into those that can go together.
func (a *account) steps(changes []*Change) (steps [][]*Change) {
	for len(changes) > 0 {
		n := slices.IndexFunc(changes, func(c *Change) bool { return a.compareSteps(changes[0], c) != 0 })
		if n < 0 {
			n = len(changes)
		}
		steps = append(steps, changes[:n])
		changes = changes[n:]
	}
	return steps
}

// requests counts the write requests that a provider's sorted changes take.
func (a *account) requests(changes []*Change) (n int) {
	for _, step := range a.steps(changes) {
		if step[0].Action == Move {
			n += a.requestsOfMoves(step)
			continue
		}
		switch step[0].request(a) {
		case "":
		case Delete, Merge, Demerge:
			n += len(step)
		default:
			n += a.requestsFor(len(step))
		}
	}
	return n
}

// The keys by which one change needs another.
func workKey(code string) string       { return "work " + code }
func demergeKey(ref schema.Ref) string { return "demerge " + cmp.Or(ref.Code, string(ref.ISWC)) }

func (c *Change) key() string {
	switch {
	case c.Action == Move && c.View != nil:
		return moveKey(c.Code)
	case c.View != nil:
		return workKey(c.Code)
	case c.Action == Demerge:
		return demergeKey(c.links[0].Duplicate)
	}
	return ""
}
