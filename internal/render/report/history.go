package report

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cantus/internal/codes"
	"cantus/planner"
	"cantus/schema"
)

// maxEvents is the most events that the page has for one work.
const maxEvents = 50

// event is written for each work, so it has only what differs from work to work.
type event struct {
	Occasion    int          `json:"occasion"`
	Text        string       `json:"text,omitempty"`
	Differences []difference `json:"differences,omitempty"`
}

// occasion is what the events of one commit, request or acknowledgement have in common.
type occasion struct {
	When     string `json:"when"`
	Headline string `json:"headline"`
	// Registry and Failed are an answer's, and the rest are a change's.
	Registry registry `json:"registry,omitzero"`
	Failed   bool     `json:"failed,omitempty"`
	Commit   string   `json:"commit,omitempty"`
	Author   string   `json:"author,omitempty"`
	Subject  string   `json:"subject,omitempty"`
}

type difference struct {
	What   string `json:"what"`
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`
}

// changeHeadlines are by action.
var changeHeadlines = map[string]string{
	"create":  "Added to the catalogue",
	"update":  "Changed in the catalogue",
	"move":    "Given another work code",
	"delete":  "Marked for withdrawal or taken out",
	"manual":  "Marked for withdrawal",
	"forget":  "Marked as no longer managed here",
	"merge":   "Declared to be the same as another work",
	"demerge": "Declared to be separate from another work",
}

// answerHeadlines are by action.
var answerHeadlines = map[string]struct{ done, failed string }{
	"create":  {"Registered", "Registration failed"},
	"update":  {"Registration updated", "Update failed"},
	"delete":  {"Withdrawn", "Withdrawal failed"},
	"move":    {"Change of work code begun", "Change of work code failed"},
	"adopt":   {"Existing registration taken over", "Existing registration not taken over"},
	"forget":  {"No longer managed here", ""},
	"merge":   {"Merged with another registration", "Merge failed"},
	"demerge": {"Separated from another registration", "Separation failed"},
	"decide":  {"Another society’s change answered", "Answer to another society failed"},
	"upload":  {"Sent", "Sending failed"},
	"status":  {"Its file was processed", "Its file failed"},
	"ack":     {"Answer received", "Refusal received"},
	"drift":   {"Check found a change", ""},
	"manual":  {"A person has a step to take", ""},
	"step":    {"A person has a step to take", ""},
	"done":    {"Step taken", ""},
}

// fieldNames are the plain words for those of a difference's paths that are not plain.
var fieldNames = map[string]string{
	"code": "Work code", "iswc": "ISWC", "isrc": "Recording code (ISRC)", "socan_title": "Title for SOCAN", "bvltr": "Use in a production",
	"alternate title": "Other title", "register_with": "Meant for", "already_registered": "Registered earlier at",
	"hold_until_valid": "Held, until it is complete, from", "placeholder_shares": "Shares not known",
}

func (b *builder) addHistory(w *work) {
	events := b.History[w.Code]
	w.Earlier = max(0, len(events)-maxEvents)
	for _, e := range events[:len(events)-w.Earlier] {
		n, known := b.eventNumbers[e]
		if !known {
			n = len(b.events)
			b.eventNumbers[e] = n
			b.events = append(b.events, b.event(e))
		}
		w.History = append(w.History, n)
	}
}

func (b *builder) event(e *Event) event {
	shown := event{Occasion: b.occasions.number(b.occasion(e)), Text: b.wording.plain(e.Text)}
	switch {
	case e.Change != nil:
		for _, d := range e.Change.Differences {
			shown.Differences = append(shown.Differences, newDifference(d))
		}
	case e.Action == "ack":
		shown.Text = explainStatus(shown.Text)
	case e.Action == "status" && !e.Answer.Failed:
		// It only tells the administrator where to look for the answer.
		shown.Text = ""
	}
	return shown
}

func (b *builder) occasion(e *Event) occasion {
	if c := e.Change; c != nil {
		headline := cmp.Or(changeHeadlines[e.Action], changeHeadlines["update"])
		return occasion{When: moment(e.At), Headline: headline, Commit: c.Commit, Author: c.Author, Subject: c.Subject}
	}
	headline := cmp.Or(answerHeadlines[e.Action].done, "Recorded")
	if e.Answer.Failed {
		headline = cmp.Or(answerHeadlines[e.Action].failed, "Failed")
	}
	if e.FormerCode != "" {
		headline += " (under its old code, " + e.FormerCode + ")"
	}
	return occasion{When: moment(e.At), Headline: headline, Registry: b.registryOf(e.Answer), Failed: e.Answer.Failed}
}

// registryOf does not let an answer from another environment or account pass for
// one from the registry that the catalogue names now.
func (b *builder) registryOf(answer *Answer) registry {
	registries := b.Standings.Registries
	r := registry{ID: answer.Scope.Provider, Name: answer.Scope.Provider}
	i := slices.IndexFunc(registries, func(at planner.Registry) bool { return at.Scope.Provider == r.ID })
	if i >= 0 {
		r = newRegistry(registries[i])
	}
	switch {
	case answer.Simulated:
		r.Rehearsal = simulated
	case i < 0 || registries[i].Scope != answer.Scope:
		r.Rehearsal = "other set-up: " + answer.Scope.Environment
	}
	return r
}

// explainStatus spells out the code with which the trail opens an acknowledgement.
func explainStatus(text string) string {
	status, details, _ := strings.Cut(text, "; ")
	code, found := strings.CutPrefix(status, "status ")
	if !found || len(code) != 2 {
		return text
	}
	return strings.TrimSuffix("The work is "+codes.AckStatusOf(code).Meaning+" ("+code+"); "+details, "; ")
}

func newDifference(d schema.Difference) difference {
	return difference{What: cmp.Or(fieldNames[d.Path], d.Path), Before: valueInWords(d, d.Before), After: valueInWords(d, d.After)}
}

// valueInWords gives a share its sign and a role its name. The value of a credit
// that is added or dropped whole is a list, such as "25, role CA, SOCAN".
func valueInWords(d schema.Difference, value string) string {
	if value == "" {
		return ""
	}
	if strings.HasSuffix(d.Path, ", role") {
		return roleInWords(value)
	}
	if d.Holder == "" {
		return value
	}
	parts := strings.Split(value, ", ")
	if share, err := schema.ParseShare(parts[0]); err == nil {
		parts[0] = share.String() + "%"
	}
	for i, part := range parts {
		if role, found := strings.CutPrefix(part, "role "); found {
			parts[i] = strings.ToLower(roleInWords(role))
		}
	}
	return strings.Join(parts, ", ")
}

func moment(t time.Time) string { return t.UTC().Format("2 Jan 2006, 15:04 UTC") }
