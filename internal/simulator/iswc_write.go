package simulator

import (
	"cmp"
	"fmt"
	"net/http"

	"cantus/internal/simulator/iswcdb"
)

func addOne(in *input) action {
	s := body[Submission](in)
	return func(db *iswcdb.DB) reply {
		response, r := db.Add(s)
		return unless(r, jsonReply(http.StatusCreated, response))
	}
}

func updateOne(in *input) action {
	s, preferred := body[Submission](in), in.optional("preferredIswc")
	if s.PreferredISWC = cmp.Or(s.PreferredISWC, preferred); preferred != "" && preferred != s.PreferredISWC {
		in.faults.Add("preferredIswc", "The parameter and the body disagree.")
	}
	return func(db *iswcdb.DB) reply {
		response, r := db.Update(s)
		return unless(r, jsonReply(http.StatusOK, response))
	}
}

func deleteOne(in *input) action {
	ref := iswcdb.WorkRef{Agency: in.required("agency"), Code: in.required("workcode")}
	sourceDB, preferred, reason := in.integer("sourceDb", 0), in.optional("preferredIswc"), in.optional("reasonCode")
	return func(db *iswcdb.DB) reply { return unless(db.Delete(ref, sourceDB, preferred, reason), noContent()) }
}

type batchItem struct {
	ID         int32      `json:"submissionId"`
	Submission Submission `json:"submission"`
}

type batchResult struct {
	ID         int32             `json:"submissionId"`
	Submission *iswcdb.Response  `json:"submission,omitempty"`
	Rejection  *iswcdb.Rejection `json:"rejection,omitempty"`
}

func submitBatch(submit func(*iswcdb.DB, Submission) (iswcdb.Response, *iswcdb.Rejection)) operation {
	return func(in *input) action {
		items, seen := batch[batchItem](in), map[int32]bool{}
		wellFormed := len(in.faults) == 0
		for i, item := range items {
			if wellFormed && seen[item.ID] {
				in.faults.Add(fmt.Sprintf("[%d].submissionId", i), "The ID is used twice.")
			}
			seen[item.ID] = true
		}
		return func(db *iswcdb.DB) reply {
			results := make([]batchResult, len(items))
			for i, item := range items {
				response, r := submit(db, item.Submission)
				results[i] = item.result(response, r)
			}
			return jsonReply(http.StatusMultiStatus, results)
		}
	}
}

// result uses both of the places that the service has for a rejection.
func (item batchItem) result(response iswcdb.Response, r *iswcdb.Rejection) batchResult {
	switch {
	case r == nil:
	case item.ID%2 == 0:
		response.Verified = iswcdb.Verified{Submission: item.Submission, Rejection: r}
	default:
		return batchResult{ID: item.ID, Rejection: r}
	}
	return batchResult{ID: item.ID, Submission: &response}
}

type mergeRequest struct {
	ISWCs []string `json:"iswcs,omitempty" format:"iswc"`
	Works []struct {
		Agency string `json:"agencyCode" length:"3,3"`
		Code   string `json:"agencyWorkCode" length:"1,20"`
	} `json:"agencyWorks,omitempty"`
}

func merge(in *input) action {
	agency, preferred, request := in.required("agency"), in.required("preferredIswc"), body[mergeRequest](in)
	var works []iswcdb.WorkRef
	for _, w := range request.Works {
		works = append(works, iswcdb.WorkRef{Agency: w.Agency, Code: w.Code})
	}
	if len(works) > 0 {
		request.ISWCs = nil // PV/09: work codes take precedence.
	} else if len(request.ISWCs) == 0 {
		in.faults.Add("iswcs", "Either iswcs or agencyWorks is required.")
	}
	return func(db *iswcdb.DB) reply {
		return unless(db.Merge(agency, preferred, request.ISWCs, works), noContent())
	}
}

func demerge(in *input) action {
	preferred, ref := in.required("preferredIswc"), iswcdb.WorkRef{Agency: in.required("agency"), Code: in.required("workcode")}
	return func(db *iswcdb.DB) reply { return unless(db.Demerge(preferred, ref), noContent()) }
}

func decideTasks(in *input) action {
	agency, decisions := in.required("agency"), batch[iswcdb.Decision](in)
	return func(db *iswcdb.DB) reply {
		if !iswcdb.ValidAgency(agency) {
			return unknownAgency()
		}
		tasks := make([]iswcdb.Task, len(decisions))
		for i, d := range decisions {
			tasks[i] = db.Decide(agency, d)
		}
		return jsonReply(http.StatusMultiStatus, tasks)
	}
}

func unknownAgency() reply { return jsonReply(http.StatusNotFound, iswcdb.Reject(151)) }
