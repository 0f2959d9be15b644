package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/internal/codes"
	"cantus/internal/generic/lists"
	"cantus/schema"
	"cantus/state"
)

// checkNewCodes marks each new work that is the same song as one which is removed.
func checkNewCodes(revisions []Revision) {
	removed := map[string][]Revision{}
	for _, r := range revisions {
		if r.Before != nil && r.After == nil {
			key := r.Before.TitleKey()
			removed[key] = append(removed[key], r)
		}
	}
	if len(removed) == 0 {
		return
	}
	for _, r := range revisions {
		if r.Change.Action != Create || r.After == nil {
			continue
		}
		alike := removed[r.After.TitleKey()]
		if i := slices.IndexFunc(alike, func(old Revision) bool { return schema.SameSong(old.Before, r.After) }); i >= 0 {
			r.Change.Dangers = append(r.Change.Dangers, Danger{Kind: NewCode, Former: alike[i].Change.Code})
		}
	}
}

// markUnfinished marks the works that are forgotten before the registry has taken
// what was meant for it. Once state has dropped them, no command would say so again.
func (d *draft) markUnfinished(a *account, forgotten []*Change) {
	if len(forgotten) == 0 {
		return
	}
	steps := map[string][]state.Step{}
	demerged := d.demergedCodes()
	for _, step := range d.untakenSteps(a) {
		// A merge that this plan takes apart needs no step.
		if step.Kind != state.DuplicateStep || !demerged[step.Subject] {
			steps[step.Subject] = append(steps[step.Subject], step)
		}
	}
	refusals := map[string]state.Refusal{}
	for _, refusal := range a.ledger.Refusals() {
		if !a.superseded(refusal) {
			refusals[refusal.Code] = refusal
		}
	}
	for _, c := range forgotten {
		var evidence []string
		for _, step := range steps[c.Code] {
			evidence = append(evidence, fmt.Sprintf("The open step %s is dropped: %s.", a.manualStep(step).Name, droppedSteps[step.Kind]))
		}
		failure, holding := a.lastFailure(c.record, refusals[c.Code])
		if failure != "" {
			evidence = append(evidence, failure)
		}
		if evidence != nil {
			c.Dangers = append(c.Dangers, Danger{Kind: Unfinished, Note: strings.Join(append(evidence, holding), " ")})
		}
	}
}

// droppedSteps say what is left at a registry where a step is never taken. A withdrawal
// and a demerge are not here, because their steps outlast the work's record.
var droppedSteps = map[state.StepKind]string{
	state.RecodeStep:    "the registry may know the work only by an old code, and no change that waits for the step is ever sent",
	state.DuplicateStep: "the registry has not been told that the work is a duplicate",
	state.SeparateStep:  "the registry still has the work merged with another",
}

func (d *draft) demergedCodes() map[string]bool {
	demerged := map[string]bool{}
	for _, c := range d.result.Changes {
		if c.Action == Demerge {
			demerged[c.Code] = true
		}
	}
	return demerged
}

// lastFailure returns a sentence on why a registry did not take the last thing that it
// was sent for a work, or "" if nothing says so, and a sentence on what it holds.
func (a *account) lastFailure(record *state.Record, refusal state.Refusal) (failure, holding string) {
	switch drift := record.Drift; {
	case refusal.Code != "" && refusal.Digest == "":
		return "Its withdrawal was refused" + rejectionDetails(refusal.Error, refusal.Message), a.holdsRecorded(record)
	case refusal.Code != "":
		return "Its last revision was rejected" + rejectionDetails(refusal.Error, refusal.Message), a.holdsRecorded(record)
	case drift != nil && drift.Kind == state.FileFailed:
		return "The file with its last revision failed.", a.holdsEarlier(record)
	case drift != nil && drift.Kind == state.Rejected:
		return driftRules[drift.Kind].reason, a.holdsEarlier(record)
	case a.inbox == nil:
		return "", a.holdsRecorded(record)
	}
	answers := a.answers(record.Code)
	ack, weight := answers.weightiest(weightRefused + 1)
	if weight != weightRefused {
		return "", a.holdsRecorded(record)
	}
	details := rejectionDetails(ack.Status, cmp.Or(strings.Join(ack.Messages, "; "), "no reason is given"))
	switch {
	case verdictOf(ack) == codes.Conflict:
		return "It is in conflict" + details, a.registry.Title + " is left with that conflict."
	case ack.Revision == state.UnknownRevision:
		return "One of its revisions was rejected" + details, "If that was the last, " + a.holdsEarlier(record)
	}
	return "Its last revision was rejected" + details, a.holdsEarlier(record)
}

// rejectionDetails ends a sentence with a registry's own code and words.
func rejectionDetails(code, message string) string {
	if code != "" {
		code = " (" + code + ")"
	}
	return code + ": " + strings.TrimSuffix(message, ".") + "."
}

// holdsRecorded says that a registry is left with the revision in state, and whose claim that has.
func (a *account) holdsRecorded(record *state.Record) string {
	var claimants []string
	for _, publisher := range record.Sent.Publishers {
		if publisher.Controlled {
			claimants = lists.AppendNew(claimants, publisher.Party.String())
		}
	}
	text := fmt.Sprintf("%s is left with the revision of %s", a.registry.Title, record.At.Format(time.DateOnly))
	if claimants != nil {
		text += ", in which you claim for " + lists.InWords(claimants)
	}
	return strings.TrimSuffix(text, ".") + "."
}

// holdsEarlier says what a registry is left with that did not take the revision in state.
func (a *account) holdsEarlier(record *state.Record) string {
	if a.inbox != nil && (record.Replaced == "" || record.EarlierRejected) {
		return a.registry.Title + " is not known to have any revision of the work."
	}
	return fmt.Sprintf("%s is left with an earlier revision, and any claim of yours in it; `cantus log %s` shows what has changed since.", a.registry.Title, record.Code)
}
