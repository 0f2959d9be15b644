package iswc

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strconv"

	"cantus/planner"
	"cantus/schema"
)

// Submit implements [planner.Database].
func (p *Provider) Submit(ctx context.Context, action planner.Action, views []*schema.Work) ([]planner.Result, error) {
	method := http.MethodPost
	if action == planner.Update {
		method = http.MethodPut
	}
	return p.submit(ctx, method, views, func(view *schema.Work) submission { return p.request(method, view) })
}

// Attach implements [planner.Attacher]. The ISWC goes as the preferred one even if the
// agency allocated it, since the database has it by now.
func (p *Provider) Attach(ctx context.Context, views []*schema.Work) ([]planner.Result, error) {
	return p.submit(ctx, http.MethodPost, views, p.submission)
}

func (p *Provider) submit(ctx context.Context, method string, views []*schema.Work, request func(*schema.Work) submission) ([]planner.Result, error) {
	if p.single(len(views)) {
		return p.submitOne(ctx, method, views[0], request(views[0]))
	}
	items := make([]batchItem, len(views))
	for i, view := range views {
		items[i] = batchItem{SubmissionID: i + 1, Submission: request(view)}
	}
	answers, err := ask[[]batchResult](ctx, p, call{method: method, path: "/submission/batch"}, items)
	if err != nil {
		return nil, err
	}
	results := make([]planner.Result, len(views))
	answered := make([]bool, len(views))
	for _, answer := range answers {
		if answer.SubmissionID == nil || *answer.SubmissionID < 1 || int(*answer.SubmissionID) > len(views) {
			continue
		}
		i := *answer.SubmissionID - 1
		if results[i] = p.result(views[i], answer.Submission, answer.Rejection); answered[i] {
			results[i] = planner.Result{} // Two answers are no answer.
		}
		answered[i] = true
	}
	return results, nil
}

// request is the submission that a call carries. A preferred ISWC must be in the
// database already, so one that the agency has allocated itself is added in the
// field for those (PV/24).
func (p *Provider) request(method string, view *schema.Work) submission {
	s := p.submission(view)
	if method == http.MethodPost && p.local.has(view.ISWC) {
		s.ISWC, s.PreferredISWC = s.PreferredISWC, ""
	}
	return s
}

func (p *Provider) submitOne(ctx context.Context, method string, view *schema.Work, body submission) ([]planner.Result, error) {
	c := call{method: method, path: "/submission"}
	if method == http.MethodPut {
		c.query = url.Values{"preferredIswc": {string(view.ISWC)}}
	}
	reply, err := send(ctx, p, c, body)
	if err != nil {
		return nil, err
	}
	if !succeeded(reply) {
		err = p.declined(reply)
		if rejection, ok := errors.AsType[*planner.Rejection](err); ok {
			return []planner.Result{{Rejection: rejection}}, nil
		}
		return nil, err
	}
	response, err := decode[submissionResponse](p, reply)
	if err != nil {
		return nil, err
	}
	return []planner.Result{p.result(view, &response, nil)}, nil
}

// result reads the answer for one work. A rejection may stand beside the
// submission or inside it.
func (p *Provider) result(view *schema.Work, response *submissionResponse, beside *rejection) planner.Result {
	response = cmp.Or(response, &submissionResponse{})
	verified := cmp.Or(response.Verified, &verifiedSubmission{})
	for _, r := range []*rejection{beside, response.Rejection, verified.Rejection} {
		if r.given() {
			return planner.Result{Rejection: p.explain(r)}
		}
	}
	if verified.Deleted || !p.fromOurSource(verified) || verified.code() != "" && foldCode(verified.code()) != foldCode(view.Code) {
		return planner.Result{}
	}
	if verified.ISWC == "" && verified.ineligible() {
		return planner.Result{Rejection: &planner.Rejection{
			Message: "the agency is not eligible for this work, and the reply has no ISWC", Path: "writer",
			Meaning: "Only a society that represents one of a work's creators or publishers is given an ISWC for it.",
			Advice:  "Declare its iswc if it has one, or let a creator's own society register it.",
		}}
	}
	if lenientISWC(verified.ISWC) == "" {
		return planner.Result{}
	}
	under := metadata{ISWC: verified.ISWC}
	result := planner.Result{Accepted: true, Remote: under.remote(verified, view.Code), Ineligible: verified.ineligible()}
	// Assumed: a work that is attached to an existing ISWC has that among these.
	for _, match := range response.PotentialMatches {
		if iswc := lenientISWC(match.ISWC); iswc != "" {
			result.Matches = append(result.Matches, planner.Match{ISWC: iswc, Title: match.OriginalTitle})
		}
	}
	return result
}

func (w *verifiedSubmission) ineligible() bool { return w.Eligible != nil && !*w.Eligible }

func (r *rejection) given() bool { return r != nil && (r.Code != "" || r.Message != "") }

// Delete implements [planner.Database]. Assumed: reasonCode takes free text.
func (p *Provider) Delete(ctx context.Context, code string, iswc schema.ISWC, reason string) error {
	return change(ctx, p, call{http.MethodDelete, "/submission", url.Values{
		"preferredIswc": {string(iswc)}, "agency": {p.agency}, "workcode": {code},
		"sourceDb": {strconv.Itoa(p.sourceDB)}, "reasonCode": {reason},
	}}, noBody{})
}

// Merge implements [planner.Database].
func (p *Provider) Merge(ctx context.Context, preferred schema.ISWC, duplicates []schema.ISWC) error {
	var body mergeRequest
	for _, iswc := range duplicates {
		body.ISWCs = append(body.ISWCs, string(iswc))
	}
	return change(ctx, p, call{http.MethodPost, "/iswc/merge", url.Values{"preferredIswc": {string(preferred)}, "agency": {p.agency}}}, body)
}

// Demerge implements [planner.Database]. Assumed: its parameters.
func (p *Provider) Demerge(ctx context.Context, preferred schema.ISWC, code string) error {
	return change(ctx, p, call{http.MethodDelete, "/iswc/merge", url.Values{
		"preferredIswc": {string(preferred)}, "agency": {p.agency}, "workcode": {code},
	}}, noBody{})
}
