package faults

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/transport"
)

// requestFault is a way in which a request can go wrong.
type requestFault struct {
	name  string
	suits func(*http.Request) bool
	serve serve
}

type serve func(*storm, *http.Request) (*http.Response, error)

const (
	itemMissing       = "item missing from a batch reply"
	searchItemMissing = "item missing from a search"
)

func requestFaults() []requestFault {
	always := func(*http.Request) bool { return true }
	forISWC := func(r *http.Request) bool { return !forSOCAN(r) }
	isBatch := func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "/batch") }
	writesBatch := func(r *http.Request) bool { return isBatch(r) && isWrite(r) }
	searchesCodes := func(r *http.Request) bool { return r.URL.Path == "/iswc/searchByAgencyWorkCode/batch" }
	hasToken := func(r *http.Request) bool { return r.Header.Get("Authorization") != "" }
	page := answer(http.StatusOK, "<html><body>Sign in to the network</body></html>")
	return []requestFault{
		{"429", always, comeBack(http.StatusTooManyRequests, 20*time.Second)},
		{"403 quota", forISWC, comeBack(http.StatusForbidden, 72*time.Hour)},
		{"413", func(r *http.Request) bool { return isBatch(r) || forSOCAN(r) && isWrite(r) }, answer(http.StatusRequestEntityTooLarge, "")},
		{"5xx before the effect", always, answer(http.StatusServiceUnavailable, "")},
		{"5xx after the effect", isWrite, afterEffect(answer(http.StatusInternalServerError, `{"statusCode": 500, "message": "Internal error"}`))},
		{"time-out before the effect", always, timeOut},
		{"time-out after the effect", isWrite, afterEffect(timeOut)},
		{"lost reply", isWrite, afterEffect(hangUp)},
		{"cut reply", always, cut},
		{"HTML before the effect", always, page},
		{"HTML after the effect", isWrite, afterEffect(page)},
		{itemMissing, writesBatch, editItems(dropOne)},
		{searchItemMissing, searchesCodes, editItems(dropOne)},
		{"batch reply reordered", isBatch, editItems(reverse)},
		{"expired token", hasToken, expireToken},
		{"crash before a request", always, die},
		{"crash after a request", isWrite, afterEffect(die)},
		{"Ctrl-C in a request", always, interruptRequest},
	}
}

func reply(status int, body string) *http.Response {
	recorder := httptest.NewRecorder()
	recorder.Code, recorder.Body = status, bytes.NewBufferString(body)
	return recorder.Result()
}

func answer(status int, body string) serve {
	return func(*storm, *http.Request) (*http.Response, error) { return reply(status, body), nil }
}

func comeBack(status int, wait time.Duration) serve {
	return func(s *storm, r *http.Request) (*http.Response, error) {
		if !forSOCAN(r) {
			s.quietUntil = s.clock.Now().Add(wait)
		}
		response := reply(status, `{"statusCode": `+strconv.Itoa(status)+`, "message": "Try again later."}`)
		response.Header.Set("Retry-After", strconv.Itoa(int(wait.Seconds())))
		return response, nil
	}
}

// afterEffect lets the registry act on a request, and replaces its reply.
func afterEffect(instead serve) serve {
	return func(s *storm, r *http.Request) (*http.Response, error) {
		response, err := s.registry.RoundTrip(r)
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		return instead(s, r)
	}
}

func timeOut(s *storm, _ *http.Request) (*http.Response, error) {
	s.clock.advance(transport.Timeout)
	return nil, os.ErrDeadlineExceeded
}

func hangUp(*storm, *http.Request) (*http.Response, error) { return nil, syscall.ECONNRESET }

func die(s *storm, _ *http.Request) (*http.Response, error) { return nil, s.crash() }

func interruptRequest(s *storm, r *http.Request) (*http.Response, error) {
	s.interrupt()
	return s.registry.RoundTrip(r)
}

func expireToken(s *storm, r *http.Request) (*http.Response, error) {
	s.clock.advance(time.Hour)
	return s.registry.RoundTrip(r)
}

// editBody replaces the body of the registry's reply.
func editBody(s *storm, r *http.Request, edit func([]byte) io.Reader) (*http.Response, error) {
	response, err := s.registry.RoundTrip(r)
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(response.Body)
	response.Body = io.NopCloser(edit(body))
	return response, err
}

// cut ends a reply early. Half the time JSON ends with no error, as it does
// where a proxy has taken the part for the whole.
func cut(s *storm, r *http.Request) (*http.Response, error) {
	return editBody(s, r, func(body []byte) io.Reader {
		if json.Valid(body) && s.random.IntN(2) == 0 {
			return bytes.NewReader(body[:1+s.random.IntN(len(body)-1)])
		}
		return io.MultiReader(bytes.NewReader(body[:s.random.IntN(len(body)+1)]), iotest.ErrReader(io.ErrUnexpectedEOF))
	})
}

func editItems(edit func(*storm, []json.RawMessage) []json.RawMessage) serve {
	return func(s *storm, r *http.Request) (*http.Response, error) {
		return editBody(s, r, func(body []byte) io.Reader {
			var items []json.RawMessage
			require.NoError(s.t, json.Unmarshal(body, &items), "%s", body)
			body, err := json.Marshal(edit(s, items))
			require.NoError(s.t, err)
			return bytes.NewReader(body)
		})
	}
}

func dropOne(s *storm, items []json.RawMessage) []json.RawMessage {
	if len(items) == 0 {
		return items
	}
	at := s.random.IntN(len(items))
	return slices.Delete(items, at, at+1)
}

func reverse(_ *storm, items []json.RawMessage) []json.RawMessage {
	slices.Reverse(items)
	return items
}
