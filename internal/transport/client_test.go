package transport

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/allowance"
	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/state"
)

type (
	world  = transporttest.World
	answer = transporttest.Answer
)

var (
	reply, fail = transporttest.Reply, transporttest.Fail

	read  = Request{Method: http.MethodGet, Path: "/works", Safe: true}
	write = Request{Method: http.MethodPost, Path: "/works", Body: []byte("a work")}
)

func connect(host planner.Host, rate int) *Client {
	registry := planner.Registry{Realm: planner.Test, RequestsPerMinute: rate, Scope: state.Scope{Provider: "registry", Environment: "test"}}
	return New(host, registry, "https://registry.invalid", "ENDPOINT")
}

// outcome makes a request, and returns an error unless the reply is a 200.
func outcome(ctx context.Context, c *Client, request Request) error {
	got, err := c.Do(ctx, request)
	if err == nil && got.Status != http.StatusOK {
		return c.Failure(got, c.Excerpt(string(got.Body)))
	}
	return err
}

func stream(body io.Reader) answer {
	return func(*http.Request) (*http.Response, error) {
		return &http.Response{StatusCode: http.StatusOK, Header: http.Header{}, Body: io.NopCloser(body)}, nil
	}
}

func TestOnlyWhatIsSafeIsRetried(t *testing.T) {
	for name, c := range map[string]struct {
		answer        answer
		reads, writes int
		fault         planner.Fault
	}{
		"500":           {reply(500, ""), 5, 1, planner.Unanswered},
		"503":           {reply(503, "", "Retry-After", "3"), 5, 1, planner.Unanswered},
		"504":           {reply(504, ""), 1, 1, planner.TimedOut},
		"408":           {reply(408, ""), 1, 1, planner.TimedOut},
		"429":           {reply(429, ""), 5, 5, planner.Refused},
		"429 for long":  {reply(429, "", "Retry-After", "301"), 1, 1, planner.Refused},
		"spent quota":   {reply(403, "", "Retry-After", "60"), 1, 1, planner.Refused},
		"400":           {reply(400, ""), 1, 1, planner.Malformed},
		"401":           {reply(401, ""), 1, 1, planner.Refused},
		"413":           {reply(413, ""), 1, 1, planner.TooLarge},
		"422":           {reply(422, ""), 1, 1, planner.Malformed},
		"lost reply":    {fail(io.ErrUnexpectedEOF), 5, 1, planner.Unanswered},
		"cut reply":     {stream(iotest.ErrReader(io.ErrUnexpectedEOF)), 5, 1, planner.Unanswered},
		"time-out":      {fail(os.ErrDeadlineExceeded), 1, 1, planner.TimedOut},
		"no connection": {fail(&net.OpError{Op: "dial", Err: os.ErrDeadlineExceeded}), 5, 1, planner.Refused},
		"no proxy":      {fail(&net.OpError{Op: "proxyconnect", Err: io.EOF}), 5, 1, planner.Refused},
		"certificate":   {fail(&tls.CertificateVerificationError{Err: errors.New("unknown authority")}), 1, 1, planner.Refused},
		"bad redirect":  {reply(302, "", "Location", "http://[bad"), 1, 1, planner.Unanswered},
	} {
		t.Run(name, func(t *testing.T) {
			for request, attempts := range map[*Request]int{&read: c.reads, &write: c.writes} {
				w := &world{Answers: []answer{c.answer}}
				err := outcome(t.Context(), connect(w.Host(), 0), *request)
				assert.Equal(t, c.fault, transporttest.Fault(t, err), request.Method)
				require.Len(t, w.Requests, attempts, request.Method)
				assert.Equal(t, string(request.Body), w.Requests[attempts-1].Body)
			}
		})
	}
}

func TestPausesBetweenAttempts(t *testing.T) {
	w := &world{Answers: []answer{
		reply(429, "", "Retry-After", "Mon, 04 Mar 2030 12:00:20 GMT"), reply(429, "", "Retry-After", "7"),
		reply(429, "", "Retry-After", "soon"), reply(502, ""), reply(200, ""),
	}}
	require.NoError(t, outcome(t.Context(), connect(w.Host(), 0), read))
	assert.Equal(t, []time.Duration{20 * time.Second, 7 * time.Second, window, 8 * time.Second}, w.Waits)
}

func TestALimitSaysWhenToComeBack(t *testing.T) {
	w := &world{Answers: []answer{reply(403, "", "Retry-After", "7200"), reply(429, "", "Retry-After", "600")}}
	c := connect(w.Host(), 0)
	require.ErrorContains(t, outcome(t.Context(), c, read), "the quota of requests is spent, and the key is not at fault: try again in 2h0m0s")
	require.ErrorContains(t, outcome(t.Context(), c, read), "try again in 10m0s")
}

func TestRetriesSpendTheAllowance(t *testing.T) {
	w := &world{Answers: []answer{reply(500, "")}}
	require.ErrorIs(t, outcome(allowance.With(t.Context(), 2), connect(w.Host(), 0), read), allowance.ErrSpent)
	assert.Len(t, w.Requests, 2)
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) { return len(p), nil }

func TestAnEndlessReplyIsAbandoned(t *testing.T) {
	w := &world{Answers: []answer{stream(zeros{})}}
	err := outcome(t.Context(), connect(w.Host(), 0), read)
	require.ErrorContains(t, err, "larger than 64 MiB")
	assert.Equal(t, planner.TimedOut, transporttest.Fault(t, err), "a smaller batch may do")
	assert.Len(t, w.Requests, 1)
}

// serve returns a client of a server on loopback.
func serve(t *testing.T, handler http.HandlerFunc) *Client {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	host := (&world{Env: map[string]string{"ENDPOINT": server.URL}}).Host()
	host.Network = Network()
	return connect(host, 0)
}

func TestRedirectsAreNotFollowed(t *testing.T) {
	for _, status := range []int{301, 302, 303, 307, 308} {
		var arrived atomic.Int32
		c := serve(t, func(w http.ResponseWriter, r *http.Request) {
			arrived.Add(1)
			http.Redirect(w, r, "/elsewhere", status)
		})
		require.ErrorContains(t, outcome(t.Context(), c, read), "redirects are not followed")
		assert.Equal(t, planner.Unanswered, transporttest.Fault(t, outcome(t.Context(), c, write)))
		assert.EqualValues(t, 2, arrived.Load())
	}
}

func TestInterruptInFlight(t *testing.T) {
	t.Run("finishes a write", func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		c := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			interrupt()
			_, _ = io.WriteString(w, strings.Repeat("done", 1<<18))
		})
		got, err := c.Do(ctx, write)
		require.NoError(t, err)
		assert.Len(t, got.Body, 1<<20)
	})
	t.Run("abandons a read", func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		c := serve(t, func(_ http.ResponseWriter, r *http.Request) {
			interrupt()
			<-r.Context().Done()
		})
		require.ErrorIs(t, outcome(ctx, c, read), context.Canceled)
	})
}

func TestAReadHasNoBody(t *testing.T) {
	w := &world{Answers: []answer{func(r *http.Request) (*http.Response, error) {
		assert.Nil(t, r.Body, "HTTP/2 would send even an empty one")
		return reply(200, "")(r)
	}}}
	require.NoError(t, outcome(t.Context(), connect(w.Host(), 0), read))
}

func TestARetryAfterDateIsReadAgainstTheDateOfItsReply(t *testing.T) {
	for _, hour := range []string{"09", "12", "15"} {
		limited := reply(429, "", "Date", "Mon, 04 Mar 2030 "+hour+":00:00 GMT", "Retry-After", "Mon, 04 Mar 2030 "+hour+":00:20 GMT")
		w := &world{Answers: []answer{limited, reply(200, "")}}
		got, err := connect(w.Host(), 0).Do(t.Context(), write)
		require.NoError(t, err)
		assert.Equal(t, 200, got.Status)
		assert.Equal(t, []time.Duration{20 * time.Second}, w.Waits)
	}
}
