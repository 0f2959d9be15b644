package iswc

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"cantus/internal/transport"
	"cantus/planner"
)

// call is one operation of the API.
type call struct {
	method, path string
	query        url.Values
}

// The searches and the listing of tasks change nothing, whatever their method.
func (c call) safe() bool {
	return c.method == http.MethodGet || strings.HasPrefix(c.path, "/iswc/search")
}

// noBody is the body of a request that has none.
type noBody struct{}

// send makes a call, and returns the reply whatever its status.
func send[Body any](ctx context.Context, p *Provider, c call, body Body) (*transport.Reply, error) {
	request := transport.Request{
		Method: c.method, Path: c.path, Query: c.query, Safe: c.safe(), Busy: busy,
		Header: http.Header{"Accept": {"application/json"}, "Ocp-Apim-Subscription-Key": {p.client.Credential(keyVariable)}},
	}
	if _, none := any(body).(noBody); !none {
		request.Header.Set("Content-Type", "application/json")
		var err error
		if request.Body, err = json.Marshal(body); err != nil {
			return nil, &planner.RequestError{Fault: planner.Refused, Err: err}
		}
	}
	return p.client.Do(ctx, request)
}

// busy reports whether a reply to a read asks for a retry, as a whole or in one
// entry of a batch.
func busy(reply *transport.Reply) bool {
	if !succeeded(reply) {
		body, _ := readProblem(reply)
		return body.transient()
	}
	codes := gjson.GetBytes(jsonBody(reply), "#.rejection.code").Array()
	return slices.ContainsFunc(codes, func(code gjson.Result) bool { return rejection{Code: word(code.String())}.transient() })
}

// decode reads a successful reply's JSON.
func decode[T any](p *Provider, reply *transport.Reply) (result T, _ error) {
	if !succeeded(reply) {
		return result, p.failure(reply)
	}
	body := jsonBody(reply)
	if string(body) == "null" {
		return result, p.unintelligible(errors.New("it is null"))
	}
	if err := json.Unmarshal(body, &result); err != nil {
		return result, p.unintelligible(err)
	}
	return result, nil
}

// ask is send, then decode.
func ask[T, Body any](ctx context.Context, p *Provider, c call, body Body) (result T, _ error) {
	reply, err := send(ctx, p, c, body)
	if err != nil {
		return result, err
	}
	return decode[T](p, reply)
}

func succeeded(reply *transport.Reply) bool { return reply.Status/100 == 2 }

func jsonBody(reply *transport.Reply) []byte {
	return bytes.TrimSpace(bytes.TrimPrefix(reply.Body, []byte("\xef\xbb\xbf")))
}

func (p *Provider) unintelligible(cause error) error {
	return p.client.Errorf(planner.Unanswered, "the reply cannot be understood (--debug shows it): %s", p.client.Excerpt(cause.Error()))
}

// readProblem reads a failed request's body. It is not ok if that is no JSON
// object, as a proxy's error page is not.
func readProblem(reply *transport.Reply) (body problem, ok bool) {
	return body, json.Unmarshal(jsonBody(reply), &body) == nil
}

func (b problem) String() string {
	parts := []string{cmp.Or(b.Message, b.Detail, b.Title)}
	if b.Code != "" {
		parts[0] = fmt.Sprintf("error %s, %s", b.Code, parts[0])
	}
	for _, field := range slices.Sorted(maps.Keys(b.Errors)) {
		parts = append(parts, field+": "+strings.Join(b.Errors[field], " "))
	}
	return strings.Join(parts, " ")
}

// failure returns the error for a reply that is not a success.
func (p *Provider) failure(reply *transport.Reply) error {
	said := ""
	if body, ok := readProblem(reply); ok && body.String() != "" {
		said = p.client.Excerpt(body.String())
	} else if text := string(jsonBody(reply)); !strings.HasPrefix(text, "<") {
		said = p.client.Excerpt(text)
	}
	if reply.Status == http.StatusUnauthorized || reply.Status == http.StatusForbidden && reply.Header.Get("Retry-After") == "" {
		said += " (check " + keyVariable + ", and that it is for this environment and agency)"
	}
	return p.client.Failure(reply, strings.TrimSpace(said))
}

// notFound reports whether the service itself says that it has no such thing.
// Assumed: it says so with no body, with problem+json, with one of missCodes,
// or in words that name what is missing. The gateway's 404, for a path that it
// does not know, says nothing of works; nor does a proxy's.
func notFound(reply *transport.Reply) bool {
	if reply.Status != http.StatusNotFound {
		return false
	}
	body, ok := readProblem(reply)
	switch {
	case len(jsonBody(reply)) == 0:
		return true
	case !ok:
		return namesMiss(string(jsonBody(reply)))
	case body.Code != "":
		return slices.Contains(missCodes, body.Code)
	}
	return body.StatusCode == 0 && (body.Status == http.StatusNotFound || namesMiss(body.Message))
}

// namesMiss reports whether a text is a sentence like "ISWC not found".
func namesMiss(text string) bool {
	subject, missing := strings.CutSuffix(strings.ToLower(strings.Trim(text, `".`)), " not found")
	return missing && slices.Contains([]string{"iswc", "work", "submission", "iswc submission", "workflow task"}, subject)
}

// declined returns the error for a failed call about one change: a rejection
// if the service has declined that change, and else the request's failure.
func (p *Provider) declined(reply *transport.Reply) error {
	body, _ := readProblem(reply)
	switch status := reply.Status; {
	case body.Code != "" && slices.Contains([]int{http.StatusBadRequest, http.StatusNotFound, http.StatusConflict, http.StatusUnprocessableEntity}, status):
		return p.explain(&body.rejection)
	case notFound(reply):
		return &planner.Rejection{Message: p.failure(reply).Error(), Advice: "Check the ISWCs and the work code with `cantus search`."}
	}
	return p.failure(reply)
}

// change makes a call that has no reply but its status.
func change[Body any](ctx context.Context, p *Provider, c call, body Body) error {
	reply, err := send(ctx, p, c, body)
	switch {
	case err != nil:
		return err
	case !succeeded(reply):
		return p.declined(reply)
	case len(jsonBody(reply)) == 0:
		return nil
	}
	// Success has no body. One that came anyway may be a proxy's page, or a
	// rejection, so the planner is left to ask what happened.
	if body, _ := readProblem(reply); body.Code != "" {
		return p.explain(&body.rejection)
	}
	return p.failure(reply)
}
