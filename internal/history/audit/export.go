package audit

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"time"

	"cantus/internal/format/sheet"
	"cantus/internal/render"
)

// record is an entry as programs and spreadsheets get it.
type record struct {
	Kind     string                  `json:"kind"`
	Date     time.Time               `json:"date"`
	Commit   string                  `json:"commit"`
	Author   string                  `json:"author"`
	Subject  string                  `json:"subject"`
	Address  string                  `json:"address"`
	Code     string                  `json:"code"`
	Title    string                  `json:"title"`
	Action   string                  `json:"action"`
	Diff     []render.JSONDifference `json:"diff"`
	Note     string                  `json:"note"`
	Status   Status                  `json:"status"`
	Awaiting []string                `json:"awaiting"`
	Answers  []answerRecord          `json:"answers"`
}

type answerRecord struct {
	Provider    string    `json:"provider"`
	Environment string    `json:"environment"`
	Account     string    `json:"account"`
	Simulated   bool      `json:"simulated"`
	At          time.Time `json:"at"`
	Commit      string    `json:"commit"`
	Dirty       bool      `json:"dirty"`
	Overtaken   bool      `json:"with_later_changes"`
	Action      string    `json:"action"`
	Codes       []string  `json:"codes"`
	Failed      bool      `json:"failed"`
	Answer      string    `json:"answer"`
	Endpoint    string    `json:"endpoint,omitempty"`
}

func recordOf(e *Entry) record {
	r := record{Diff: render.JSONDiff(nil), Status: e.Status, Awaiting: append([]string{}, e.Awaiting...)}
	if c := e.Change; c != nil {
		r.Kind, r.Date, r.Commit, r.Author, r.Subject = "change", e.Commit.Authored, e.Commit.ID, e.Commit.Author, e.Commit.Subject
		r.Address, r.Code, r.Title, r.Action, r.Note = c.Address, c.Code, c.Title, string(c.Action), c.Note
		r.Diff = render.JSONDiff(Differences(c))
	} else {
		// Run.Author wrote the commit that was checked out, and may have had no part in the event.
		a := e.Answers[0]
		r.Kind, r.Date, r.Address, r.Action = "event", a.At.UTC(), a.Address, a.Action
		if len(a.Codes) == 1 {
			r.Code = a.Codes[0]
		}
	}
	r.Answers = make([]answerRecord, len(e.Answers))
	for i, a := range e.Answers {
		r.Answers[i] = answerRecord{
			Provider: a.Scope.Provider, Environment: a.Scope.Environment, Account: a.Scope.Account, Simulated: a.IsSimulated(), Endpoint: a.Endpoint,
			At: a.At.UTC(), Commit: a.Run.Commit, Dirty: a.Run.Dirty, Overtaken: a.Overtaken,
			Action: a.Action, Codes: append([]string{}, a.Codes...), Failed: a.Failed, Answer: a.Answer,
		}
	}
	return r
}

// WriteJSON writes entries for a program.
func WriteJSON(w io.Writer, entries []*Entry) error {
	result := struct {
		FormatVersion int      `json:"format_version"`
		Entries       []record `json:"entries"`
	}{1, make([]record, len(entries))}
	for i, e := range entries {
		result.Entries[i] = recordOf(e)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

const csvHeader = "kind,date,commit,author,subject,address,code,title,action,changes,note,status,awaiting," +
	"provider,environment,account,simulated,answered_at,applied_commit,dirty,with_later_changes,registry_action,failed,answer"

// WriteCSV writes a row for each answer to each work, and one for a change that
// has none. No cell is a formula.
func WriteCSV(w io.Writer, entries []*Entry) error {
	out, header := csv.NewWriter(w), strings.Split(csvHeader, ",")
	// A writer's first error lasts, and is returned at the end.
	_ = out.Write(header)
	for _, e := range entries {
		for _, row := range rowsOf(e) {
			cells := make([]string, len(header))
			for i, text := range row {
				cells[i] = sheet.Guard(strings.TrimSpace(render.Clean(text)))
			}
			_ = out.Write(cells)
		}
	}
	out.Flush()
	return out.Error()
}

func rowsOf(e *Entry) (rows [][]string) {
	r := recordOf(e)
	var changes []string
	if e.Change != nil {
		for _, d := range Differences(e.Change) {
			changes = append(changes, d.Path+": "+cmp.Or(d.Before, "(none)")+" → "+cmp.Or(d.After, "(none)"))
		}
	}
	start := func(code string) []string {
		return []string{
			r.Kind, r.Date.Format(time.RFC3339), r.Commit, r.Author, r.Subject, r.Address, code, r.Title, r.Action,
			strings.Join(changes, "; "), r.Note, string(r.Status), strings.Join(r.Awaiting, " "),
		}
	}
	if len(r.Answers) == 0 {
		return [][]string{start(r.Code)}
	}
	for _, a := range r.Answers {
		codes := a.Codes
		if len(codes) == 0 {
			codes = []string{r.Code}
		}
		for _, code := range codes {
			rows = append(rows, append(start(code),
				a.Provider, a.Environment, a.Account, strconv.FormatBool(a.Simulated), a.At.Format(time.RFC3339), a.Commit,
				strconv.FormatBool(a.Dirty), strconv.FormatBool(a.Overtaken), a.Action, strconv.FormatBool(a.Failed), a.Answer))
		}
	}
	return rows
}
