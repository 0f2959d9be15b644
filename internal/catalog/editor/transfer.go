package editor

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// Transfer moves a publisher's share, or only the control of it, to another party.
type Transfer struct {
	// To may be nil if only control moves.
	From, To *schema.Party
	// Ours says whether we control what has moved.
	Ours bool
	// ControlOnly leaves every share with its owner.
	ControlOnly bool
	// Percent is how much of From's share moves.
	Percent schema.Share
	// Acquired keeps the original publisher in the chain of title.
	Acquired bool
	// Writers are those whom the publisher publishes. A catalogue says so only of a
	// controlled one, so they are needed where we gain control.
	Writers []*schema.Party
	// Agreements is what becomes of From's agreement numbers, sub-publishers, deal and
	// collection. It is empty if the user has not said.
	Agreements Agreements
	// Departure is for the providers that take no work in which nobody is controlled.
	Departure Departure
}

// Agreements is whether a publisher's agreements pass to the receiver.
type Agreements string

// The choices.
const (
	KeepAgreements Agreements = "keep"
	DropAgreements Agreements = "drop"
)

// transferring is a transfer being worked out.
type transferring struct {
	Target
	Transfer
	edit    *Edit
	leaving *departures
	// users counts the works that take each split, and labels has the splits' labels.
	users  map[*schema.Split]int
	labels hcledit.Taken
	splits map[string]*schema.Split
	// changing has the splits that a selected work takes.
	changing map[*schema.Split][]*schema.Work
	// These have the codes of the works of which there is something to say.
	untouched, stated, dropped, uncontrolled []string
	// refusing has the providers that an uncontrolled work leaves, and told those that the next plan sends one.
	refusing, told map[string]bool
	copied         []string
	// regained has those of the changed works in which nobody was controlled, and somebody is.
	changed, regained []*schema.Work
	problems          planner.Problems
}

// TransferIn makes a transfer in each of the works that has the publisher.
func TransferIn(t Target, works []*schema.Work, transfer Transfer) (*Edit, error) {
	x := &transferring{
		Target: t, Transfer: transfer, edit: newEdit("work"), leaving: t.departures(transfer.Departure),
		users: map[*schema.Split]int{}, labels: hcledit.Taken{}, splits: map[string]*schema.Split{}, changing: map[*schema.Split][]*schema.Work{},
		refusing: map[string]bool{}, told: map[string]bool{},
	}
	for _, split := range t.Catalog.Splits {
		x.labels.Add(split.Label)
		x.splits[split.Label] = split
	}
	for _, w := range t.Catalog.Works {
		x.users[w.Split]++
	}
	for _, w := range works {
		switch {
		case publisherIndex(w, x.From) < 0:
			x.untouched = append(x.untouched, w.Code)
		case w.Split == nil:
			x.transferIn([]*schema.Work{w})
		default:
			x.changing[w.Split] = append(x.changing[w.Split], w)
		}
	}
	if len(x.untouched) == len(works) {
		return nil, x.notAPublisher(works)
	}
	for _, split := range t.Catalog.Splits {
		if takers := x.changing[split]; takers != nil {
			x.transferIn(takers)
		}
	}
	if x.problems != nil {
		return nil, x.problems
	}
	x.explain()
	return x.edit, x.leaving.requireChoice("which takes no work in which you control nobody", withdrawOnSale)
}

func (x *transferring) notAPublisher(works []*schema.Work) error {
	err := fmt.Errorf("%s has no publisher block in any selected work", x.From.Address())
	if slices.ContainsFunc(works, func(w *schema.Work) bool { return slices.Contains(w.Parties(), x.From) }) {
		return fmt.Errorf("%w; a writer's, sub-publisher's or deal's part is changed by hand", err)
	}
	return err
}

// transferIn changes one work's own shares, or those of some works that take one split.
func (x *transferring) transferIn(works []*schema.Work) {
	first := works[0]
	result, err := x.apply(first)
	if err != nil {
		at := first.At(fmt.Sprintf("publisher[%d].party", publisherIndex(first, x.From)))
		x.problems = append(x.problems, at.Errorf("Share cannot be transferred as asked", "%s", err))
		return
	}
	if hcledit.SameShares(first, result.Work) {
		return
	}
	var split *schema.Split
	if first.Split != nil {
		split = x.changeSplit(first.Split, result.Work, len(works))
	}
	for _, current := range works {
		wanted := *current
		wanted.Split = split
		wanted.Writers = result.Writers
		wanted.Publishers = result.Publishers
		if result.statedRights {
			x.stated = append(x.stated, current.Code)
		}
		if result.droppedAgreements {
			x.dropped = append(x.dropped, current.Code)
		}
		if controlsAnybody(current) && !controlsAnybody(result.Work) {
			x.letGo(current, &wanted)
		}
		if !controlsAnybody(current) && controlsAnybody(result.Work) {
			x.regained = append(x.regained, current)
		}
		written := wanted
		if split != nil && split == current.Split {
			// The shares change in the split's block, and not in the work's.
			written.Writers = current.Writers
			written.Publishers = current.Publishers
		}
		x.edit.updateWork(current, &written, x.successions()...)
		x.changed = append(x.changed, &wanted)
	}
}

func (x *transferring) successions() []hcledit.Succession {
	if x.ControlOnly {
		return nil
	}
	return []hcledit.Succession{{From: x.From, To: x.To}}
}

// changeSplit returns the split that so many selected works are to take. It is the one
// that they have unless other works take that too.
func (x *transferring) changeSplit(current *schema.Split, shares *schema.Work, selected int) *schema.Split {
	wanted := &schema.Split{Label: current.Label, Writers: shares.Writers, Publishers: shares.Publishers}
	taken := current
	if selected < x.users[current] {
		name := current.Label + "_" + cmp.Or(x.To, x.From).Label
		// An earlier part of the same sale may have made the copy.
		if earlier := x.splits[hcledit.Label(name, hcledit.Taken{})]; earlier != nil && x.changing[earlier] == nil &&
			hcledit.SameShares(shares, &schema.Work{Writers: earlier.Writers, Publishers: earlier.Publishers}) {
			return earlier
		}
		wanted.Label = hcledit.Label(name, x.labels)
		x.copied = append(x.copied, "split."+wanted.Label)
		taken = wanted
	}
	x.edit.in(current.Place.File, func(f *hcledit.File) error { return f.UpdateSplit(current, wanted, x.successions()...) })
	return taken
}

// letGo takes a work in which nobody is controlled out of the providers that refuse such works.
func (x *transferring) letGo(current, wanted *schema.Work) {
	x.uncontrolled = append(x.uncontrolled, current.Code)
	// The receiver is left out of this, so that no fault in its block costs the work a provider.
	released := copyShares(current)
	release(released, publisherIndex(released, x.From))
	remaining := []string{}
	refused := false
	for _, p := range x.Providers {
		switch name := nameOf(p); {
		case !current.RegistersWith(name):
		case !isDatabase(p) && hasNewError(p.Check(current), p.Check(released)):
			x.refusing[name] = true
			refused = true
		default:
			x.told[name] = x.told[name] || x.sendsNext(p, wanted)
			remaining = append(remaining, name)
		}
	}
	if refused {
		wanted.RegisterWith = remaining
		x.leaving.leave(x.edit, current, wanted)
	}
}

func hasNewError(before, after []schema.Problem) bool {
	return slices.ContainsFunc(after, func(p schema.Problem) bool {
		return !p.Warning && !slices.ContainsFunc(before, func(earlier schema.Problem) bool { return earlier.Summary == p.Summary })
	})
}

func controlsAnybody(w *schema.Work) bool {
	return slices.ContainsFunc(w.Claims().All(), func(c *schema.Claim) bool { return c.Controlled })
}

func (x *transferring) explain() {
	e := x.edit
	e.Changed = len(x.changed)
	x.noteDelays(e, x.changed)
	e.noteOf(x.untouched, "Nothing changes in %s, where %s is no publisher.", x.From.Address())
	if x.copied != nil {
		e.notef("Works that are not selected keep their split. The selected ones take a changed copy: %s.", lists.Abridge(x.copied))
	}
	e.noteOf(x.stated, "The mechanical or sync shares are written out in %s, since the usual rule would give them to somebody else.")
	e.noteOf(x.dropped, "What was declared under the former agreements is dropped in %s: numbers, sub-publishers, deals and collection.")
	if x.ControlOnly && !x.Ours && x.To != nil {
		e.notef("%s is not written into the works, since you do not declare the chain of a publisher that you do not control.", x.To)
	}
	x.noteLeftOut(e, x.regained)
	if x.uncontrolled == nil {
		return
	}
	e.noteOf(x.uncontrolled, "You control nobody in %s after this.")
	if told := x.providersWhere(func(p planner.Provider) bool { return x.told[nameOf(p)] }); told != nil {
		e.notef("%s: the next plan sends what has changed, with no claim of yours, and withdraws nothing.", titlesOf(told))
	}
	if refusing := x.providersWhere(func(p planner.Provider) bool { return x.refusing[nameOf(p)] }); refusing != nil {
		e.notef("%s: such a work cannot be sent, so register_with leaves it out, and the new owner must register its claim.", titlesOf(refusing))
	}
	x.leaving.explain(e)
	if x.Departure.Forget {
		for _, p := range x.Providers {
			e.noteOf(x.leaving.sent[nameOf(p)], "Warning: %[2]s is not told, so your claim to %[1]s stays in force there. To have a step that says to tell it, undo this and use --withdraw.", p.Registry().Title)
		}
	}
	e.notef("Once that is applied and accepted, `cantus edit remove --forget` takes those works out of the catalogue.")
}
