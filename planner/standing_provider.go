package planner

import (
	"cmp"
	"slices"
	"strings"
	"sync/atomic"

	"cantus/schema"
	"cantus/state"
)

// providerAssessment works out the standing of works at one provider. Once it is
// set up, it is safe for concurrent use.
type providerAssessment struct {
	*resolver
	*account
	steps []ManualStep

	// These are all by work code.
	stepOf, recodings map[string]ManualStep
	removals          map[string]*schema.Removal
	refusals          map[string]state.Refusal
	inFlight          map[string]bool
	// drift is what a plan has just seen, and mergeDrift what became of a work's merge.
	drift, mergeDrift map[string]*state.Drift

	// knownUnchanged spares the comparison of a work that a plan has just compared.
	knownUnchanged func(*schema.Work) bool
	// recordsSeen counts the records of the works so far, which tells whether state has others.
	recordsSeen atomic.Int64
}

func newProviderAssessment(r *resolver, a *account) *providerAssessment {
	at := &providerAssessment{
		resolver: r, account: a, steps: r.openSteps(a),
		stepOf: map[string]ManualStep{}, recodings: map[string]ManualStep{},
		removals: map[string]*schema.Removal{}, refusals: map[string]state.Refusal{},
		drift: map[string]*state.Drift{}, mergeDrift: map[string]*state.Drift{},
		knownUnchanged: func(*schema.Work) bool { return false },
	}
	for _, step := range at.steps {
		at.stepOf[step.Subject] = step
		if step.Kind == state.RecodeStep {
			at.recodings[step.Subject] = step
		}
	}
	for _, removal := range r.catalog.Removals {
		if removal.AppliesTo(a.name()) {
			at.removals[removal.Code] = removal
		}
	}
	for _, refusal := range a.ledger.Refusals() {
		if !a.superseded(refusal) {
			at.refusals[refusal.Code] = refusal
		}
	}
	if intent := a.ledger.Intent(); intent != nil {
		at.inFlight = setOf(recordCodes(intent.Records))
	}
	for _, link := range a.ledger.Links() {
		if link.Drift != nil {
			at.addDrift(link.Duplicate.Code, link.Drift)
		}
	}
	return at
}

func (at *providerAssessment) addDrift(code string, drift *state.Drift) {
	if driftRules[drift.Kind].ofMerge {
		at.mergeDrift[code] = drift
	} else {
		at.drift[code] = drift
	}
}

// standing is the one rule for how a work stands. The work is nil if it is not
// declared, and the record is nil if state has none.
func (at *providerAssessment) standing(code string, w *schema.Work, record *state.Summary) (WorkStanding, error) {
	switch {
	case at.invalid[code] != "":
		reason := "It has an error, so how it stands is not known: " + at.invalid[code] + "."
		return WorkStanding{Status: StandingHeld, Reason: reason, NeedsPerson: true}, nil
	case at.inFlight[code]:
		const reason = "An apply did not learn whether its request for this work took effect. The next one asks before it sends anything."
		return WorkStanding{Status: StandingPending, Reason: reason, NeedsPerson: true}, nil
	case at.awaits(code) && at.refusals[code].Code == "":
		const reason = "It is not yet confirmed: the registry's searches do not show what became of the last request. The next plan asks again."
		return WorkStanding{Status: StandingPending, Reason: reason}, nil
	case w == nil || !w.RegistersWith(at.name()):
		return at.unwanted(code, w), nil
	case at.holds[code] != "":
		return at.held(code), nil
	}
	standing, err := at.wanted(w, record)
	if step, open := at.recodings[code]; open && !standing.NeedsPerson {
		// The work's changes wait for this step, so it comes before them.
		return stepStanding(step), err
	}
	if standing.NeedsPerson || standing.Status != StandingSent && standing.Status != StandingAccepted {
		return standing, err
	}
	if drift := at.mergeDrift[code]; drift != nil {
		return driftStanding(drift), err
	}
	if step, open := at.stepOf[code]; open {
		return stepStanding(step), err
	}
	return standing, err
}

// unwanted is the standing of a work that is not meant for the provider.
func (at *providerAssessment) unwanted(code string, w *schema.Work) WorkStanding {
	removal := at.removals[code]
	recorded := at.ledger.Has(code)
	refusal, refused := at.refusals[code]
	step, open := at.stepOf[code]
	switch {
	case at.movesHere(code):
		return WorkStanding{Status: StandingExcluded, Reason: "It is listed under its new code."}
	case recorded && removal == nil:
		const reason = "The registry has the work, but the catalogue neither sends it there nor removes it. `cantus plan` says what to add."
		return WorkStanding{Status: StandingDrifted, Reason: reason, NeedsPerson: true}
	case recorded && removal.Forget:
		return WorkStanding{Status: StandingExcluded, Reason: "The registry keeps the work, and the next apply forgets it."}
	case recorded && refused && refusal.Digest == "":
		return WorkStanding{Status: StandingRejected, Code: refusal.Error, Reason: "Its withdrawal was refused: " + refusal.Message, NeedsPerson: true}
	case recorded:
		return WorkStanding{Status: StandingPending, Reason: "It is still registered, because its removal has not been applied."}
	case open:
		return stepStanding(step)
	case w == nil || removal != nil:
		return WorkStanding{Status: StandingExcluded, Reason: "It has been removed."}
	case slices.ContainsFunc(at.Check(w), isError):
		return WorkStanding{Status: StandingExcluded, Reason: "Its register_with leaves this provider out."}
	}
	return WorkStanding{Status: StandingExcluded, Reason: "Its register_with leaves this provider out, but it would now pass the provider's rules.", WouldPass: true}
}

func (at *providerAssessment) held(code string) WorkStanding {
	standing := WorkStanding{Status: StandingHeld, Reason: at.holds[code], NeedsPerson: true}
	if at.ledger.Has(at.recordedCode(code)) {
		standing.Reason += " An earlier revision was sent, and is not withdrawn."
	}
	return standing
}

// wanted is the standing of a work that the provider is to have.
func (at *providerAssessment) wanted(w *schema.Work, record *state.Summary) (WorkStanding, error) {
	if refusal, ok := at.refusals[w.Code]; ok && refusal.Digest == revisionDigest(at.view(at.account, w)) {
		return WorkStanding{Status: StandingRejected, Code: refusal.Error, Reason: refusal.Message, NeedsPerson: true}, nil
	}
	if former := at.recordedFormerCodes(w.Code); former != nil {
		return at.moveStanding(w, former[0]), nil
	}
	switch {
	case record == nil:
		return WorkStanding{Status: StandingPending, Reason: at.whyUnsent(w)}, nil
	case record.Drifted || at.drift[w.Code] != nil:
		return at.drifted(w)
	case !at.knownUnchanged(w) && !at.unchanged(at.account, w):
		return changedStanding, nil
	case at.database != nil:
		return WorkStanding{Status: StandingAccepted}, nil
	case record.Acked || record.HasOtherAcks:
		answers := at.answers(w.Code)
		return answers.standing(), nil
	case !record.HasFile:
		return alreadyRegisteredStanding, nil
	}
	return WorkStanding{Status: StandingSent, Reason: "No acknowledgement has been recorded."}, nil
}

var alreadyRegisteredStanding = WorkStanding{Status: StandingSent, Reason: "It is marked as already registered. Cantus has not sent it, and has seen no acknowledgement."}

var changedStanding = WorkStanding{Status: StandingPending, Reason: "It has changed since it was last sent."}

func (at *providerAssessment) whyUnsent(w *schema.Work) string {
	switch {
	case at.inbox != nil && slices.Contains(w.AlreadyRegistered, at.name()):
		return "It is marked as already registered, which no apply has recorded yet."
	case at.inbox != nil && at.iswc(at.account, w) == schema.PendingISWC:
		return "It has not been sent, and waits for its ISWC."
	}
	return "It has not been sent."
}

func (at *providerAssessment) drifted(w *schema.Work) (WorkStanding, error) {
	record, err := at.ledger.Record(w.Code)
	if err != nil {
		return WorkStanding{}, err
	}
	drift := cmp.Or(at.drift[w.Code], record.KnownDrift())
	if driftRules[drift.Kind].ofRevision && len(schema.Diff(record.Sent, at.view(at.account, w))) > 0 {
		return changedStanding, nil
	}
	return driftStanding(drift), nil
}

// driftRule says what a kind of drift makes of a work's standing.
type driftRule struct {
	status StandingStatus
	reason string
	// ofRevision marks what is said of one revision, and so ends when the work changes.
	ofRevision bool
	// ofMerge marks what is said of the merge in which the work is the duplicate.
	ofMerge bool
}

var driftRules = map[state.DriftKind]driftRule{
	state.Edited:          {status: StandingDrifted, reason: "It was edited at the registry."},
	state.Deleted:         {status: StandingDrifted, reason: "It was deleted at the registry."},
	state.Merged:          {status: StandingDrifted, reason: "Another society has merged it into another work."},
	state.ISWCChanged:     {status: StandingDrifted, reason: "The registry has given it another ISWC."},
	state.Rejected:        {status: StandingRejected, reason: "Another society rejected its last update, which was rolled back.", ofRevision: true},
	state.MergeRejected:   {status: StandingRejected, reason: "Its merge was rejected or taken apart.", ofMerge: true},
	state.Altered:         {status: StandingDrifted, reason: "The registry accepted it, but did not store it as it was sent.", ofRevision: true},
	state.DemergeRejected: {status: StandingRejected, reason: "Its demerge was rejected or undone."},
	state.FileFailed:      {status: StandingPending, reason: "Its file failed, so the next apply sends it again."},
}

func driftStanding(drift *state.Drift) WorkStanding {
	rule, known := driftRules[drift.Kind]
	if !known {
		rule = driftRule{status: StandingDrifted, reason: "The registry holds something else."}
	}
	return WorkStanding{Status: rule.status, Reason: strings.TrimSpace(rule.reason + " " + drift.Note), NeedsPerson: rule.status != StandingSent}
}

func stepStanding(step ManualStep) WorkStanding {
	return WorkStanding{Status: StandingManual, Reason: strings.TrimSpace(step.Instruction + " " + step.Detail), Step: step.Name, NeedsPerson: true}
}
