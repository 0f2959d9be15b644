package iswc

import (
	"cmp"
	"context"
	"errors"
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
	found, err := p.byCodes(ctx, p.agency, codes, p.single())
	if err != nil {
		return nil, err
	}
	return p.ours(found, codes)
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
	asked := make(map[string]string, len(codes))
	for _, code := range codes {
		asked[foldCode(code)] = code
	}
	var remotes []planner.Remote
	at := map[string]int{}
	for _, m := range found {
		if len(m.Works) == 0 && m.ParentISWC == "" && len(m.LinkedISWC) == 0 {
			return nil, p.unintelligible(fmt.Errorf("%s is given without its works", m.ISWC))
		}
		for _, w := range m.Works {
			code, ok := asked[foldCode(w.WorkCode)]
			if !ok || w.Deleted || !sameAgency(w.Agency, p.agency) {
				continue
			}
			remote := m.remote(&w, code)
			if i, seen := at[code]; !seen {
				at[code], remotes = len(remotes), append(remotes, remote)
			} else if remotes[i].Parent == "" && remote.Parent != "" {
				remotes[i] = remote // The work is listed under its own ISWC and under the parent.
			}
		}
	}
	return remotes, nil
}

// remote reads one of an ISWC's works. Assumed: a merged work comes either
// under its own ISWC with parentISWC, or under the parent with its own iswc.
func (m *metadata) remote(w *verifiedSubmission, code string) planner.Remote {
	top := lenientISWC(m.ISWC)
	own := cmp.Or(lenientISWC(w.ISWC), top)
	parent := cmp.Or(lenientISWC(m.ParentISWC), lenientISWC(w.LinkedTo))
	if own != top {
		parent = top
	}
	if parent == own {
		parent = ""
	}
	return planner.Remote{Work: w.work(code, own), Parent: parent}
}

// Lookup implements [planner.Database].
func (p *Provider) Lookup(ctx context.Context, iswcs []schema.ISWC) ([]planner.Standing, error) {
	found, err := p.byISWCs(ctx, iswcs, p.single())
	if err != nil {
		return nil, err
	}
	var standings []planner.Standing
	for _, iswc := range iswcs {
		standing, known := planner.Standing{ISWC: iswc}, false
		for _, m := range found {
			switch top := lenientISWC(m.ISWC); {
			case top == iswc:
				standing.Parent = cmp.Or(lenientISWC(m.ParentISWC), standing.Parent)
			case slices.Contains(m.LinkedISWC, string(iswc)):
				standing.Parent = cmp.Or(standing.Parent, top)
			default:
				continue
			}
			known = true
			for _, w := range m.Works {
				if !w.Deleted && sameAgency(w.Agency, p.agency) && lenientISWC(cmp.Or(w.ISWC, m.ISWC)) == iswc {
					standing.OurCode = strings.TrimSpace(w.WorkCode)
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
		switch {
		case result.Rejection.given() && !slices.Contains(missCodes, result.Rejection.Code):
			return nil, p.client.Errorf(planner.Refused, "a search was rejected with %s", p.explain(result.Rejection).Error())
		case result.SearchID == nil && result.SearchResults == nil:
			return nil, p.unintelligible(errors.New("an entry has neither searchId nor searchResults"))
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
		if slices.ContainsFunc(m.Works, func(w verifiedSubmission) bool { return w.Agency == "" }) {
			return p.unintelligible(fmt.Errorf("a work under %s has no agency", m.ISWC))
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
func sameCode(a, b string) bool   { return foldCode(a) == foldCode(b) }

func sameAgency(a, b string) bool { return strings.TrimLeft(a, "0 ") == strings.TrimLeft(b, "0 ") }
