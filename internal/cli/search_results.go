package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/schema"
)

// notFound lists the ISWCs and work codes of a query that no entry answers.
func notFound(query iswc.Query, entries []iswc.Entry) []string {
	found := map[string]bool{}
	for _, entry := range entries {
		for _, id := range slices.Concat([]schema.ISWC{entry.Work.ISWC}, entry.Merged, entry.Archived) {
			found[string(id)] = true
		}
		for _, submission := range entry.Submissions {
			found[strings.ToUpper(submission.Work.Code)] = true
		}
	}
	asked := append(convert(query.ISWCs, func(id schema.ISWC) string { return string(id) }), query.Codes...)
	return slices.DeleteFunc(asked, func(key string) bool { return found[strings.ToUpper(key)] })
}

func (w *loaded) printEntries(registry planner.Registry, entries []iswc.Entry) {
	w.heading(registry)
	if len(entries) == 0 {
		w.printf("Nothing was found.")
		return
	}
	header := []string{"ISWC", "Title", "Creators", "Submissions", "Merged into"}
	render.Table(w.Stdout, w.style(w.Stdout), header, convert(entries, func(e iswc.Entry) []string {
		creators := convert(e.Work.Writers, func(writer schema.Writer) string { return w.nameOf(writer.Party) + " (" + writer.Role + ")" })
		submissions := convert(e.Submissions, w.describeSubmission)
		parents := string(e.Parent)
		if e.Overall != "" {
			parents += ", and at last " + string(e.Overall)
		}
		return []string{string(e.Work.ISWC), e.Work.Title, strings.Join(creators, ", "), strings.Join(submissions, ", "), parents}
	}))
	for _, entry := range entries {
		for _, archived := range entry.Archived {
			w.printf("%s is archived: the preferred ISWC is %s.", archived, cmp.Or(entry.Overall, entry.Parent, entry.Work.ISWC))
		}
	}
}

func (w *loaded) describeSubmission(s iswc.Submission) string {
	var remarks []string
	if work := w.Catalog.WorkAnyCase(s.Work.Code); s.Ours && work != nil {
		remarks = append(remarks, work.Address())
	}
	if s.SourceDB != 0 && fmt.Sprintf("%03d", s.SourceDB) != s.Agency.Code() {
		remarks = append(remarks, fmt.Sprint("source database ", s.SourceDB))
	}
	if s.Ineligible {
		remarks = append(remarks, "not eligible")
	}
	text := s.Agency.Name() + " " + s.Work.Code
	if remarks != nil {
		text += " (" + strings.Join(remarks, ", ") + ")"
	}
	return text
}

// declared returns the catalogue's party with a registry party's number, or nil.
func (w *loaded) declared(party *schema.Party) *schema.Party {
	if at := slices.IndexFunc(w.Catalog.Parties, func(p *schema.Party) bool { return p.IPI != "" && p.IPI == party.IPI }); at >= 0 {
		return w.Catalog.Parties[at]
	}
	return nil
}

func (w *loaded) nameOf(party *schema.Party) string {
	return cmp.Or(w.declared(party), party).String()
}

// printAsHCL prints blocks that can be pasted into this catalogue: they use
// its parties, and labels that it does not have.
func (w *loaded) printAsHCL(registry planner.Registry, entries []iswc.Entry) {
	found := convert(entries, func(e iswc.Entry) source.Found {
		if at := slices.IndexFunc(e.Submissions, func(s iswc.Submission) bool { return s.Ours }); at >= 0 {
			return source.Found{Code: e.Submissions[at].Work.Code, Work: e.Submissions[at].Work}
		}
		return source.Found{Code: string(e.Work.ISWC), Work: e.Work}
	})
	workLabels := hcledit.Taken{}
	partyLabels := hcledit.Taken{}
	for _, work := range w.Catalog.Works {
		workLabels.Add(work.Label)
	}
	for _, party := range w.Catalog.Parties {
		partyLabels.Add(party.Label)
	}
	fmt.Fprintf(w.Stdout, "%s", hcledit.Comment("From "+describe(registry)+"."))
	labelled := map[schema.IPI]string{}
	for _, draft := range source.FromRegistry(registry.Title, registry.Scope.Provider, found).Drafts {
		for _, party := range draft.Work.Parties() {
			if known := w.declared(party); known != nil {
				party.Label = known.Label
			} else if party.Label = labelled[party.IPI]; party.Label == "" {
				party.Label = hcledit.Label(party.String(), partyLabels)
				labelled[party.IPI] = party.Label
				fmt.Fprintf(w.Stdout, "\n%s", hcledit.Party(party))
			}
		}
		if draft.Work.Code == string(draft.Work.ISWC) {
			draft.Comment += "\nThe code is a placeholder too: put in your own before you apply."
		}
		if registry.IsSimulated() {
			draft.Work.ISWC = ""
			draft.Comment += "\nThe ISWC is left out, because it is a simulated one."
		}
		draft.Work.Label = hcledit.Label(draft.Work.Title, workLabels)
		fmt.Fprintf(w.Stdout, "\n%s%s", hcledit.Comment(draft.Comment), hcledit.Work(draft.Work))
	}
}

type searchJSON struct {
	FormatVersion int         `json:"format_version"`
	Simulated     bool        `json:"simulated"`
	Results       []entryJSON `json:"results"`
	NotFound      []string    `json:"not_found"`
}

type entryJSON struct {
	*schema.Work
	Parent      schema.ISWC      `json:"merged_into,omitempty"`
	Merged      []schema.ISWC    `json:"merged,omitempty"`
	Overall     schema.ISWC      `json:"overall_parent,omitempty"`
	Archived    []schema.ISWC    `json:"archived,omitempty"`
	Submissions []submissionJSON `json:"submissions"`
}

type submissionJSON struct {
	Agency     schema.Society `json:"agency"`
	Ours       bool           `json:"ours"`
	SourceDB   int            `json:"source_db,omitempty"`
	Ineligible bool           `json:"ineligible,omitempty"`
	*schema.Work
}

func newSearchJSON(registry planner.Registry, entries []iswc.Entry, missing []string) searchJSON {
	results := convert(entries, func(e iswc.Entry) entryJSON {
		submissions := convert(e.Submissions, func(s iswc.Submission) submissionJSON {
			return submissionJSON{s.Agency, s.Ours, s.SourceDB, s.Ineligible, s.Work}
		})
		return entryJSON{e.Work, e.Parent, e.Merged, e.Overall, e.Archived, submissions}
	})
	return searchJSON{formatVersion, registry.IsSimulated(), results, missing}
}
