package simulator

import (
	"net/http"
	"strings"

	"cantus/internal/simulator/iswcdb"
)

const defaultPageLength = 100

// searchISWC answers with an object and searchWorkCode with an array: the
// service is documented to do either, and a client must read both.
func searchISWC(in *input) action {
	iswc := in.required("iswc")
	return func(db *iswcdb.DB) reply {
		if found := db.ByISWC(iswc); len(found) > 0 {
			return jsonReply(http.StatusOK, found[0])
		}
		return unless(iswcdb.CheckISWC(iswc), jsonReply(http.StatusNotFound, iswcdb.Reject(117)))
	}
}

func searchWorkCode(in *input) action {
	ref := iswcdb.WorkRef{Agency: in.required("agency"), Code: in.required("workCode")}
	return func(db *iswcdb.DB) reply {
		if found := db.ByWorkCode(ref); len(found) > 0 {
			return jsonReply(http.StatusOK, found)
		}
		return jsonReply(http.StatusNotFound, iswcdb.Reject(130))
	}
}

func searchISWCs(in *input) action {
	return searchBatch(in, func(db *iswcdb.DB, q iswcdb.Reference) []iswcdb.Metadata { return db.ByISWC(q.ISWC) })
}

func searchWorkCodes(in *input) action {
	type query struct {
		Agency string `json:"agency" length:"3,3"`
		Code   string `json:"workCode" length:"1,20"`
	}
	return searchBatch(in, func(db *iswcdb.DB, q query) []iswcdb.Metadata {
		return db.ByWorkCode(iswcdb.WorkRef{Agency: q.Agency, Code: q.Code})
	})
}

// searchBatch shows a miss in both of the ways that the service might: an odd
// searchId has an empty entry, and an even one has none.
func searchBatch[Q any](in *input, search func(*iswcdb.DB, Q) []iswcdb.Metadata) action {
	type result struct {
		ID    int               `json:"searchId"`
		Found []iswcdb.Metadata `json:"searchResults"`
	}
	queries := batch[Q](in)
	return func(db *iswcdb.DB) reply {
		results := []result{}
		for i, q := range queries {
			if r := (result{i + 1, search(db, q)}); len(r.Found) > 0 || r.ID%2 == 1 {
				results = append(results, r)
			}
		}
		return jsonReply(http.StatusMultiStatus, results)
	}
}

// busySearch is error 105, which a batch has in an entry and any other search as its body.
func busySearch(c *call) reply {
	type result struct {
		ID        int               `json:"searchId"`
		Rejection *iswcdb.Rejection `json:"rejection"`
	}
	if strings.HasSuffix(c.URL.Path, "/batch") {
		return jsonReply(http.StatusMultiStatus, []result{{1, iswcdb.Reject(105)}})
	}
	return jsonReply(http.StatusBadRequest, iswcdb.Reject(105))
}

type titleQuery struct {
	Titles  []Title `json:"titles,omitempty"`
	Parties []struct {
		NameNumber int64  `json:"nameNumber"`
		Role       string `json:"role,omitempty" oneof:"C CA A AR SR AD SA TR E AM SE PA ES AQ"`
	} `json:"interestedParties,omitempty"`
}

func searchTitle(in *input) action {
	q := body[titleQuery](in)
	var titles []string
	for _, t := range q.Titles {
		titles = append(titles, t.Title)
	}
	var creators []int64
	for _, p := range q.Parties {
		creators = append(creators, p.NameNumber)
	}
	return func(db *iswcdb.DB) reply {
		if len(titles)+len(creators) == 0 {
			return jsonReply(http.StatusBadRequest, iswcdb.Reject(109)) // IV/05
		}
		return jsonReply(http.StatusOK, db.ByTitle(titles, creators))
	}
}

func listTasks(in *input) action {
	q := iswcdb.TaskQuery{
		Agency:    in.required("agency"),
		Direction: in.required("showWorkflows", "AssignedToMe", "CreatedByMe"),
		Statuses:  in.all("status", "Outstanding", "Approved", "Rejected", "Cancelled"),
		Start:     int(in.integer("startIndex", 0, 0)),
		Length:    int(in.integer("pageLength", 1, defaultPageLength)),
	}
	return func(db *iswcdb.DB) reply {
		if !iswcdb.ValidAgency(q.Agency) {
			return unknownAgency()
		}
		return jsonReply(http.StatusOK, db.Tasks(q))
	}
}
