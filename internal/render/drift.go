package render

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"cantus/planner"
	"cantus/state"
)

// driftWording explains a kind of drift. ADDR stands for the address.
type driftWording struct {
	kind state.DriftKind
	// next is what Cantus will do, and choice what the user can do instead.
	happened, next, choice string
}

const (
	followsISWC = "The next apply records the new ISWC."
	declareISWC = "If the catalogue declares the old ISWC, run `cantus drift --accept ADDR`."
	insistOnly  = "To insist, run `cantus apply --target ADDR`"
	insist      = insistOnly + "; to take the registry's side, run `cantus drift --accept ADDR`."
)

var driftWordings = [...]driftWording{
	{state.Edited, "was edited at the registry", "The next apply restores what the catalogue declares.",
		"To keep the registry's version instead, run `cantus drift --accept ADDR`."},
	{state.Deleted, "was deleted at the registry", "The next apply registers it again.",
		"To let it go instead, run `cantus drift --accept ADDR`."},
	{state.Merged, "had its ISWC merged into another", followsISWC, declareISWC},
	{state.ISWCChanged, "was given another ISWC", followsISWC, declareISWC},
	{state.Rejected, "had its update rejected by another society", "It is not sent again until the work changes.", insist},
	{state.MergeRejected, "was rejected or undone by another society", "The merge is not sent again.", insist},
	{state.Altered, "was accepted, but not stored as it was sent", "It is not sent again until the work changes.", insist},
	{state.DemergeRejected, "had its demerge rejected or undone by another society", "The demerge is not sent again.", insistOnly + "."},
	{state.FileFailed, "was in a file that the registry could not process", "The next apply sends it again.",
		"To see why the file failed, run `cantus status`."},
}

// drifted is a finding in words.
type drifted struct {
	*planner.Finding
	// change is what a plan does about it, or nil.
	change *planner.Change
}

func (d drifted) wording() driftWording {
	for _, wording := range driftWordings {
		if wording.kind == d.Kind {
			return wording
		}
	}
	return driftWording{happened: "differs at the registry"}
}

func (d drifted) headline() string {
	return label(d.Address, d.Title, d.Code) + " " + d.wording().happened
}

func (d drifted) advice() string {
	const planned = "This plan deals with it."
	wording, c := d.wording(), d.change
	text := wording.next + " " + wording.choice
	switch {
	case c == nil:
	case c.View == nil, c.Action == planner.Forget, wording.choice == insist && c.Sends:
		// The user has already chosen: to remove the work, or to insist.
		text = planned
	case c.Action == planner.Adopt && !c.Sends && wording.choice == insist:
		text = wording.next + " " + insistOnly + "."
	case c.Action == planner.Adopt && !c.Sends:
		// The catalogue and the registry agree, so there is nothing to accept.
		text = planned
	case wording.choice != insist:
		text = planned + " " + wording.choice
	}
	return strings.TrimSpace(strings.ReplaceAll(text, "ADDR", d.Address))
}

// driftOf pairs findings with the changes that follow from them.
func driftOf(findings []planner.Finding, changes []*planner.Change) []drifted {
	type key struct{ provider, address, code string }
	following, demerged := map[key]*planner.Change{}, map[key]*planner.Change{}
	for _, c := range changes {
		switch {
		case c.Drift != nil:
			following[key{c.Provider, c.Drift.Address, ""}] = c
		case c.Action == planner.Demerge:
			demerged[key{c.Provider, "", c.Code}] = c
		case c.Action == planner.Merge:
			following[key{c.Provider, c.Address, ""}] = c
		case c.Action == planner.Forget, c.Action == planner.Adopt && c.View != nil:
			// A merge block's other duplicates have the same address.
			following[key{c.Provider, c.Address, c.Code}] = c
		}
	}
	all := make([]drifted, len(findings))
	for i, f := range findings {
		all[i] = drifted{&findings[i], cmp.Or(following[key{f.Provider, f.Address, f.Code}], following[key{f.Provider, f.Address, ""}])}
		if f.Kind == state.DemergeRejected {
			all[i].change = demerged[key{f.Provider, "", f.Code}]
		}
	}
	return all
}

func driftSummary(report *planner.DriftReport) string {
	switch {
	case len(report.Findings) > 0:
		return "Drift: " + Count(len(report.Findings), "finding") + "."
	case report.Complete && len(report.Unconfirmed) == 0:
		return "No drift."
	}
	return "No drift so far."
}

func driftCoverage(report *planner.DriftReport) string {
	return strings.TrimSpace(readCoverage(report) + " " + unconfirmedNotice(report.Registry, report.Unconfirmed))
}

func readCoverage(report *planner.DriftReport) string {
	if report.Selection != nil {
		return selectionCoverage(report)
	}
	read := fmt.Sprintf("%s read from %s in this run", countWere(report.Read, "work"), registryName(report.Registry))
	if report.Complete {
		return read + ", and the check is complete."
	}
	left := "merges and approvals"
	if report.Unread > 0 {
		left = Count(report.Unread, "work")
	}
	return fmt.Sprintf("%s. The check is incomplete, with %s still to read: the next `cantus drift` resumes where this one stopped.", read, left)
}

// DriftText writes a drift check for a terminal.
func DriftText(w io.Writer, report *planner.DriftReport, style Style) error {
	p := newPrinter(w, style)
	if len(report.Findings) > 0 {
		p.line(p.Bold(Clean(registryHeading(report.Registry))))
		p.line()
	}
	for _, d := range driftOf(report.Findings, nil) {
		p.finding(d, "")
	}
	p.line(p.Bold(driftSummary(report)))
	p.line(Clean(driftCoverage(report)))
	p.notice(simulationNotice(report.Registry))
	return p.Flush()
}

// DriftMarkdown writes a drift check for an issue or a job summary.
func DriftMarkdown(w io.Writer, report *planner.DriftReport) error {
	page := newPage(driftSummary(report), simulationNotice(report.Registry), "cantus drift")
	page.closeWith(driftCoverage(report))
	page.add(driftSection(driftOf(report.Findings, nil), newReview(nil, []planner.Registry{report.Registry})), page.room())
	return page.writeTo(w)
}
