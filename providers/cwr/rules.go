package cwr

import (
	"fmt"
	"slices"

	"cantus/internal/format/cwr"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

// rule is something for which a receiver rejects a work or drops a part of it.
type rule struct {
	// number is the transaction rule's, as an acknowledgement quotes it. For any
	// other rule, it is the record that the rule is about.
	number  string
	summary string
	check   func(*inspection)
	// since, if set, is the first version that has the rule.
	since cwr.Version
	// warning is set where the receiver takes the work all the same.
	warning bool
}

// rules hold for every receiver. CWR's rules about the order, numbering and presence
// of records are not here, because no work can be written so as to break them.
var rules = []rule{
	{number: "T11", summary: "Ownership does not total 100", check: checkOwnershipTotals},
	{number: "T4", summary: "Publishers own more than half", check: checkPublishersHalf},
	{number: "T9", summary: "Writers own less than half", check: checkWritersHalf},
	{number: "SPU", summary: "Publisher owns more than 50", check: checkPublisherOwnership},
	{number: "SPT", summary: "Publisher collects more than 50", check: checkPublisherCollection},
	{number: "T14", summary: "Controlled parties collect more than 100", check: checkControlledCollection},
	{number: "T44", summary: "All parties collect more than 100", check: checkAllCollection, since: cwr.V22},
	{number: "T27", summary: "Chain does not collect what it owns", check: checkChainCollection},
	{number: "T24", summary: "Public-domain work is owned", check: checkPublicDomain},

	{number: "T25", summary: "Controlled chain owns nothing", check: checkChainOwns},
	{number: "T25", summary: "Income participant owns a share", check: checkParticipantOwnsNothing},
	{number: "T16", summary: "Unknown party in a controlled chain", check: checkChainIsKnown},
	{number: "SPU", summary: "Too many publishers", check: checkChainCount},
	{number: "SPU", summary: "Collecting publisher without an IPI name number", check: checkCollectorIPI, since: cwr.V22},
	{number: "SPU", summary: "Sender is not controlled", check: checkSenderControlled, warning: true},
	{number: "SPU/SWR", summary: "Party without an ID", check: checkPartyIDs},
	{number: "SPU/SWR", summary: "Nobody is controlled", check: checkSomebodyControlled},

	{number: "T15", summary: "No composer or author", check: checkCreator},
	{number: "PWR", summary: "Controlled writer without a publisher", check: checkWriterLinks},
	{number: "T10", summary: "Version without an arranger", check: checkVersionRoles},
	{number: "T23", summary: "Original work with an arranger", check: checkOriginalRoles},
	{number: "T45", summary: "Music with an author", check: checkMusicRoles, since: cwr.V22},

	{number: "NWR", summary: "Serious work without a duration", check: needsDuration("SER")},
	{number: "INS", summary: "Serious work without instrumentation", check: checkSeriousInstrumentation},
	{number: "IND", summary: "Unknown instrument", check: checkInstruments},
	{number: "NWR", summary: "Composite without its components", check: checkComponentCount},
	{number: "T39", summary: "Film music without a production", check: checkFilmMusic},
	{number: "ORN", summary: "Incomplete origin", check: checkOrigin},
}

// inspection is one work under the rules.
type inspection struct {
	*provider
	work *schema.Work
	kind schema.Classification
	// claims are rounded as they would be written. The three lists point into them.
	claims                   schema.Claims
	all, writers, publishers []*schema.Claim

	// rule is the one that is being checked, and source says whose rule it is.
	rule     *rule
	source   string
	problems []schema.Problem
}

// Check returns what the receiver would refuse in a work.
func (p *provider) Check(w *schema.Work) []schema.Problem {
	// Most rules are about shares, and would only say the same in other words.
	if problems := w.CheckSharesAreReal(); problems != nil {
		return problems
	}
	in := &inspection{provider: p, work: w, kind: classify(w), claims: p.claims(w)}
	in.all = in.claims.All()
	in.writers = in.all[:len(in.claims.Writers)]
	in.publishers = in.all[len(in.claims.Writers):]
	in.apply("CWR", rules)
	in.apply(p.receiver.name, p.receiver.rules)

	v := p.newViewer(w)
	v.view(in.claims)
	problems := in.problems
	// A party that is in several chains has its problems found in each.
	for _, problem := range v.problems {
		problems = lists.AppendNew(problems, problem)
	}
	return problems
}

func (in *inspection) apply(source string, rules []rule) {
	in.source = source
	for i := range rules {
		if in.rule = &rules[i]; in.version >= in.rule.since {
			in.rule.check(in)
		}
	}
}

// report says that the rule is broken at a place. The text must not name the work,
// so that the problem of a split or a party is said once for all its works.
func (in *inspection) report(place schema.Place, format string, args ...any) {
	in.problems = lists.AppendNew(in.problems, schema.Problem{
		Place:   place,
		Warning: in.rule.warning,
		Summary: fmt.Sprintf("%s (%s rule %s)", in.rule.summary, in.source, in.rule.number),
		Detail:  fmt.Sprintf(format, args...),
	})
}

// at returns the place of a claim's block, or of an attribute in it.
func (in *inspection) at(claim *schema.Claim, attribute string) schema.Place {
	return in.work.At(claim.Path + "." + attribute)
}

// writersIn returns the writers that have one of some roles.
func (in *inspection) writersIn(roles ...string) []*schema.Claim {
	return slices.DeleteFunc(slices.Clone(in.writers), func(writer *schema.Claim) bool { return !slices.Contains(roles, writer.Role) })
}
