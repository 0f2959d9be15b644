package simulator_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"cantus/internal/simulator"
)

const (
	ada   = `{"nameNumber":199,"role":"CA"}`
	ben   = `{"nameNumber":297,"role":"C"}`
	cleo  = `{"nameNumber":395,"role":"AR"}`
	north = `{"nameNumber":493,"role":"AM"}`

	unseen = "T0000000010"
)

// registry is a simulator with a clock, reached by literal requests.
type registry struct {
	*simulator.Simulator
	t   testing.TB
	now time.Time
}

func start(t testing.TB, options simulator.Options) *registry {
	r := &registry{t: t, now: time.Date(2026, time.March, 31, 23, 0, 0, 0, time.UTC)}
	options.Now = func() time.Time { return r.now }
	r.Simulator = simulator.New(options)
	return r
}

type response struct {
	status int
	header http.Header
	body   string
}

func (r response) get(path string) string { return gjson.Get(r.body, path).String() }

// do sends a line such as "GET /path". Headers are given as name, value, and override the defaults.
func (r *registry) do(line, body string, headers ...string) response {
	r.t.Helper()
	method, target, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(r.t.Context(), method, "https://registry.invalid"+target, strings.NewReader(body))
	require.NoError(r.t, err)
	request.Header.Set("Ocp-Apim-Subscription-Key", "key")
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	reply, err := r.RoundTrip(request)
	require.NoError(r.t, err)
	defer reply.Body.Close()
	text, err := io.ReadAll(reply.Body)
	require.NoError(r.t, err)
	return response{reply.StatusCode, reply.Header, string(text)}
}

func (r *registry) must(status int, line, body string) response {
	r.t.Helper()
	got := r.do(line, body)
	require.Equal(r.t, status, got.status, got.body)
	return got
}

func (r *registry) rejects(code, line, body string) {
	r.t.Helper()
	got := r.do(line, body)
	assert.Equal(r.t, code, got.get("code"), got.body)
	assert.Contains(r.t, []int{400, 404}, got.status)
}

// work writes a submission of agency 101. Each of more is a further field.
func work(code, title, parties string, more ...string) string {
	return fmt.Sprintf(`{"agency":"101","sourcedb":101,"workcode":%q,"category":"DOM","originalTitle":%q,"interestedParties":[%s]%s}`,
		code, title, parties, strings.Join(append([]string{""}, more...), ","))
}

func preferring(iswc string) string { return `"preferredIswc":"` + iswc + `"` }

func (r *registry) add(code, title, parties string, more ...string) string {
	r.t.Helper()
	return r.must(201, "POST /submission", work(code, title, parties, more...)).get("verifiedSubmission.iswc")
}

// held reads a path in the metadata of the ISWC that a work is on.
func (r *registry) held(code, path string) string {
	r.t.Helper()
	return r.must(200, "GET /iswc/searchByAgencyWorkCode?agency=101&workCode="+code, "").get("0." + path)
}

func (r *registry) merge(duplicate, preferred string) {
	r.t.Helper()
	r.must(204, "POST /iswc/merge?agency=101&preferredIswc="+preferred, `{"iswcs":["`+duplicate+`"]}`)
}

func deletion(code, iswc string) string {
	return "DELETE /submission?agency=101&sourceDb=101&reasonCode=error&workcode=" + code + "&preferredIswc=" + iswc
}
