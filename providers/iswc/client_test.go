package iswc

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

// An operation fails unless it is plainly a success.
type operation struct {
	name  string
	write bool
	call  func(context.Context, *Provider) error
}

func last[T any](_ T, err error) error { return err }

func accepted(results []planner.Result, err error) error {
	switch {
	case err != nil:
		return err
	case results[0].Rejection != nil:
		return results[0].Rejection
	case !results[0].Accepted:
		return &planner.RequestError{Err: errors.New("no answer")}
	}
	return nil
}

var operations = []operation{
	{"search", false, func(ctx context.Context, p *Provider) error { return last(p.Search(ctx, []string{"W1"})) }},
	{"holds", false, func(ctx context.Context, p *Provider) error { return last(p.Holds(ctx, "W1")) }},
	{"lookup", false, func(ctx context.Context, p *Provider) error { return last(p.Lookup(ctx, []schema.ISWC{first})) }},
	{"find", false, func(ctx context.Context, p *Provider) error {
		return last(p.Find(ctx, Query{Titles: []string{"Thaw"}, Contributors: []schema.IPI{ada.IPI}}))
	}},
	{"tasks", false, func(ctx context.Context, p *Provider) error { return last(planner.Tasks(ctx, p, planner.TaskQuery{})) }},
	{"create", true, func(ctx context.Context, p *Provider) error {
		return accepted(p.Submit(ctx, planner.Create, []*schema.Work{plainWork("W1")}))
	}},
	{"update", true, func(ctx context.Context, p *Provider) error {
		return accepted(p.Submit(ctx, planner.Update, []*schema.Work{plainWork("W1")}))
	}},
	{"decide", true, func(ctx context.Context, p *Provider) error {
		return accepted(p.Decide(ctx, []planner.Verdict{verdict(1, "approved", "")}))
	}},
	{"delete", true, func(ctx context.Context, p *Provider) error { return p.Delete(ctx, "W1", first, "error") }},
	{"merge", true, func(ctx context.Context, p *Provider) error { return p.Merge(ctx, first, []schema.ISWC{second}) }},
	{"demerge", true, func(ctx context.Context, p *Provider) error { return p.Demerge(ctx, first, "W1") }},
}

// everyWay gives one answer to each operation, single and batch.
func everyWay(t *testing.T, answer transporttest.Answer, check func(op operation, err error, w *transporttest.World)) {
	for _, size := range []string{"batch_size=1", "batch_size=100"} {
		for _, op := range operations {
			p, w := connect(t, answer, size)
			check(op, op.call(t.Context(), p), w)
		}
	}
}

func TestNonsenseIsNeitherSuccessNorAMiss(t *testing.T) {
	for _, body := range []string{`<html>Sign in</html>`, `OK`, `null`, `{}`, `true`, `"done"`, `[1]`, `[{"submissionId": 1, "subm`, `[] []`, strings.Repeat("[", 1<<16)} {
		everyWay(t, reply(200, body), func(op operation, err error, w *transporttest.World) {
			assert.Equal(t, planner.Unanswered, transporttest.Fault(t, err), "%s: %.20s", op.name, body)
			assert.Len(t, w.Requests, 1)
		})
	}
}

func TestFailedRequests(t *testing.T) {
	for _, c := range []struct {
		answer transporttest.Answer
		fault  planner.Fault
		want   string
	}{
		{
			reply(400, `{"title": "Invalid.", "status": 400, "errors": {"bvltr": ["Unknown value."]}}`, "Content-Type", "application/problem+json"),
			planner.Malformed, "HTTP 400 Bad Request: Invalid. bvltr: Unknown value.",
		},
		{reply(400, `{"why": "unforeseen"}`), planner.Malformed, `{"why": "unforeseen"}`},
		{reply(401, `{"statusCode": 401, "message": "Bad key."}`), planner.Refused, "Bad key. (check CANTUS_ISWC_KEY"},
		{reply(403, `{"statusCode": 403, "message": "Spent."}`, "Retry-After", "3600"), planner.Refused, "Spent.; the quota"},
		{reply(404, `{"statusCode": 404, "message": "No route."}`), planner.Refused, "HTTP 404 Not Found: No route."},
		{reply(413, `<html>Too big</html>`), planner.TooLarge, "HTTP 413 Request Entity Too Large"},
		{reply(504, ``), planner.TimedOut, "HTTP 504"},
		{reply(302, ``, "Location", "/elsewhere"), planner.Unanswered, "redirects are not followed"},
	} {
		everyWay(t, c.answer, func(op operation, err error, w *transporttest.World) {
			assert.Equal(t, c.fault, transporttest.Fault(t, err), op.name)
			require.ErrorContains(t, err, c.want, op.name)
			assert.Len(t, w.Requests, 1)
		})
	}
}

func TestOnlyReadsAreRetriedAfterAServerError(t *testing.T) {
	everyWay(t, reply(500, `{"code": "100", "message": "Failed"}`), func(op operation, err error, w *transporttest.World) {
		assert.Equal(t, planner.Unanswered, transporttest.Fault(t, err), op.name)
		assert.Equal(t, op.write, len(w.Requests) == 1, op.name)
	})
}

func TestAnEchoedKeyIsNeverShown(t *testing.T) {
	for _, body := range []string{
		`KEY`, `{"statusCode": 401, "message": "KEY"}`, `{"code": "KEY", "message": "KEY"}`, `{"errors": {"KEY": ["KEY"]}}`, `{"iswc": "KEY"}`,
		`[{"submissionId": "KEY"}]`, `[{"submissionId": 1, "searchId": 1, "taskId": 1, "rejection": {"code": "100", "message": "KEY"}}]`,
	} {
		for _, status := range []int{200, 400, 401, 404, 500} {
			everyWay(t, reply(status, strings.ReplaceAll(body, "KEY", testKey), "X-Key", testKey), func(op operation, err error, w *transporttest.World) {
				assert.NotContains(t, fmt.Sprintf("%v %#v %s", err, err, &w.Debug), testKey, op.name)
			})
		}
	}
}

// FuzzReplies holds that no reply crashes the client, that a success was at
// least JSON, and that a work which is read can be compared and has an ISWC.
func FuzzReplies(f *testing.F) {
	for _, body := range []string{
		``, `{"code": 130, "message": "No"}`, `{"status": 404, "errors": {"a": ["b"]}}`, verified("W1", first),
		results(under(first, intoSecond, held("021", "W1"))), under(second, fromFirst, strings.Replace(fullJSON, "preferredIswc", "iswc", 1)),
		`[{"submissionId": 1, "submission": ` + verified("W1", first) + `}]`,
		`[{"workflowTaskId": 1, "status": "Approved", "createdDate": "2030-01-02T03:04:05", "iswcMetadata": ` + under(first, "") + `}]`,
	} {
		f.Add(uint8(0), []byte(body))
	}
	f.Fuzz(func(t *testing.T, pick uint8, body []byte) {
		status := []int{200, 400, 404}[pick%3]
		text := strings.TrimSpace(strings.TrimPrefix(string(body), "\ufeff"))
		p, _ := connect(t, reply(status, string(body)), "environment=simulator", []string{"batch_size=1", "batch_size=2"}[pick/3%2])
		for _, op := range operations {
			if err := op.call(t.Context(), p); err == nil && (status == 200 || op.write) {
				require.True(t, status == 200 && (text == "" && op.write || json.Valid([]byte(text))), op.name)
			}
		}
		remotes, _ := p.Search(t.Context(), []string{"W1"})
		for _, remote := range remotes {
			require.NotEmpty(t, lenientISWC(string(remote.Work.ISWC)))
			require.Empty(t, p.Compare(remote.Work, remote.Work))
			require.Equal(t, p.Digest(remote.Work), p.Digest(p.Align(p.View(fullWork()), remote.Work)), "aligning only respells")
		}
	})
}
