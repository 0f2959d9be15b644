// Package transporttest gives tests a host whose network is a script and whose
// clock moves only when it is slept on. It opens no socket.
package transporttest

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Answer is what becomes of one request.
type Answer func(*http.Request) (*http.Response, error)

// Reply answers with a status, a body, and headers as names and values in turn.
func Reply(status int, body string, header ...string) Answer {
	return func(*http.Request) (*http.Response, error) {
		response := &http.Response{StatusCode: status, Header: http.Header{}, Body: io.NopCloser(strings.NewReader(body))}
		for i := 0; i < len(header); i += 2 {
			response.Header.Set(header[i], header[i+1])
		}
		return response, nil
	}
}

// Fail answers with the network's error.
func Fail(err error) Answer {
	return func(*http.Request) (*http.Response, error) { return nil, err }
}

// Request is one that was sent.
type Request struct {
	At     time.Time
	Method string
	URL    *url.URL
	Header http.Header
	Body   string
}

// Line returns the request's method and URL.
func (r Request) Line() string { return r.Method + " " + r.URL.String() }

// World is all that a provider can reach. It is not safe for concurrent use.
type World struct {
	Env   map[string]string
	Files fstest.MapFS
	// Answers are used in turn, and the last for every request after it.
	Answers []Answer
	// Sleeping, if not nil, is called as each wait begins.
	Sleeping func()

	Requests []Request
	Waits    []time.Duration
	Debug    strings.Builder

	elapsed time.Duration
	windows map[state.Scope][]time.Time
}

// Host returns the world as a provider takes it.
func (w *World) Host() planner.Host {
	return planner.Host{
		Getenv: func(name string) string { return w.Env[name] },
		Open:   func(name string) (fs.File, error) { return w.Files.Open(name) },
		Clock:  w, Network: w, Debug: &w.Debug,
		Simulator: func(planner.Registry) http.RoundTripper { return w },
		Window: func(_ context.Context, scope state.Scope, update func([]time.Time) []time.Time) error {
			if w.windows == nil {
				w.windows = map[state.Scope][]time.Time{}
			}
			w.windows[scope] = update(w.windows[scope])
			return nil
		},
	}
}

// Now implements [planner.Clock].
func (w *World) Now() time.Time {
	return time.Date(2030, time.March, 4, 12, 0, 0, 0, time.UTC).Add(w.elapsed)
}

// Advance moves the clock.
func (w *World) Advance(d time.Duration) { w.elapsed += d }

// Sleep implements [planner.Clock].
func (w *World) Sleep(ctx context.Context, d time.Duration) error {
	if w.Sleeping != nil {
		w.Sleeping()
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	w.Waits = append(w.Waits, d)
	w.Advance(d)
	return nil
}

// RoundTrip records a request, and gives it the next answer.
func (w *World) RoundTrip(request *http.Request) (*http.Response, error) {
	var body strings.Builder
	if request.Body != nil {
		defer request.Body.Close()
		if _, err := io.Copy(&body, request.Body); err != nil {
			return nil, err
		}
	}
	w.Requests = append(w.Requests, Request{w.Now(), request.Method, request.URL, request.Header, body.String()})
	if len(w.Answers) == 0 {
		return nil, errors.New("the script has no answer")
	}
	return w.Answers[min(len(w.Requests), len(w.Answers))-1](request)
}

// Block returns a provider block from settings written as "name=value". A later
// setting replaces an earlier one of the same name.
func Block(name string, settings ...string) *schema.Provider {
	block := &schema.Provider{Name: name}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		block.Settings = append([]schema.Setting{{Name: name, Value: value}}, block.Settings...)
	}
	return block
}

// Fault returns the fault of an error, which must be a request's.
func Fault(t testing.TB, err error) planner.Fault {
	t.Helper()
	var failed *planner.RequestError
	require.ErrorAs(t, err, &failed)
	return failed.Fault
}

// Findings returns each problem as "path: summary", with "warning" before one
// that is no error.
func Findings(problems []schema.Problem) (findings []string) {
	for _, problem := range problems {
		finding := problem.Place.Path + ": " + problem.Summary
		if problem.Warning {
			finding = "warning " + finding
		}
		findings = append(findings, finding)
	}
	return findings
}
