package importer

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/catalog/match"
	"cantus/schema"
)

const (
	seeCompare = "`cantus compare` lists how a file differs from the catalogue"
	// roundingGap is how far apart two societies' roundings of one share can be.
	roundingGap = schema.Percent / 50
)

// disagree records a difference. Its arguments are those of [source.Findingf].
func (input *inputWork) disagree(format string, args ...any) {
	input.disagreements = append(input.disagreements, source.Findingf(format, args...))
}

// findDisagreements reports where a download still differs from the group's work.
func (g *workGroup) findDisagreements(e *evidence) {
	w, read := g.work, e.read
	if read.Title != "" && !hasTitle(w, read.Title) {
		e.disagree("the title is %q here, and %q in %s, which is kept; "+seeCompare, read.Title, w.Title, g.source(g.madeBy))
	}
	if read.Code != "" && !strings.EqualFold(read.Code, w.Code) {
		e.disagree("the work code is %s here, and %s in %s, which is kept; to change a code, see the moved block in the manual", read.Code, w.Code, g.source(g.madeBy))
	}
	if len(read.Writers) == 0 {
		return
	}
	kept := g.source(g.sharesFrom)
	for _, pair := range e.unsure {
		e.disagree("%s is named here, and %s in %s, who is kept; "+seeCompare, describeParty(pair.theirs.Party), describeParty(pair.ours), kept)
	}
	for _, p := range knownParties(read, true) {
		theirs, ours := e.knownRoles(p), g.comment.knownRoles(w, p)
		if theirs != nil && ours != nil && !slices.Equal(theirs, ours) {
			e.disagree("the role of %s is %s here, and %s in %s, which is kept; "+seeCompare, p, strings.Join(theirs, " and "), strings.Join(ours, " and "), kept)
		}
	}
	ourWriters, theirWriters := knownParties(w, true), knownParties(read, true)
	hasUnknown := func(w *schema.Work) bool {
		return slices.ContainsFunc(w.Writers, func(o schema.Writer) bool { return o.Party.Unknown })
	}
	isWhole := !e.Carries.OmitsParties && (e.SharesInvented || !read.PlaceholderShares)
	if without(theirWriters, ourWriters) != nil && !hasUnknown(w) || without(ourWriters, theirWriters) != nil && !hasUnknown(read) && isWhole {
		if g.dispute(e, "writers", describeParties(theirWriters), describeParties(ourWriters)) {
			// The ISWC Database takes no shares, but it does take the writers.
			w.RegisterWith = []string{}
		}
	}
	hasRealShares := !w.PlaceholderShares || g.comment.has(disputeMark)
	if theirs, ours := differingShares(read, w); e.hasRealShares() && hasRealShares && theirs != "" {
		g.dispute(e, "shares", theirs, ours)
		return
	}
	others := without(knownParties(read, false), w.Parties())
	if hasUnknown(w) {
		others = append(without(theirWriters, ourWriters), others...)
	}
	if len(others) > 0 {
		e.disagree("this names %s, and %s does not, which is kept; "+seeCompare, describeParties(others), kept)
	}
}

// dispute reports a difference that would misdirect money. If the work has its
// shares from another download of this import, nothing says which is right, so it
// is held, which dispute then reports.
func (g *workGroup) dispute(e *evidence, what source.Kind, theirs, ours string) (held bool) {
	from := g.sharesFrom
	if from == nil || !from.isEvidence {
		e.disagree("the %s are %s here, and %s in %s, which is kept; "+seeCompare, what, theirs, ours, g.source(from))
		return false
	}
	g.work.PlaceholderShares = true
	g.comment.add(disputeMark, fmt.Sprintf(" on the %s. %s has %s, and %s has %s.", what, from.origin(), ours, e.origin(), theirs))
	e.disagree("the %s are %s here, and %s in %s; the work is held until you correct it, and delete placeholder_shares and any register_with", what, theirs, ours, from.place())
	return g.declared == nil
}

// origin names an input for a comment, which outlives the file.
func (input *inputWork) origin() string {
	if input.society == "" {
		return input.FallbackCode
	}
	return input.society.Name()
}

// hasTitle reports whether a title is one of the work's, or what a narrow column left of it.
func hasTitle(w *schema.Work, title string) bool {
	isTitle := func(known string) bool { return match.SameTitle(known, title) || match.IsCut(title, known) }
	return isTitle(w.Title) || isTitle(w.SOCANTitle) || slices.ContainsFunc(w.AlternateTitles, func(t schema.AlternateTitle) bool { return isTitle(t.Title) })
}

// without returns the parties that are not among the others, or nil.
func without(parties, others []*schema.Party) (rest []*schema.Party) {
	for _, p := range parties {
		if !slices.Contains(others, p) {
			rest = append(rest, p)
		}
	}
	return rest
}

func describeParty(p *schema.Party) string {
	if p.IPI == "" {
		return p.String()
	}
	return fmt.Sprintf("%s (%s)", p, p.IPI)
}

func describeParties(parties []*schema.Party) string {
	names := make([]string, len(parties))
	for i, p := range parties {
		names[i] = p.String()
	}
	return strings.Join(names, " / ")
}

// stake is the performing share that two accounts of a work give to one owner, or
// to all the unknown writers or publishers, for whom the party is nil.
type stake struct {
	owner  mention
	shares [2]schema.Share
}

func stakesOf(accounts [2]*schema.Work) (stakes []stake) {
	for side, w := range accounts {
		add := func(owner mention, share schema.Share) {
			if owner.Unknown {
				owner.Party = nil
			}
			findOrAppend(&stakes, stake{owner: owner}, func(s stake) bool { return s.owner == owner }).shares[side] += share
		}
		for _, writer := range w.Writers {
			add(mention{writer.Party, true}, writer.Share)
		}
		for _, p := range w.Publishers {
			add(mention{p.Party, false}, p.Share)
		}
	}
	return stakes
}

// differingShares describes the shares on which two accounts differ, as each has
// them. It is no difference that one names an owner whom the other calls unknown.
func differingShares(a, b *schema.Work) (inA, inB string) {
	stakes := stakesOf([2]*schema.Work{a, b})
	stakes = slices.DeleteFunc(stakes, func(s stake) bool { return max(s.shares[0]-s.shares[1], s.shares[1]-s.shares[0]) <= roundingGap })
	// This is how much more side 0 leaves unknown, of the writers' and of the publishers' shares.
	unknown := make(map[bool]schema.Share)
	for _, s := range stakes {
		if s.owner.Party == nil {
			unknown[s.owner.writer] = s.shares[0] - s.shares[1]
		}
	}
	named := map[bool]schema.Share{}
	explained := true
	for _, s := range stakes {
		if more := unknown[s.owner.writer]; s.owner.Party != nil {
			explained = explained && (more > 0 && s.shares[0] == 0 || more < 0 && s.shares[1] == 0)
			named[s.owner.writer] += s.shares[1] - s.shares[0]
		}
	}
	for writer, more := range unknown {
		explained = explained && max(more-named[writer], named[writer]-more) <= 3*roundingGap
	}
	if explained {
		return "", ""
	}
	describe := func(side int) string {
		parts := make([]string, len(stakes))
		for i, s := range stakes {
			name := "unknown"
			if s.owner.Party != nil {
				name = s.owner.String()
			}
			parts[i] = name + " " + s.shares[side].String()
		}
		return strings.Join(parts, " / ")
	}
	return describe(0), describe(1)
}
