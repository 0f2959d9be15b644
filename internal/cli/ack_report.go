package cli

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

func ackProblems(name string, reply planner.Reply, inbox planner.Inbox, recording *planner.Recording) (problems []schema.Problem) {
	registry := inbox.Registry()
	var nowhere schema.Place
	var others []string
	for _, answer := range recording.Acks {
		if answer.Foreign && !slices.Contains(others, answer.Society.Name()) {
			others = append(others, answer.Society.Name())
		}
	}
	if others != nil {
		problems = append(problems, nowhere.Warnf("Acknowledgement from another society",
			"%s has answers from %s. They are recorded beside those of %s, and replace none of them.", name, strings.Join(others, ", "), registry.Title))
	}
	problems = append(problems, remarkProblems(recording.Remarks)...)
	if len(recording.Unknown) > 0 {
		problems = append(problems, nowhere.Warnf("Works that were never sent",
			"Nothing is recorded for these codes, which state does not have for %s: %s.", registry.Title, strings.Join(recording.Unknown, ", ")))
	}
	for _, what := range slices.Concat(reply.Unread, recording.Unplaced) {
		problems = append(problems, nowhere.Errorf("Result not recorded", "%s, %s.", name, what))
	}
	return problems
}

// printAcks counts answers by what they say, and lists those that need somebody.
func (w *loaded) printAcks(acks []planner.WorkAck) {
	works := map[string]bool{}
	counts := map[string]int{}
	for _, answer := range acks {
		works[answer.Code] = true
		counts[describeAck(state.Ack{Status: answer.Status, Society: answer.Society, Revision: answer.Revision})]++
	}
	w.printf("  Recorded the results of %s.", render.Count(len(works), "work"))
	for _, what := range slices.Sorted(maps.Keys(counts)) {
		w.printf("    %s: %s", render.Count(counts[what], "work"), what)
	}
	for _, answer := range acks {
		if codes.AckStatusOf(answer.Status).Verdict.Refuses() {
			w.printf("    ! %s %q: %s", answer.Address, answer.Title, describeAck(answer.Ack))
		}
		if answer.Contradicts {
			w.printf("    ! %s %q: the society has ISWC %s, which contradicts ours, %s. Ours is kept.", answer.Address, answer.Title, answer.ISWC, answer.Ours)
		}
	}
}

func describeAck(answer state.Ack) string {
	return strings.TrimSuffix(codes.AckStatusOf(answer.Status).Meaning+" ("+answer.Status+")", " ()") + planner.AckDetails(&answer)
}

// remarkProblems makes one warning of each kind of remark, with the works concerned.
func remarkProblems(remarks []planner.Remark) (problems []schema.Problem) {
	works := map[planner.RemarkKind][]string{}
	for _, remark := range remarks {
		line := fmt.Sprintf("%s %q: %s", remark.Address, remark.Title, remark.Detail)
		works[remark.Kind] = append(works[remark.Kind], render.Clean(strings.TrimSuffix(line, ": ")))
	}
	for _, kind := range slices.Sorted(maps.Keys(works)) {
		words := remarkWords[kind]
		problems = append(problems, schema.Place{}.Warnf(words.summary, "%s\n\n  %s", words.advice, strings.Join(firstItems(works[kind]), "\n  ")))
	}
	return problems
}

var remarkWords = map[planner.RemarkKind]struct{ summary, advice string }{
	planner.RemarkCorrected: {"Earlier reading replaced", "This file has been read before. What it recorded then is replaced."},
	planner.RemarkRepeated: {"Answer already recorded for an earlier revision",
		"An identical answer was recorded for an earlier revision, so this is probably that same answer, and decides nothing. " +
			"If it is a new one, read the file again with --answers and the name of our file that has the last revision."},
	planner.RemarkOtherTitle: {"Answer with another title",
		"The title is not the one that was last sent, so the answer may be about another work or revision. " +
			"If it is about this one, --answers with the name of our file says so."},
	planner.RemarkUnplaced: {"Revision cannot be told",
		"A refusal counts and an acceptance does not. To settle it, read the file again with --answers and the name of our file, which `cantus status` lists."},
	planner.RemarkEarly: {"Answer dated before the work was sent",
		"It cannot answer what Cantus sent. A refusal counts and an acceptance does not. If the date is wrong, correct it and read the file again."},
	planner.RemarkWorkFault:  {"Fault in a work that the acknowledgement repeats", "The verdict is recorded all the same, and the fault may explain it."},
	planner.RemarkFutureDate: {"Answer dated in the future", "It is recorded as undated. Give the right date with --date, or correct it and read the file again."},
}

// firstItems cuts a long list short, and counts the rest.
func firstItems(items []string) []string {
	if len(items) <= statusItems {
		return items
	}
	return append(items[:statusItems:statusItems], fmt.Sprintf("and %d more", len(items)-statusItems))
}

// statusOfVerdict is the status that a verdict would give if it were the only answer.
var statusOfVerdict = map[codes.Verdict]planner.StandingStatus{
	codes.Accepted: planner.StandingAccepted, codes.Rejected: planner.StandingRejected, codes.Conflict: planner.StandingConflict,
}

// printResultingStanding counts the answered works by standing, and explains each
// standing that is not simply what the file says.
func (w *loaded) printResultingStanding(ctx context.Context, registry planner.Registry, acks []planner.WorkAck) error {
	if len(acks) == 0 {
		return nil
	}
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return err
	}
	answers := map[string][]*planner.WorkAck{}
	for i, answer := range acks {
		answers[answer.Code] = append(answers[answer.Code], &acks[i])
	}
	at := slices.IndexFunc(standings.Registries, func(other planner.Registry) bool { return other.Scope == registry.Scope })
	counts := map[planner.StandingStatus]int{}
	unexpected := map[string][]string{}
	for _, row := range standings.Rows {
		if answers[row.Code] == nil {
			continue
		}
		standing := row.At[at]
		counts[standing.Status]++
		if slices.ContainsFunc(answers[row.Code], func(answer *planner.WorkAck) bool { return differs(standing, answer) }) {
			what := render.DescribeStanding(standing)
			unexpected[what] = append(unexpected[what], fmt.Sprintf("%s %q", row.Address, row.Title))
		}
	}
	var parts []string
	for _, status := range planner.StandingStatuses() {
		if counts[status] > 0 {
			parts = append(parts, render.Count(counts[status], "work")+" "+string(status))
		}
	}
	w.printf("  Standing, from all the answers so far: %s.", strings.Join(parts, ", "))
	for _, what := range slices.Sorted(maps.Keys(unexpected)) {
		w.printf("    ! %s: %s", strings.Join(firstItems(unexpected[what]), ", "), what)
	}
	return nil
}

// differs reports whether a standing says anything else than a verdict does.
func differs(standing planner.WorkStanding, answer *planner.WorkAck) bool {
	status, decides := statusOfVerdict[codes.AckStatusOf(answer.Status).Verdict]
	if status == planner.StandingAccepted && standing.Reason != strings.Join(answer.Messages, "; ") {
		return true
	}
	return decides && standing.Status != status
}
