package simulator

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"cantus/internal/simulator/iswcdb"
)

// Bodies of the control endpoints that have no type in the Go API.
type (
	moveRequest struct {
		iswcdb.WorkRef
		ISWC string `json:"iswc"`
	}
	rejectNextRequest struct {
		iswcdb.WorkRef
		Error int `json:"error"`
		Count int `json:"count"`
	}
	failFileRequest struct {
		Name   string `json:"name"`
		Status int    `json:"status"`
	}
)

func (s *Simulator) serveControl(c *call) reply {
	query := c.URL.Query()
	switch c.Method + " " + strings.TrimPrefix(c.URL.Path, "/simulator/") {
	case "POST edit":
		return command(c, s.Edit)
	case "POST delete":
		return command(c, func(r iswcdb.WorkRef) error {
			return s.act(func(db *iswcdb.DB) error { return db.Withdraw(r) })
		})
	case "POST add":
		return function(c, "iswc", s.Add)
	case "POST merge":
		return command(c, func(m SeedMerge) error { return s.Merge(m.Duplicate, m.Preferred) })
	case "POST demerge":
		return command(c, func(m SeedMerge) error { return s.Demerge(m.Duplicate) })
	case "POST move":
		return function(c, "iswc", func(r moveRequest) (string, error) { return s.Move(r.Agency, r.Code, r.ISWC) })
	case "POST raise-task":
		return function(c, "task", s.RaiseTask)
	case "POST reject-task":
		return function(c, "task", s.RejectTask)
	case "POST reject-next":
		return command(c, func(r rejectNextRequest) error { return s.RejectNext(r.Agency, r.Code, r.Error, cmp.Or(r.Count, 1)) })
	case "POST fail-file":
		return command(c, func(r failFileRequest) error { return s.FailFile(r.Name, cmp.Or(r.Status, fileUnreadable)) })
	case "POST conditions":
		return command(c, s.SetConditions)
	case "POST seed":
		return command(c, s.Seed)
	case "GET submissions":
		return answer(s.Submissions(query.Get("agency")))
	case "GET iswcs":
		return answer(s.ISWCs(query.Get("agency"), query.Get("code")))
	case "GET uploads":
		return answer(s.Uploads())
	case "GET rows":
		return answer(s.rows(query.Get("name")))
	case "GET requests":
		return answer(s.Requests(), nil)
	case "GET counts":
		return answer(s.Counts(), nil)
	case "DELETE requests":
		s.ClearRequests()
		return noContent()
	}
	return gatewayError(http.StatusNotFound, "There is no control endpoint "+c.route()+".")
}

// rows reads the latest upload with that name, or the latest of all.
func (s *Simulator) rows(name string) ([]map[string]string, error) {
	uploads, err := s.Uploads()
	if err != nil {
		return nil, err
	}
	for _, u := range slices.Backward(uploads) {
		if name == "" || u.Name == name {
			return u.Rows()
		}
	}
	return nil, fmt.Errorf("there is no file %q", name)
}

func answer[T any](value T, err error) reply {
	if err != nil {
		return gatewayError(http.StatusBadRequest, err.Error())
	}
	return jsonReply(http.StatusOK, value)
}

// command serves a control that returns nothing.
func command[T any](c *call, run func(T) error) reply {
	var request T
	decoder := json.NewDecoder(bytes.NewReader(c.body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&request)
	if err == nil {
		err = run(request)
	}
	if err != nil {
		return gatewayError(http.StatusBadRequest, err.Error())
	}
	return noContent()
}

// function serves a control whose result is sent as an object with one key.
func function[T, R any](c *call, key string, run func(T) (R, error)) reply {
	var result R
	rep := command(c, func(request T) (err error) {
		result, err = run(request)
		return err
	})
	if rep.status != http.StatusNoContent {
		return rep
	}
	return jsonReply(http.StatusOK, map[string]R{key: result})
}
