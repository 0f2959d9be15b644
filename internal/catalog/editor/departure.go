package editor

import (
	"fmt"
	"slices"

	"cantus/internal/catalog/hcledit"
	"cantus/planner"
	"cantus/schema"
)

// Departure is what the user has chosen for works that leave a registry: to forget
// them, or to withdraw them for a reason. The zero value is no choice.
type Departure struct {
	Forget bool
	Reason string
}

func (d Departure) chosen() bool { return d != Departure{} }

// advice says what each choice is for. Its sentences follow those that say what the choice does.
type advice struct{ forget, withdraw string }

var (
	// forgetAfterSale is for works that leave as the registries have them.
	forgetAfterSale = advice{forget: " That is right once the registries have accepted a sale."}
	// withdrawOnSale is for a registry that cannot be sent the sale, and so still has the seller's claim.
	withdrawOnSale = advice{
		forget:   " Your claim stays in force, so choose this only if the society is told in another way.",
		withdraw: " Choose this for a sale or the end of a deal: the step stays open until you have told the society that your claim has ended. Nothing is deleted anywhere else.",
	}
)

// choices is how an error asks for a [Departure] from some providers.
func choices(providers []planner.Provider, a advice) string {
	withdrawal := "Open a manual step, to ask each society to withdraw them."
	if at := slices.IndexFunc(providers, isDatabase); at >= 0 {
		withdrawal = fmt.Sprintf("Delete them at the %s, and open a manual step for each society. This is only for works that should never have been registered.",
			providers[at].Registry().Title)
	}
	return "\n--forget: Stop managing them there, and send nothing. The registrations stand as they are." + a.forget + "\n--withdraw REASON: " + withdrawal + a.withdraw
}

// departures collects the works that leave registries, to say what follows from that.
type departures struct {
	Target
	Departure
	// sent has, for each provider, the codes of the leaving works that state has there.
	sent map[string][]string
	// unrecorded has those that are marked already_registered, and that state lacks.
	unrecorded map[string][]string
}

func (t Target) departures(choice Departure) *departures {
	return &departures{t, choice, map[string][]string{}, map[string][]string{}}
}

// removal returns the block by which a work leaves some providers, or nil if it
// needs none. w is nil for a work that is no longer declared.
func (d *departures) removal(code string, w *schema.Work, left []planner.Provider) *schema.Removal {
	needed := false
	for _, p := range left {
		switch name := nameOf(p); {
		case d.hasWork(p, code):
			d.sent[name] = append(d.sent[name], code)
			needed = true
		case w != nil && slices.Contains(w.AlreadyRegistered, name):
			d.unrecorded[name] = append(d.unrecorded[name], code)
		case d.Reason != "" && isDatabase(p):
			// The database may have the work from before Cantus, and a plan looks for it there.
			needed = true
		}
	}
	if !needed {
		return nil
	}
	r := &schema.Removal{Code: code, Forget: d.Forget, Reason: d.Reason}
	if len(left) < len(d.Providers) {
		r.From = namesOf(left)
	}
	return r
}

// formerRemovals returns the blocks for a work's old codes, where some providers still have those.
func (d *departures) formerRemovals(code string, left []planner.Provider) (blocks [][]byte) {
	for _, former := range d.Catalog.FormerCodes(code) {
		holders := slices.DeleteFunc(namesOf(left), func(name string) bool { return !d.Sent(name, former) })
		if len(holders) > 0 {
			blocks = append(blocks, hcledit.Removal(&schema.Removal{Code: former, Forget: d.Forget, Reason: d.Reason, From: holders}))
		}
	}
	return blocks
}

// leave completes a work whose register_with may have lost providers.
func (d *departures) leave(e *Edit, current, wanted *schema.Work) {
	left := d.providersWhere(func(p planner.Provider) bool {
		return current.RegistersWith(nameOf(p)) && !wanted.RegistersWith(nameOf(p))
	})
	if len(left) == 0 {
		return
	}
	names := namesOf(left)
	isLeft := func(name string) bool { return slices.Contains(names, name) }
	wanted.AlreadyRegistered = slices.DeleteFunc(slices.Clone(wanted.AlreadyRegistered), isLeft)
	wanted.HoldUntilValid = slices.DeleteFunc(slices.Clone(wanted.HoldUntilValid), isLeft)
	if r := d.removal(current.Code, current, left); r != nil {
		// The work stays, so the block must not reach a provider that it is given later.
		r.From = names
		e.appendText(current.Place.File, hcledit.Removal(r))
	}
	for _, block := range d.formerRemovals(current.Code, left) {
		e.appendText(current.Place.File, block)
	}
}

// requireChoice fails if a work leaves a registry that has it, and the user has not said how.
func (d *departures) requireChoice(why string, a advice) error {
	holders := d.providersWhere(func(p planner.Provider) bool { return d.sent[nameOf(p)] != nil })
	if d.chosen() || holders == nil {
		return nil
	}
	var codes []string
	for _, p := range holders {
		codes = append(codes, d.sent[nameOf(p)]...)
	}
	slices.Sort(codes)
	return fmt.Errorf("%s would leave %s, %s. Nothing is withdrawn by omission, so choose:%s", countWorks(slices.Compact(codes)), titlesOf(holders), why, choices(holders, a))
}

// explain says what the next plan does at each provider.
func (d *departures) explain(e *Edit) {
	for _, p := range d.Providers {
		codes := d.sent[nameOf(p)]
		title := p.Registry().Title
		switch {
		case d.Forget:
			e.noteOf(codes, "%[2]s: the next plan forgets %[1]s, and sends nothing. The registrations stand.", title)
			d.warnOfUnsettled(e, p, codes)
		case isDatabase(p):
			e.noteOf(codes, "%[2]s: the next plan DELETES %[1]s.", title)
		default:
			e.noteOf(codes, "%[2]s: the next plan opens a manual step for %[1]s, since only its staff can withdraw a work.", title)
		}
		if d.Reason != "" {
			e.noteOf(d.unrecorded[nameOf(p)], "%[2]s: ask it yourself to withdraw %[1]s. State lacks what is marked already_registered until an apply, so no step is opened.", title)
		}
	}
}
