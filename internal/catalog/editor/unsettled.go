package editor

import (
	"slices"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// unsettled says, for each standing in which a registry is not known to hold a work as it is
// declared, what is lost by forgetting it there. The first verb takes the works, and the second the registry.
var unsettled = []struct {
	statuses []planner.StandingStatus
	warning  string
}{
	{
		[]planner.StandingStatus{planner.StandingPending},
		"A change to %s is not applied at %s, and now never will be. If it should be, as after a sale, undo this and apply first.",
	},
	{
		[]planner.StandingStatus{planner.StandingHeld},
		"%[2]s has an earlier revision of %[1]s, and will never get the one that is held. If it should, as after a sale, undo this, mend the fault and apply first.",
	},
	{
		[]planner.StandingStatus{planner.StandingManual},
		"A manual step for %s is open at %s, and any change that waits for it will never be sent. Undo this, do the step that `cantus status` lists, and apply first.",
	},
	{
		[]planner.StandingStatus{planner.StandingRejected, planner.StandingConflict},
		"%[2]s has rejected or disputed %[1]s, so what it had before may stand, with your claim. Undo this, and have a correction accepted first.",
	},
	{
		[]planner.StandingStatus{planner.StandingDrifted},
		"%[2]s does not hold %[1]s as declared, and Cantus will never put that right. Undo this, and see `cantus drift` first.",
	},
	{
		[]planner.StandingStatus{planner.StandingSent},
		"%[2]s has not accepted the last revision of %[1]s yet, and Cantus will not show a rejection. After a sale, undo this and wait for the acknowledgement.",
	},
}

// warnOfUnsettled is the one check of works that a provider is to forget, whichever edit does that.
func (t Target) warnOfUnsettled(e *Edit, p planner.Provider, forgotten []string) {
	for _, kind := range unsettled {
		codes := slices.DeleteFunc(slices.Clone(forgotten), func(code string) bool {
			// The standing of a work that has left already is about its leaving, and not about a revision.
			w := t.Catalog.Work(code)
			return w == nil || !w.RegistersWith(nameOf(p)) || !slices.Contains(kind.statuses, t.Standing(nameOf(p), code).Status)
		})
		e.noteOf(codes, "Warning: "+kind.warning, p.Registry().Title)
	}
}

// delays are the reasons for which the next plan does not send a provider a changed work.
// In a note, the first verb takes the works, the second the registry and the third the provider's name.
var delays = []struct {
	applies func(Target, planner.Provider, *schema.Work) bool
	note    string
}{
	{Target.isUnrecorded, "%[2]s would not be sent this change to %[1]s, since already_registered is not applied there yet. Apply before this edit, or apply it with --replace."},
	{Target.awaitsNewCode, "%[2]s: the change to %[1]s waits until its staff have changed the code, and you have run `cantus done %[3]s/recode/CODE`."},
	{Target.staysHeld, "%[2]s: the change to %[1]s is held, until the fault that `cantus list --status held --provider %[3]s` shows is mended."},
}

// isUnrecorded is true of a work that a society has from before Cantus, and that state
// lacks. An apply takes such a work as it is declared, and so would hide the change.
func (t Target) isUnrecorded(p planner.Provider, w *schema.Work) bool {
	return slices.Contains(w.AlreadyRegistered, nameOf(p)) && !t.hasWork(p, w.Code)
}

// awaitsNewCode is true if the step to change a work's code is open, or the next apply opens it.
func (t Target) awaitsNewCode(p planner.Provider, w *schema.Work) bool {
	hasOldCode := slices.ContainsFunc(t.Catalog.FormerCodes(w.Code), func(code string) bool { return t.Sent(nameOf(p), code) })
	return hasOldCode && !isDatabase(p) || t.HasStep(nameOf(p), state.RecodeStep, w.Code)
}

func (t Target) staysHeld(p planner.Provider, w *schema.Work) bool {
	return planner.BrokenRules(p, w) != ""
}

// sendsNext reports whether nothing keeps the next plan from sending a provider a changed work.
func (t Target) sendsNext(p planner.Provider, w *schema.Work) bool {
	for _, delay := range delays {
		if delay.applies(t, p, w) {
			return false
		}
	}
	return w.RegistersWith(nameOf(p))
}

// noteDelays names the changed works that the next plan does not send, although they are meant for a provider.
func (t Target) noteDelays(e *Edit, changed []*schema.Work) {
	for _, p := range t.Providers {
		for _, delay := range delays {
			var codes []string
			for _, w := range changed {
				if w.RegistersWith(nameOf(p)) && delay.applies(t, p, w) {
					codes = append(codes, w.Code)
				}
			}
			e.noteOf(codes, delay.note, p.Registry().Title, nameOf(p))
		}
	}
}
