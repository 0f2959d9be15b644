package simulator

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"time"

	"cantus/internal/simulator/iswcdb"
	"cantus/internal/simulator/store"
)

// maxBody bounds any request.
const maxBody = 256 << 20

// Options configure a Simulator. The zero value is in memory, unlimited and lenient.
type Options struct {
	// Path is the file of records, which several processes may share. It and its
	// folder are made on the first write. Empty means in memory.
	Path string
	// Now is the clock; nil means time.Now.
	Now func() time.Time

	// RequestsPerMinute limits ISWC requests in a sliding window (429). 0 means no limit.
	RequestsPerMinute int
	// MonthlyQuota limits ISWC requests in a calendar month (403). 0 means no limit.
	MonthlyQuota int
	// MaxBatch limits the items of an ISWC batch (413). 0 means no limit.
	MaxBatch int

	// Key is the ISWC subscription key. If it is empty, any key is accepted, but one must be sent.
	Key string
	// SOCAN holds SOCAN's credentials, each treated as Key is.
	SOCAN Credentials
	// TokenUses makes a SOCAN token expire after so many calls. 0 means only after an hour.
	TokenUses int

	// StrictISWCs rejects an ISWC that the simulator has not seen, instead of taking it as registered.
	StrictISWCs bool
	// Eligible reports whether an agency represents a party. Nil means always.
	// It must not call the Simulator.
	Eligible func(agency string, nameNumber int64) bool
	// Groups holds the members of each group pseudonym (MD/17).
	Groups map[int64][]int64

	// Conditions hold until [Simulator.SetConditions] replaces them.
	Conditions Conditions
}

// Credentials are what SOCAN issues to a member.
type Credentials struct {
	APIKey, APISecret, Username, Password string
}

// Simulator serves the registries. It is safe for concurrent use.
type Simulator struct {
	options    Options
	records    store.Store
	conditions conditions

	mu     sync.Mutex // guards the rest
	usage  usage
	tokens map[string]*token
	log    []Request
}

// New returns a simulator. It does no I/O.
func New(options Options) *Simulator {
	if options.Now == nil {
		options.Now = time.Now
	}
	return &Simulator{
		options: options, records: store.New(options.Path), tokens: map[string]*token{},
		conditions: conditions{Conditions: options.Conditions},
	}
}

// ServeHTTP implements http.Handler.
func (s *Simulator) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	rep := s.serve(r)
	maps.Copy(w.Header(), rep.header)
	w.WriteHeader(rep.status)
	_, _ = w.Write(rep.body) // A client that has gone cannot be told.
}

// RoundTrip implements http.RoundTripper without a socket. It ignores the host.
func (s *Simulator) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.Body != nil {
		defer r.Body.Close()
	}
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	rep := s.serve(r)
	return &http.Response{
		Status: fmt.Sprintf("%d %s", rep.status, http.StatusText(rep.status)), StatusCode: rep.status,
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1,
		Header: rep.header, Body: io.NopCloser(bytes.NewReader(rep.body)), ContentLength: int64(len(rep.body)),
		Request: r,
	}, nil
}

// call is a request whose body has been read.
type call struct {
	*http.Request
	body  []byte
	items int // for the log
}

func (c *call) route() string { return c.Method + " " + c.URL.Path }

// Header is in every reply, so that no client can take one for a real registry's.
const Header = "Cantus-Simulator"

func (s *Simulator) serve(r *http.Request) reply {
	rep := s.route(r)
	rep.header.Set(Header, "true")
	return rep
}

func (s *Simulator) route(r *http.Request) reply {
	c := &call{Request: r}
	if r.Body != nil {
		var err error
		switch c.body, err = io.ReadAll(io.LimitReader(r.Body, maxBody+1)); {
		case err != nil:
			return gatewayError(http.StatusBadRequest, "The request's body could not be read.")
		case len(c.body) > maxBody:
			return gatewayError(http.StatusRequestEntityTooLarge, "The request is too large.")
		}
	}
	arrived := s.now()
	var rep reply
	switch area, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/"); area {
	case "simulator":
		return s.serveControl(c)
	case "cwr":
		rep = s.serveCWR(c)
	case "auth", "api", "sandbox":
		rep = s.serveSOCAN(c)
	default:
		rep = s.serveISWC(c, s.options.Now())
	}
	rep.header.Set("Date", s.now().UTC().Format(http.TimeFormat))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log = append(s.log, Request{arrived, r.Method, r.URL.Path, rep.status, c.items})
	return rep
}

// Request is a line of the request log, which leaves out the control endpoints.
type Request struct {
	Time   time.Time `json:"time"`
	Method string    `json:"method"`
	Path   string    `json:"path"`
	Status int       `json:"status"`
	// Items counts what a batch or a workbook held. It is 0 for a request refused unread.
	Items int `json:"items"`
}

// Requests returns the requests that this Simulator has answered, in order.
func (s *Simulator) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]Request{}, s.log...)
}

// Counts returns the number of logged requests by "METHOD path".
func (s *Simulator) Counts() map[string]int {
	counts := map[string]int{}
	for _, r := range s.Requests() {
		counts[r.Method+" "+r.Path]++
	}
	return counts
}

// ClearRequests empties the log. The rate window is not affected.
func (s *Simulator) ClearRequests() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log = nil
}

func (s *Simulator) database(tx *store.Tx) *iswcdb.DB {
	o, c := s.options, s.conditions.get()
	return iswcdb.Open(tx, iswcdb.Rules{
		Strict: o.StrictISWCs, Eligible: o.Eligible, Groups: o.Groups,
		TaskPage: c.TaskPage, HideDeleted: c.HideDeleted, Undated: c.Undated, RefuseDeleted: c.RefuseDeleted,
		Dropped: c.Dropped, Unrepresented: c.Unrepresented,
	}, s.now())
}

// transact runs fn on the ISWC Database, within the store's View or Update.
func transact[T any](s *Simulator, within func(func(*store.Tx) error) error, fn func(*iswcdb.DB) (T, error)) (T, error) {
	var result T
	err := within(func(tx *store.Tx) (err error) {
		result, err = fn(s.database(tx))
		return err
	})
	return result, err
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

func textReply(status int, mediaType, text string) reply {
	return reply{status, http.Header{"Content-Type": {mediaType + "; charset=utf-8"}}, []byte(text)}
}

func jsonReply[T any](status int, value T) reply {
	body, err := json.Marshal(value)
	if err != nil {
		return textReply(http.StatusInternalServerError, "text/plain", err.Error())
	}
	rep := textReply(status, "application/json", "")
	rep.body = body
	return rep
}

func noContent() reply { return reply{status: http.StatusNoContent, header: http.Header{}} }

// accepts reports whether a credential was sent, and is the right one if there is a right one.
func accepts(want, got string) bool { return got != "" && (want == "" || got == want) }
