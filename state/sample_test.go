package state

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
	"cantus/schema"
)

// The sample fills every field of format 1. testdata/v1 holds it as that
// format was released, and is never regenerated.
const (
	sampleFingerprint = "ec8baf0358d6a95e58fb41a4bf16f3b58085e675ef8575923bf6f593415433a1"
	sampleWorkbook    = "PK\x03\x04\x00\xff\r\n"
)

func fullWork(title string) *schema.Work {
	writer := &schema.Party{KnownAs: "Ada Roy", FirstName: "Ada", LastName: "Roy", IPI: "00000000199", Society: "101", Code: "W001", Group: true}
	publisher := &schema.Party{Name: "North Star & Co", Code: "P001"}
	other := []schema.Ref{{Code: "NS0002", ISWC: "T0000000010"}}
	return &schema.Work{
		Code: "NS0001", Title: title, SOCANTitle: "AURORE BOREALE", ISWC: "T0345246801",
		ISRCs: []string{"CAAAA2600001"}, Duration: 210, Category: "DOM", BVLTR: "Theme", Instrumentation: []string{"PIA"},
		AlternateTitles: []schema.AlternateTitle{{Title: "Northern Lights", Type: "TT"}},
		Performers:      []schema.Name{{First: "Bea", Last: "Lantern"}},
		Writers:         []schema.Writer{{Party: writer, Role: "CA", Share: 500_100, Publishers: []*schema.Party{publisher}}},
		Publishers: []schema.Publisher{{Party: publisher, Share: 499_900, Controlled: true, SubPublishers: []schema.SubPublisher{
			{Party: &schema.Party{Unknown: true}, Role: "SE", Territory: "US", Share: 25 * schema.Percent},
		}}},
		Origin:            &schema.Origin{Purpose: "LIB", ProductionTitle: "Night Sky", Library: "Polar", CDIdentifier: "PL01", Cut: "7"},
		PublicDomain:      &schema.PublicDomain{OriginalTitle: "Old Air", Writers: []schema.Name{{Last: "Traditional"}}},
		DerivedFrom:       &schema.Derivation{Type: "Excerpt", Sources: other, Titles: []string{"Suite"}},
		Disambiguation:    &schema.Disambiguation{Reason: "DIT", From: other},
		RegisterWith:      []string{"iswc", "socan"},
		AlreadyRegistered: []string{"socan"},
	}
}

func fullRecord() Record {
	return Record{
		Code: "NS0001", ISWC: "T0345246801", Held: "T0000000021", Former: []schema.ISWC{"T0000000032"},
		Address: "work.aurora", At: noon, File: fullSubmission().Name, Replaced: "5f1c",
		Drift: &Drift{Kind: Edited, Remote: fullWork("Aurora"), Note: "Edited by another society"},
		Ack:   &Ack{Status: "AS", SocietyCode: "S77", ISWC: "T0345246801", Date: "2026-03-05", Messages: []string{"Accepted"}},
		Seen:  fullWork("AURORE BOREALE"), Sent: fullWork("Aurore boréale"),
	}
}

func fullLink() Link {
	return Link{
		Duplicate: schema.Ref{Code: "NS0002", ISWC: "T0000000010"}, Preferred: schema.Ref{Code: "NS0001", ISWC: "T0345246801"},
		Address: "merge.aurora", At: noon, Drift: &Drift{Kind: MergeRejected, Note: "Different works"},
	}
}

func fullDecision() Decision { return Decision{Task: 4711, Status: "approved", At: noon} }

func fullSubmission() Submission {
	return Submission{Name: "works-0001.xlsx", Sequence: 1, Works: 2, At: noon, Confirmation: "C-18", Status: "3", Outcome: Ready}
}

func fullRun() Run { return Run{Commit: "0a1b2c3", Author: "Ada Roy <ada@example.com>", Dirty: true} }

func fullIntent(action string) *Intent {
	return &Intent{
		Action: action, At: noon, Run: fullRun(), Records: []Record{fullRecord()},
		Links: []Link{fullLink()}, Decisions: []Decision{fullDecision()}, Submission: new(fullSubmission()),
	}
}

func fullEvent(answer string) Event {
	return Event{At: noon, Run: fullRun(), Action: "update", Address: "work.aurora", Codes: []string{"NS0001"}, Failed: true, Answer: answer}
}

// writeSample leaves every kind of row both at rest and in the journal.
func writeSample(t testing.TB, store Store) *Ledger {
	ledger := load(t, store, uat)
	everything := func(answer string) Entry {
		return Entry{
			Intent: fullIntent(answer), Records: []Record{fullRecord()}, Links: []Link{fullLink()}, Decisions: []Decision{fullDecision()},
			Submissions: []Submission{fullSubmission()}, Cursor: &answer, Events: []Event{fullEvent(answer)},
		}
	}
	write(t, store, ledger, everything("first"), Entry{
		Records: []Record{record("NS0002", "Aurora demo"), record("NS0003", "Withdrawn")},
		Links:   []Link{{Duplicate: schema.Ref{ISWC: "T0000000043"}}},
	})
	checkpoint(t, store, ledger)
	last := everything("second")
	last.Settles, last.DropRecords, last.DropLinks = true, []string{"NS0003"}, []schema.ISWC{"T0000000043"}
	write(t, store, ledger, last)
	require.NoError(t, store.PutFile(t.Context(), uat, fullSubmission().Name, []byte(sampleWorkbook)))
	window(t, store, uat, noon)
	return ledger
}

func assertSample(t *testing.T, store Store) {
	t.Helper()
	ledger := load(t, store, uat)
	assert.Equal(t, sampleFingerprint, ledger.Fingerprint())
	assert.EqualValues(t, 3, ledger.Serial())
	assert.Equal(t, []string{"NS0001", "NS0002"}, ledger.Codes())
	for _, want := range []Record{fullRecord(), record("NS0002", "Aurora demo")} {
		got, err := ledger.Record(want.Code)
		require.NoError(t, err)
		assert.Equal(t, &want, got)
	}
	assert.Equal(t, []Link{fullLink()}, ledger.Links())
	decision, _ := ledger.Decision(4711)
	assert.Equal(t, fullDecision(), decision)
	assert.Equal(t, []Submission{fullSubmission()}, ledger.Submissions())
	assert.Equal(t, "second", ledger.Cursor())
	assert.Equal(t, fullIntent("second"), ledger.Intent())
	assert.Equal(t, []Event{fullEvent("first"), fullEvent("second")}, history(t, store, uat))
	workbook, err := store.File(t.Context(), uat, fullSubmission().Name)
	require.NoError(t, err)
	assert.Equal(t, sampleWorkbook, string(workbook))
}

func copyOfFixture(t *testing.T) place {
	at := inFiles(t)
	require.NoError(t, os.CopyFS(filepath.Join(string(at), stateDir), os.DirFS("testdata/v1/cantus.state")))
	return at
}

func TestFormat1Files(t *testing.T) {
	assertSample(t, copyOfFixture(t).open(t))

	t.Run("without the journal", func(t *testing.T) {
		at := copyOfFixture(t)
		require.NoError(t, os.Remove(at.path(journalName)))
		ledger := load(t, at.open(t), uat)
		assert.Equal(t, []string{"NS0001", "NS0002", "NS0003"}, ledger.Codes())
		assert.Equal(t, fullIntent("first"), ledger.Intent())
		assert.Equal(t, "first", ledger.Cursor())
	})
	t.Run("is what is written today", func(t *testing.T) {
		at := inFiles(t)
		writeSample(t, at.lock(t))
		assert.Equal(t, tree(t, "testdata/v1", stateDir), tree(t, string(at), stateDir))
	})
}

func TestFormat1Database(t *testing.T) {
	at := inPostgres(t)
	dump, err := os.ReadFile("testdata/v1/database.sql")
	require.NoError(t, err)
	pgtest.Exec(t, string(at), string(dump))
	store := at.open(t)
	assertSample(t, store)
	assert.Equal(t, []time.Time{noon}, window(t, store, uat))
	holder, err := store.ForceUnlock(t.Context())
	require.NoError(t, err)
	assert.Equal(t, &ada, holder)

	require.NoError(t, store.Lock(t.Context(), ada))
	write(t, store, load(t, store, uat), created("third"))
	assert.Equal(t, "firstsecondthird", answers(t, store))
}
