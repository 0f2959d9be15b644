package witness

import (
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
	"cantus/state"
)

var testScope = state.Scope{Provider: "socan", Environment: "sandbox", Account: "9999999"}

func hour(n int) time.Time { return time.Date(2026, 3, 1, n, 0, 0, 0, time.UTC) }

// versionOf returns the state that some entries make.
func versionOf(t *testing.T, entries ...state.Entry) *version {
	store, err := state.OpenFiles(t.TempDir())
	require.NoError(t, err)
	v, err := readVersion(t.Context(), store, testScope)
	require.NoError(t, err)
	for _, entry := range entries {
		v.take(t, entry)
	}
	return v
}

func (v *version) take(t *testing.T, entry state.Entry) {
	require.NoError(t, v.ledger.Assume(entry))
	v.events = append(v.events, entry.Events...)
}

func record(code, title string, at int) state.Record {
	return state.Record{Code: code, Address: "work." + code, At: hour(at), Sent: &schema.Work{Code: code, Title: title}}
}

func sent(code, title string, at int) state.Entry {
	return state.Entry{Records: []state.Record{record(code, title, at)}, Events: []state.Event{{At: hour(at), Action: "update", Codes: []string{code}, Answer: title}}}
}

func sentInFile(code, title string, at, sequence int) state.Entry {
	entry := sent(code, title, at)
	entry.Records[0].File = title
	entry.Submissions = []state.Submission{{Name: title, Sequence: sequence, At: hour(at)}}
	return entry
}

func withdrawn(code string, at int) state.Entry {
	return state.Entry{DropRecords: []string{code}, Events: []state.Event{{At: hour(at), Action: "delete", Address: "work." + code, Codes: []string{code}}}}
}

func TestJoinTakesTheSameWorkFromEitherSide(t *testing.T) {
	drifted := sent("W", "Start", 1)
	drifted.Records[0].Drift = &state.Drift{Kind: state.Deleted}
	drifted.Events = []state.Event{{At: hour(3), Action: "drift", Codes: []string{"W"}}}
	refused := state.Entry{Events: []state.Event{{At: hour(9), Action: "delete", Codes: []string{"W"}, Failed: true}}}

	for name, c := range map[string]struct {
		one, other []state.Entry
		// want is the title, or empty for a work that is gone.
		want string
	}{
		"only one side sent it":                 {one: []state.Entry{sent("W", "New", 2)}, want: "New"},
		"only one did, by a slow clock":         {one: []state.Entry{sent("W", "New", 0)}, want: "New"},
		"both sent it":                          {[]state.Entry{sent("W", "Early", 2)}, []state.Entry{sent("W", "Late", 3)}, "Late"},
		"the files' numbers overrule a clock":   {[]state.Entry{sentInFile("W", "Early", 5, 2)}, []state.Entry{sentInFile("W", "Late", 3, 3)}, "Late"},
		"two files have one number":             {[]state.Entry{sentInFile("W", "A", 2, 2), sentInFile("W", "Early", 3, 3)}, []state.Entry{sentInFile("W", "Late", 4, 2)}, "Late"},
		"one withdrew it":                       {one: []state.Entry{withdrawn("W", 2)}},
		"one withdrew what the other had sent":  {[]state.Entry{sent("W", "New", 2)}, []state.Entry{withdrawn("W", 3)}, ""},
		"one sent what the other had withdrawn": {[]state.Entry{sent("W", "New", 3)}, []state.Entry{withdrawn("W", 2)}, "New"},
		"a later look is no later send":         {[]state.Entry{sent("W", "New", 2)}, []state.Entry{drifted}, "New"},
		"a refused request changes nothing":     {[]state.Entry{sent("W", "New", 2)}, []state.Entry{refused}, "New"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, sides := range [][2][]state.Entry{{c.one, c.other}, {c.other, c.one}} {
				start := []state.Entry{sent("W", "Start", 1)}
				ours, theirs := versionOf(t, append(start, sides[0]...)...), versionOf(t, append(start, sides[1]...)...)
				entry, err := join(ours, theirs)
				require.NoError(t, err)
				ours.take(t, entry)

				title := ""
				if joined, _ := ours.ledger.Record("W"); joined != nil {
					title = joined.Sent.Title
				}
				assert.Equal(t, c.want, title)
				assert.Len(t, ours.events, 1+len(c.one)+len(c.other))
				again, err := join(ours, theirs)
				require.NoError(t, err)
				assert.Zero(t, again)
			}
		})
	}
}

// A conflict that takes a side for each file can leave a send without its log.
func TestJoinTakesALaterSendWhoseEventIsLost(t *testing.T) {
	late := sentInFile("W", "Late", 3, 3)
	late.Events = nil
	ours := versionOf(t, sentInFile("W", "Start", 1, 1), late)

	entry, err := join(ours, versionOf(t, sentInFile("W", "Start", 1, 1), sentInFile("W", "Early", 2, 2)))
	require.NoError(t, err)
	assert.Len(t, entry.Events, 1)
	assert.Empty(t, entry.Records)
}

func TestJoinKeepsAnOpenRequestOnlyForWorksNotSentSince(t *testing.T) {
	open := state.Entry{Intent: &state.Intent{Action: "update", At: hour(2), Records: []state.Record{record("A", "Lost", 2), record("B", "Lost", 2)}}}
	theirs := versionOf(t, sent("C", "Theirs", 1), open)

	entry, err := join(versionOf(t, sent("A", "Later", 3)), theirs)
	require.NoError(t, err)
	assert.Equal(t, []state.Record{record("B", "Lost", 2)}, entry.Intent.Records)

	entry, err = join(versionOf(t, sent("C", "Theirs", 1), open, state.Entry{Settles: true}), theirs)
	require.NoError(t, err)
	assert.Zero(t, entry, "a request that has been asked about is not opened again")
}

// A kind of row that join does not carry would be lost by every merge and revert.
func TestJoinCarriesEveryKindOfRow(t *testing.T) {
	link := func(iswc schema.ISWC, address string, at int) state.Link {
		return state.Link{Duplicate: schema.Ref{ISWC: iswc}, Preferred: schema.Ref{ISWC: "T0345246801"}, Address: address, At: hour(at)}
	}
	start := sent("GONE", "Gone", 1)
	start.Links = []state.Link{link("T0000000010", "merge.gone", 1)}
	later := sentInFile("W", "New", 2, 1)
	later.DropRecords, later.DropLinks = []string{"GONE"}, []schema.ISWC{"T0000000010"}
	later.Links = []state.Link{link("T0000000021", "merge.new", 2)}
	later.Decisions = []state.Decision{{Task: 7, Status: "approved", At: hour(2)}}
	later.Intent = &state.Intent{Action: "update", At: hour(3), Records: []state.Record{record("W", "Newer", 3)}}
	later.Provenance = &state.Provenance{AccountedFiles: []string{"CANTUS-000001-0000000000.xlsx"}, Simulated: true}
	later.Refusals = []state.Refusal{{Code: "BAD", At: hour(2), Message: "No such party"}}
	later.Unconfirmed = []state.Unconfirmed{{Subject: "work LOST", Request: state.Intent{Action: "create", At: hour(2), Records: []state.Record{record("LOST", "Lost", 2)}}}}
	later.Steps = []state.Step{{Kind: state.WithdrawStep, Subject: "GONE", At: hour(2)}}
	later.Events = append(later.Events,
		state.Event{At: hour(2), Action: "create", Codes: []string{"BAD"}, Failed: true},
		state.Event{At: hour(2), Action: "delete", Codes: []string{"GONE"}},
		state.Event{At: hour(2), Action: "demerge", Address: "merge.gone"},
		state.Event{At: hour(2), Action: "merge", Address: "merge.new"})

	notCarried := map[string]string{
		"Settles": "it closes an intent, and is no row", "Cursor": "a drift check may as well start again",
		"DropRefusals": "a superseded refusal counts for nothing", "DropSteps": "an overtaken step counts for nothing",
		"DropUnconfirmed": "the next plan asks about the request, and drops it",
	}
	fields := reflect.ValueOf(later)
	for i := range fields.NumField() {
		if name := fields.Type().Field(i).Name; notCarried[name] == "" {
			require.False(t, fields.Field(i).IsZero(), "teach join to carry Entry.%s, and set it here", name)
		}
	}
	entry, err := join(versionOf(t, start), versionOf(t, start, later))
	require.NoError(t, err)
	assert.Equal(t, later, entry)
}

func TestJoinKeepsTheAnswersThatEitherSideHasRead(t *testing.T) {
	start := sentInFile("ANSWERED", "Start", 1, 1)
	answered := func(status string, at int) state.Entry {
		record := start.Records[0]
		record.Ack = &state.Ack{Status: status, At: hour(at)}
		return state.Entry{Records: []state.Record{record}, Events: []state.Event{{At: hour(at), Action: "ack", Codes: []string{"ANSWERED"}, Answer: status}}}
	}
	ours, theirs := versionOf(t, start, answered("AS", 3)), versionOf(t, start, answered("RJ", 2))
	entry, err := join(ours, theirs)
	require.NoError(t, err)
	ours.take(t, entry)
	assert.Equal(t, []state.Ack{{Status: "AS", At: hour(3)}, {Status: "RJ", At: hour(2)}}, ours.ledger.Outline("ANSWERED").Acks)

	entry, err = join(ours, theirs)
	require.NoError(t, err)
	assert.Zero(t, entry)
}
