package iswc

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// The types in this file are the API's JSON. An optional field is left out,
// never sent empty: the service refuses the whole request for one.

type submission struct {
	Agency            word              `json:"agency"`
	SourceDB          loose             `json:"sourcedb"`
	WorkCode          word              `json:"workcode"`
	Category          string            `json:"category"`
	OriginalTitle     string            `json:"originalTitle"`
	OtherTitles       []title           `json:"otherTitles,omitempty"`
	InterestedParties []interestedParty `json:"interestedParties"`
	PreferredISWC     string            `json:"preferredIswc,omitempty"`
	// ISWC is a locally allocated one in a request, and the preferred one in a reply.
	ISWC                  string       `json:"iswc,omitempty"`
	Disambiguation        bool         `json:"disambiguation,omitempty"`
	DisambiguationReason  string       `json:"disambiguationReason,omitempty"`
	DisambiguateFrom      []source     `json:"disambiguateFrom,omitempty"`
	BVLTR                 string       `json:"bvltr,omitempty"`
	DerivedWorkType       string       `json:"derivedWorkType,omitempty"`
	DerivedFromISWCs      []source     `json:"derivedFromIswcs,omitempty"`
	Performers            []performer  `json:"performers,omitempty"`
	Instrumentation       []instrument `json:"instrumentation,omitempty"`
	AdditionalIdentifiers identifiers  `json:"additionalIdentifiers,omitzero"`
}

type title struct {
	Title string `json:"title"`
	Type  string `json:"type"`
}

type interestedParty struct {
	NameNumber loose  `json:"nameNumber,omitempty"`
	Role       string `json:"role,omitempty"`
	// These come only in replies.
	Name        string `json:"name,omitempty"`
	LastName    string `json:"lastName,omitempty"`
	Affiliation word   `json:"affiliation,omitempty"`
}

type source struct {
	ISWC  string `json:"iswc,omitempty"`
	Title string `json:"title,omitempty"`
}

type performer struct {
	FirstName string `json:"firstName,omitempty"`
	LastName  string `json:"lastName"`
}

type instrument struct {
	Code string `json:"code"`
}

type identifiers struct {
	ISRCs []string `json:"isrcs"`
}

type batchItem struct {
	SubmissionID int        `json:"submissionId"`
	Submission   submission `json:"submission"`
}

type batchResult struct {
	SubmissionID *loose              `json:"submissionId"`
	Submission   *submissionResponse `json:"submission"`
	Rejection    *rejection          `json:"rejection"`
}

type submissionResponse struct {
	Verified         *verifiedSubmission `json:"verifiedSubmission"`
	PotentialMatches []metadata          `json:"potentialMatches"`
	Rejection        *rejection          `json:"rejection"`
}

type verifiedSubmission struct {
	submission
	ArchivedISWC string     `json:"archivedIswc"`
	Eligible     *bool      `json:"iswcEligible"`
	Modified     instant    `json:"lastModifiedDate"`
	Deleted      bool       `json:"deleted"`
	LinkedTo     string     `json:"linkedTo"`
	Rejection    *rejection `json:"rejection"`
}

type rejection struct {
	Code    word   `json:"code"`
	Message string `json:"message"`
}

// metadata is an ISWC: every society's data together, and each one's own in Works.
type metadata struct {
	ISWC              string               `json:"iswc"`
	OriginalTitle     string               `json:"originalTitle"`
	OtherTitles       []title              `json:"otherTitles"`
	InterestedParties []interestedParty    `json:"interestedParties"`
	Works             []verifiedSubmission `json:"works"`
	ParentISWC        string               `json:"parentISWC"`
	OverallParentISWC string               `json:"overallParentISWC"`
	LinkedISWC        []string             `json:"linkedISWC"`
}

type workNumber struct {
	Agency   string `json:"agency"`
	WorkCode string `json:"workCode"`
}

type titleSearch struct {
	Titles            []title           `json:"titles,omitempty"`
	InterestedParties []interestedParty `json:"interestedParties,omitempty"`
}

type searchResult struct {
	SearchID      *loose              `json:"searchId"`
	SearchResults oneOrMany[metadata] `json:"searchResults"`
	Rejection     *rejection          `json:"rejection"`
}

// UnmarshalJSON refuses an entry that has no searchResults but some other list
// or object: that may be the results under another name, and so is no miss.
func (r *searchResult) UnmarshalJSON(data []byte) error {
	type plain searchResult
	if err := json.Unmarshal(data, (*plain)(r)); err != nil || r.SearchResults != nil || r.Rejection.given() {
		return err
	}
	if r.SearchID == nil {
		return errors.New("an entry has neither searchId nor searchResults")
	}
	for name, value := range gjson.ParseBytes(data).Map() {
		if value.Type == gjson.JSON && len(value.Array()) > 0 && !strings.EqualFold(name, "rejection") {
			return errors.New("an entry has other data in place of searchResults")
		}
	}
	return nil
}

type mergeRequest struct {
	ISWCs []string `json:"iswcs"`
}

// task is a workflow task as it is read. It is written as a taskUpdate.
type task struct {
	WorkflowTaskID     loose               `json:"workflowTaskId"`
	TaskID             loose               `json:"taskId"`
	WorkflowType       string              `json:"workflowType"`
	Status             string              `json:"status"`
	CreatedDate        instant             `json:"createdDate"`
	OriginatingSociety word                `json:"originatingSociety"`
	AssignedSociety    word                `json:"assignedSociety"`
	WorkflowMessage    string              `json:"workflowMessage"`
	Metadata           oneOrMany[metadata] `json:"iswcMetadata"`
	Rejection          *rejection          `json:"rejection"`
}

type taskUpdate struct {
	TaskID          int64  `json:"taskId"`
	WorkflowType    string `json:"workflowType"`
	Status          string `json:"status"`
	WorkflowMessage string `json:"workflowMessage,omitempty"`
}

// problem is a failed request's body, in any of its three forms: problem+json,
// a rejection (assumed), or the gateway's.
type problem struct {
	rejection
	Title  string              `json:"title"`
	Detail string              `json:"detail"`
	Errors map[string][]string `json:"errors"`
	// Status is only in problem+json, and StatusCode only in the gateway's.
	Status     loose `json:"status"`
	StatusCode loose `json:"statusCode"`
}

// loose is an integer that is sent as a number, and read from a string too.
type loose int64

func (n *loose) UnmarshalJSON(data []byte) error {
	text := string(bytes.Trim(data, `"`))
	if text == "null" || text == "" {
		return nil
	}
	value, err := strconv.ParseInt(text, 10, 64)
	*n = loose(value)
	return err
}

// word is a code that is read from a string or a number.
type word string

func (w *word) UnmarshalJSON(data []byte) error {
	if data[0] == '{' || data[0] == '[' {
		return errors.New("a code is neither text nor a number")
	}
	if data[0] == '"' || data[0] == 'n' {
		return json.Unmarshal(data, (*string)(w))
	}
	*w = word(data)
	return nil
}

// instant is a time on the service's clock, or zero if it cannot be read.
type instant struct{ time.Time }

func (i *instant) UnmarshalJSON(data []byte) error {
	// Assumed: a time without a zone is in UTC.
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, string(bytes.Trim(data, `"`))); err == nil {
			i.Time = t.UTC()
		}
	}
	return nil
}

// oneOrMany is an array where the specification has one, and an object where
// the developer portal does.
type oneOrMany[T any] []T

func (o *oneOrMany[T]) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return json.Unmarshal(data, (*[]T)(o))
	}
	*o = make([]T, 1)
	return json.Unmarshal(data, &(*o)[0])
}
