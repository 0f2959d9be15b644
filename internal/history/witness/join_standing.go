package witness

import (
	"reflect"
	"slices"

	"cantus/state"
)

func isSameSend(ours, theirs *state.Record) bool {
	return ours != nil && theirs != nil && ours.File == theirs.File && ours.At.Equal(theirs.At)
}

func hasAcks(record *state.Record) bool { return len(acksOf(record)) > 0 }

func acksOf(record *state.Record) []state.Ack {
	if record.Ack == nil {
		return record.OtherAcks
	}
	return append([]state.Ack{*record.Ack}, record.OtherAcks...)
}

// joinAcks keeps the answers that either side has read for one send, since to
// lose one could turn a rejected work into an accepted one.
func (j *joiner) joinAcks(ours, theirs *state.Record) {
	joined := *ours
	known := acksOf(ours)
	for _, ack := range acksOf(theirs) {
		if !slices.ContainsFunc(known, func(our state.Ack) bool { return reflect.DeepEqual(our, ack) }) && !j.isDiscarded(ack.At) {
			joined.OtherAcks = append(slices.Clip(joined.OtherAcks), ack)
		}
	}
	if joined.Drift == nil {
		joined.Drift = theirs.Drift // A file that has failed stays so.
	}
	if !reflect.DeepEqual(&joined, ours) {
		j.entry.Records = append(j.entry.Records, joined)
	}
}

// joinRefusals takes the later refusal of each work that the other side has tried
// to send. One that a later send supersedes does no harm, and an apply drops it.
func (j *joiner) joinRefusals() {
	ours := map[string]state.Refusal{}
	for _, refusal := range j.ours.ledger.Refusals() {
		ours[refusal.Code] = refusal
	}
	refused := map[string]bool{}
	for _, event := range j.entry.Events {
		if event.Failed && len(event.Codes) > 0 {
			refused[event.Codes[0]] = true
		}
	}
	for _, theirs := range j.theirs.ledger.Refusals() {
		if refused[theirs.Code] && theirs.At.After(ours[theirs.Code].At) {
			j.entry.Refusals = append(j.entry.Refusals, theirs)
		}
	}
}

// joinSteps takes the manual steps that the other side has opened or marked as done.
func (j *joiner) joinSteps() {
	ours := map[string]state.Step{}
	for _, step := range j.ours.ledger.Steps() {
		ours[step.Key()] = step
	}
	for _, theirs := range j.theirs.ledger.Steps() {
		_, aboutWork := j.onlyTheirs[theirs.Subject]
		_, aboutBlock := j.onlyTheirs[theirs.Address]
		our := ours[theirs.Key()]
		later := theirs.At.After(our.At) || theirs.At.Equal(our.At) && our.Done.IsZero() && !theirs.Done.IsZero()
		if (aboutWork || aboutBlock) && later {
			j.entry.Steps = append(j.entry.Steps, theirs)
		}
	}
}
