package simulator

import (
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"cantus/internal/simulator/iswcdb"
	"cantus/internal/simulator/strictjson"
)

// An operation reads a request, noting its faults, and returns the work to be
// done. That work is done only if there are none.
type operation func(*input) action

type action func(*iswcdb.DB) reply

func iswcOperation(route string) (op operation, writes bool) {
	switch route {
	case "POST /submission":
		return addOne, true
	case "PUT /submission":
		return updateOne, true
	case "DELETE /submission":
		return deleteOne, true
	case "POST /submission/batch":
		return submitBatch((*iswcdb.DB).Add), true
	case "PUT /submission/batch":
		return submitBatch((*iswcdb.DB).Update), true
	case "POST /iswc/merge":
		return merge, true
	case "DELETE /iswc/merge":
		return demerge, true
	case "PATCH /iswc/workflowTasks":
		return decideTasks, true
	case "GET /iswc/workflowTasks":
		return listTasks, false
	case "GET /iswc/searchByIswc":
		return searchISWC, false
	case "POST /iswc/searchByIswc/batch":
		return searchISWCs, false
	case "GET /iswc/searchByAgencyWorkCode":
		return searchWorkCode, false
	case "POST /iswc/searchByAgencyWorkCode/batch":
		return searchWorkCodes, false
	case "POST /iswc/searchByTitleAndContributor":
		return searchTitle, false
	}
	return nil, false
}

func (s *Simulator) serveISWC(c *call, now time.Time) reply {
	op, writes := iswcOperation(c.route())
	if op == nil {
		return gatewayError(http.StatusNotFound, "Resource not found")
	}
	if refusal := s.admit(c, now, writes); refusal != nil {
		return *refusal
	}
	if len(c.body) > 0 && !c.isJSON() {
		return gatewayError(http.StatusUnsupportedMediaType, "The body must be sent as application/json.")
	}
	c.items = 1
	in := &input{call: c, query: c.URL.Query(), faults: strictjson.Faults{}}
	act := op(in)
	for name := range in.query {
		in.faults.Add(name, "There is no such parameter.")
	}
	if s.options.MaxBatch > 0 && c.items > s.options.MaxBatch {
		return gatewayError(http.StatusRequestEntityTooLarge, "The batch is too large.")
	}
	if len(in.faults) > 0 {
		return problem(in.faults)
	}
	within := s.records.View
	switch searches := strings.HasPrefix(c.URL.Path, "/iswc/search"); {
	case writes:
		within = s.write
	case searches && s.conditions.takeBusySearch():
		return busySearch(c)
	case searches:
		within = s.search
	}
	rep, err := transact(s, within, func(db *iswcdb.DB) (reply, error) { return act(db), nil })
	if err != nil {
		return storageError(err)
	}
	return rep
}

func (c *call) isJSON() bool {
	mediaType, _, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	return mediaType == "application/json"
}

func problem(faults strictjson.Faults) reply {
	rep := jsonReply(http.StatusBadRequest, struct {
		Errors strictjson.Faults `json:"errors"`
		Type   string            `json:"type"`
		Title  string            `json:"title"`
		Status int               `json:"status"`
	}{faults, "https://tools.ietf.org/html/rfc7231#section-6.5.1", "The request is not valid.", http.StatusBadRequest})
	rep.header.Set("Content-Type", "application/problem+json; charset=utf-8")
	return rep
}

// unless returns the rejection if there is one, and otherwise success.
func unless(r *iswcdb.Rejection, success reply) reply {
	switch {
	case r == nil:
		return success
	case r.NotFound():
		return jsonReply(http.StatusNotFound, r)
	}
	return jsonReply(http.StatusBadRequest, r)
}

// input is an ISWC request. Reading a parameter removes it, so what is left was not expected.
type input struct {
	*call
	query  url.Values
	faults strictjson.Faults
}

// all reads a parameter that may be repeated. With no allowed values, any is allowed.
func (in *input) all(name string, allowed ...string) []string {
	values := in.query[name]
	in.query.Del(name)
	for _, value := range values {
		if len(allowed) > 0 && !slices.Contains(allowed, value) {
			in.faults.Add(name, "%q is not one of %s.", value, strings.Join(allowed, ", "))
		}
	}
	return values
}

func (in *input) optional(name string, allowed ...string) string {
	values := in.all(name, allowed...)
	if len(values) > 1 {
		in.faults.Add(name, "The parameter is given twice.")
	}
	return strings.Join(values, ",")
}

func (in *input) required(name string, allowed ...string) string {
	value := in.optional(name, allowed...)
	if value == "" {
		in.faults.Add(name, "The parameter is required.")
	}
	return value
}

// integer reads a parameter that is required unless it has a fallback.
func (in *input) integer(name string, least int32, fallback ...int32) int32 {
	if len(fallback) > 0 && !in.query.Has(name) {
		return fallback[0]
	}
	n, err := strconv.ParseInt(in.optional(name), 10, 32)
	if err != nil || n < int64(least) {
		in.faults.Add(name, "The parameter must be an integer of at least %d.", least)
	}
	return int32(n)
}

func body[T any](in *input) T {
	value, faults := strictjson.Decode[T](in.body)
	for path, messages := range faults {
		in.faults[path] = append(in.faults[path], messages...)
	}
	return value
}

func batch[T any](in *input) []T {
	items := body[[]T](in)
	if in.items = len(items); len(items) == 0 && len(in.faults) == 0 {
		in.faults.Add("", "A batch needs at least one item.")
	}
	return items
}
