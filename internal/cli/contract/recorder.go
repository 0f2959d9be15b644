package contract

import (
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/schema"
)

// request is one that the provider made.
type request struct {
	method, path string
	query        url.Values
	header       http.Header
	body         []byte
}

// recorder is a provider whose requests are kept, and go nowhere.
type recorder struct {
	*iswc.Provider
	requests []request
}

// newRecorder takes the agency and source database from the block. Whatever
// its environment, no credential is read and no request is held back.
func newRecorder(block *schema.Provider, batchSize int) (*recorder, error) {
	offline := &schema.Provider{Name: block.Name, Place: block.Place, Settings: []schema.Setting{
		{Name: "environment", Value: "simulator"}, {Name: "batch_size", Value: strconv.Itoa(batchSize)},
		{Name: "agency", Value: block.Get("agency")}, {Name: "source_db", Value: block.Get("source_db")},
	}}
	r := &recorder{}
	provider, problems := iswc.New(offline, planner.Host{Simulator: func(planner.Registry) http.RoundTripper { return r }})
	if len(problems) > 0 {
		return nil, planner.Problems(problems)
	}
	r.Provider = provider.(*iswc.Provider)
	return r, nil
}

// RoundTrip answers each call with the emptiest reply that is a success.
func (r *recorder) RoundTrip(sent *http.Request) (*http.Response, error) {
	recorded := request{method: sent.Method, path: sent.URL.Path, query: sent.URL.Query(), header: sent.Header}
	if sent.Body != nil {
		defer sent.Body.Close()
		var err error
		if recorded.body, err = io.ReadAll(sent.Body); err != nil {
			return nil, err
		}
	}
	r.requests = append(r.requests, recorded)
	reply := "[]"
	switch {
	case sent.Method == http.MethodDelete || recorded.path == "/iswc/merge":
		reply = ""
	case recorded.path == "/submission":
		reply = "{}"
	}
	return &http.Response{StatusCode: http.StatusOK, Header: http.Header{}, Body: io.NopCloser(strings.NewReader(reply))}, nil
}
