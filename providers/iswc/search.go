package iswc

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// missCodes are the rejections with which a search may say "not found" (assumed).
var missCodes = []word{"117", "130", "143"}

// Search implements [planner.Database].
func (p *Provider) Search(ctx context.Context, codes []string) ([]planner.Remote, error) {
	remotes, _, err := p.SearchWithTraces(ctx, codes)
	return remotes, err
}

// SearchWithTraces implements [planner.Tracer].
func (p *Provider) SearchWithTraces(ctx context.Context, codes []string) ([]planner.Remote, []planner.Trace, error) {
	found, err := p.byCodes(ctx, p.agency, codes, p.single(len(codes)))
	if err != nil {
		return nil, nil, err
	}
	remotes, err := p.ours(found, codes)
	return remotes, p.traces(found, codes), err
}

// traces picks out our agency's submissions with these codes that are ours and
// deleted, or live and another source database's.
func (p *Provider) traces(found []metadata, codes []string) (traces []planner.Trace) {
	asked := byFoldedCode(codes)
	for _, m := range found {
		for _, w := range m.Works {
			code, ok := asked[foldCode(w.code())]
			if !ok || string(society(w.Agency)) != p.agency || w.Deleted != p.fromOurSource(&w) {
				continue
			}
			trace := planner.Trace{Code: code, ISWC: lenientISWC(cmp.Or(w.ISWC, m.ISWC)), Modified: w.Modified.Time}
			if !w.Deleted {
				trace.Source = fmt.Sprint("source database ", w.SourceDB)
			}
			traces = append(traces, trace)
		}
	}
	return traces
}

func byFoldedCode(codes []string) map[string]string {
	asked := make(map[string]string, len(codes))
	for _, code := range codes {
		asked[foldCode(code)] = code
	}
	return asked
}

// Holds implements [planner.Database].
func (p *Provider) Holds(ctx context.Context, code string) (bool, error) {
	found, err := p.byCodes(ctx, p.agency, []string{code}, true)
	if err != nil {
		return false, err
	}
	remotes, err := p.ours(found, []string{code})
	return len(remotes) > 0, err
}

// ours picks our own live submissions out of what a search found. They are
// matched by agency and work code, since nobody knows where searchId starts.
func (p *Provider) ours(found []metadata, codes []string) ([]planner.Remote, error) {
	asked := byFoldedCode(codes)
	var remotes []planner.Remote
	at := map[string]int{}
	for _, m := range found {
		if len(m.Works) == 0 && !slices.ContainsFunc(found, m.lendsWorksTo) {
			return nil, p.unintelligible(fmt.Errorf("%s is given without its works", m.ISWC))
		}
		for _, w := range m.Works {
			code, ok := asked[foldCode(w.code())]
			if !ok || !p.owns(&w) {
				continue
			}
			remote := m.remote(&w, code)
			if remote.Work.Title == "" || len(remote.Work.Writers) == 0 {
				// To go on would show all that is missing as another society's edit.
				return nil, p.unintelligible(fmt.Errorf("work %s is given without its title or its creators", code))
			}
			if i, seen := at[code]; !seen {
				at[code], remotes = len(remotes), append(remotes, remote)
			} else if remotes[i].Parent == "" && remote.Parent != "" {
				remotes[i] = remote // The work is listed under its own ISWC and under the parent.
			}
		}
	}
	return remotes, nil
}

// lendsWorksTo reports whether the works of an ISWC may be listed under other,
// because the two are merged.
func (m *metadata) lendsWorksTo(other metadata) bool {
	own, others := lenientISWC(m.ISWC), lenientISWC(other.ISWC)
	return len(other.Works) > 0 && (m.parent() == others || m.overall() == others || other.parent() == own || m.links(others) || other.links(own))
}

// parent is the ISWC into which this one was merged, and overall the end of that
// chain of merges. Either is empty if the reply gives none, or this very ISWC.
func (m *metadata) parent() schema.ISWC  { return cmp.Or(m.other(m.ParentISWC), m.overall()) }
func (m *metadata) overall() schema.ISWC { return m.other(m.OverallParentISWC) }

func (m *metadata) other(text string) schema.ISWC {
	if iswc := lenientISWC(text); iswc != lenientISWC(m.ISWC) {
		return iswc
	}
	return ""
}

// links reports whether an ISWC has been merged into this one.
func (m *metadata) links(iswc schema.ISWC) bool {
	return slices.ContainsFunc(m.LinkedISWC, func(linked string) bool { return lenientISWC(linked) == iswc })
}

// remote reads one of an ISWC's works. Assumed: a merged work comes either
// under its own ISWC with parentISWC, or under the parent with its own iswc.
func (m *metadata) remote(w *verifiedSubmission, code string) planner.Remote {
	top := lenientISWC(m.ISWC)
	own := cmp.Or(lenientISWC(w.ISWC), top)
	parent := cmp.Or(m.other(m.ParentISWC), lenientISWC(w.LinkedTo), m.overall())
	if own != top {
		parent = top
	}
	if parent == own {
		parent = ""
	}
	remote := planner.Remote{Work: w.work(code, own), Parent: parent, Overall: m.overall(), Modified: w.Modified.Time}
	if archived := lenientISWC(w.ArchivedISWC); archived != own {
		remote.Archived = archived
	}
	return remote
}

// Lookup implements [planner.Database].
func (p *Provider) Lookup(ctx context.Context, iswcs []schema.ISWC) ([]planner.Standing, error) {
	found, err := p.byISWCs(ctx, iswcs, p.single(len(iswcs)))
	if err != nil {
		return nil, err
	}
	var standings []planner.Standing
	for _, iswc := range iswcs {
		standing, known := planner.Standing{ISWC: iswc}, false
		for _, m := range found {
			switch top := lenientISWC(m.ISWC); {
			case top == iswc:
				standing.Parent = cmp.Or(m.parent(), standing.Parent)
			case m.links(iswc):
				standing.Parent = cmp.Or(standing.Parent, top)
			default:
				continue
			}
			known = true
			for _, w := range m.Works {
				if p.owns(&w) && lenientISWC(cmp.Or(w.ISWC, m.ISWC)) == iswc {
					standing.OurCode = w.code()
				}
			}
		}
		if known {
			standings = append(standings, standing)
		}
	}
	return standings, nil
}

func (p *Provider) byCodes(ctx context.Context, agency string, codes []string, single bool) ([]metadata, error) {
	if single {
		return searchOne(ctx, p, call{http.MethodGet, "/iswc/searchByAgencyWorkCode", url.Values{"agency": {agency}, "workCode": codes[:1]}}, noBody{})
	}
	numbers := make([]workNumber, len(codes))
	for i, code := range codes {
		numbers[i] = workNumber{agency, code}
	}
	return searchBatch(ctx, p, "/iswc/searchByAgencyWorkCode/batch", numbers)
}

func (p *Provider) byISWCs(ctx context.Context, iswcs []schema.ISWC, single bool) ([]metadata, error) {
	if single {
		return searchOne(ctx, p, call{http.MethodGet, "/iswc/searchByIswc", url.Values{"iswc": {string(iswcs[0])}}}, noBody{})
	}
	// Assumed: this batch has the shapes of the other.
	sources := make([]source, len(iswcs))
	for i, iswc := range iswcs {
		sources[i].ISWC = string(iswc)
	}
	return searchBatch(ctx, p, "/iswc/searchByIswc/batch", sources)
}

func searchOne[Body any](ctx context.Context, p *Provider, c call, body Body) ([]metadata, error) {
	reply, err := send(ctx, p, c, body)
	if err != nil || notFound(reply) {
		return nil, err
	}
	found, err := decode[oneOrMany[metadata]](p, reply)
	if err != nil {
		return nil, err
	}
	return found, p.checkFound(found)
}

func searchBatch[Item any](ctx context.Context, p *Provider, path string, items []Item) (found []metadata, _ error) {
	results, err := ask[[]searchResult](ctx, p, call{method: http.MethodPost, path: path}, items)
	if err != nil {
		return nil, err
	}
	for _, result := range results {
		if result.Rejection.given() && !slices.Contains(missCodes, result.Rejection.Code) {
			return nil, p.client.Errorf(planner.Refused, "a search was rejected with %s", p.explain(result.Rejection).Error())
		}
		found = append(found, result.SearchResults...)
	}
	return found, p.checkFound(found)
}

func (p *Provider) checkFound(found []metadata) error {
	for _, m := range found {
		if _, err := schema.ParseISWC(m.ISWC); err != nil {
			return p.unintelligible(err)
		}
		for _, parent := range []string{m.ParentISWC, m.OverallParentISWC} {
			if parent != "" && lenientISWC(parent) == "" {
				return p.unintelligible(fmt.Errorf("the parent of %s is no ISWC", m.ISWC))
			}
		}
		if slices.ContainsFunc(m.Works, func(w verifiedSubmission) bool { return w.Agency == "" || p.owns(&w) && w.code() == "" }) {
			return p.unintelligible(fmt.Errorf("a work under %s has no agency or no work code", m.ISWC))
		}
	}
	return nil
}

// lenientISWC reads an ISWC where none at all is a possible answer.
func lenientISWC(text string) schema.ISWC {
	if text == "" {
		return ""
	}
	iswc, _ := schema.ParseISWC(text)
	return iswc
}

// Assumed: the service may change a work code's case or pad it.
func foldCode(code string) string { return strings.ToUpper(strings.TrimSpace(code)) }

func (s *submission) code() string { return strings.TrimSpace(string(s.WorkCode)) }

// society restores the zeros that a society's code loses as a number.
func society(code word) schema.Society {
	if code == "" {
		return ""
	}
	return schema.Society(fmt.Sprintf("%03s", strings.TrimSpace(string(code))))
}

// owns reports whether a submission is ours, and live.
func (p *Provider) owns(w *verifiedSubmission) bool {
	return !w.Deleted && string(society(w.Agency)) == p.agency && p.fromOurSource(w)
}

// fromOurSource applies PV/25 and PV/26. Assumed: a submission that names no
// source database is from ours.
func (p *Provider) fromOurSource(w *verifiedSubmission) bool {
	return w.SourceDB == 0 || int(w.SourceDB) == p.sourceDB
}
