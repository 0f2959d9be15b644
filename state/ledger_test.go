package state

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

var awkwardText = []string{
	`,"sent":{}`, `","iswc":"T1`, `,"drift":,"ack":,"former_iswcs":`, `back\`, `\"`, "line\nbreak\r",
	"<<<<<<< HEAD", "é\u2028😀", `'); DROP TABLE cantus_rows; --`, `{NULL,"a"}`, "NULL", "007",
}

func assumed(t *testing.T, entries ...Entry) *Ledger {
	ledger := newLedger(uat, 0, nil)
	for _, entry := range entries {
		require.NoError(t, ledger.Assume(entry))
	}
	return ledger
}

func TestPeekAgreesWithTheRecord(t *testing.T) {
	records := []Record{fullRecord(), {Code: "nothing sent"}, {Code: "acked", Ack: &Ack{ISWC: "T0000000010"}},
		{Code: "drifted", Drift: &Drift{Remote: fullWork("Aurora")}}, {Code: "former", Former: []schema.ISWC{"T0000000010"}}}
	for _, text := range awkwardText {
		records = append(records, Record{Code: text, ISWC: schema.PendingISWC, Address: text, Seen: fullWork(text), Sent: fullWork(text)})
	}
	ledger := assumed(t, Entry{Records: records})
	for _, r := range records {
		sent, err := json.Marshal(r.Sent)
		require.NoError(t, err)
		got, ok := ledger.Peek(r.Code)
		require.True(t, ok, r.Code)
		assert.Equal(t, Summary{ISWC: r.ISWC, Sent: sent, Drifted: r.KnownDrift() != nil, Acked: r.Ack != nil, HasFormer: r.Former != nil, HasFile: r.File != ""}, got, r.Code)
	}
	_, ok := ledger.Peek("absent")
	assert.False(t, ok)
	assert.Zero(t, testing.AllocsPerRun(10, func() { ledger.Peek("NS0001") }))
}

func TestSummaryIgnoresOrderSpacingAndNestedKeys(t *testing.T) {
	const sent = `{"iswc":"T0000000021", "drift":{}, "ack":{}, "sent":"}", "code":"inner"}`
	for body, want := range map[string]Summary{
		`{"sent":SENT,"code":"A"}`:                                                 {},
		`{"seen":SENT,"sent":SENT,"iswc":"T0000000010","code":"\u0041"}`:           {ISWC: "T0000000010", Drifted: true},
		` { "sent" : SENT , "ack" : { "status" : "AS" } ,	"c\u006fde" : "A" } `:    {Acked: true},
		`{"sent":SENT,"former_iswcs":[ "T1" ],"drift":{"remote":SENT},"code":"A"}`: {Drifted: true, HasFormer: true},
		`{"code":"A","former_iswcs":[ ],"drift":null,"ack":null,"sent":SENT}`:      {},
	} {
		r, err := parseRow(recordRow, []byte(strings.ReplaceAll(body, "SENT", sent)))
		require.NoError(t, err, body)
		want.Sent = []byte(sent)
		assert.Equal(t, "A", r.Key, body)
		assert.Equal(t, want, r.summary, body)
	}
	for _, body := range []string{``, `7`, `[]`, `{}`, `{"code":"A"}`, `{"sent":{}}`, `{"code":7,"sent":{}}`, `{"code":"A","sent":{}`, `{"code":"A","sent":{}}}`} {
		_, err := parseRow(recordRow, []byte(body))
		require.Error(t, err, body)
	}
}

func TestDecisionsAreInOrderOfTask(t *testing.T) {
	ledger := assumed(t, Entry{Decisions: []Decision{{Task: 10}, {Task: 9}, {Task: 100}}})
	assert.Equal(t, []Decision{{Task: 9}, {Task: 10}, {Task: 100}}, ledger.Decisions())
}

func TestLedgerGivesCopies(t *testing.T) {
	entry := Entry{Records: []Record{fullRecord()}, Links: []Link{fullLink()}, Intent: fullIntent("update")}
	ledger := assumed(t, entry)
	entry.Records[0].Sent.Title = "changed"
	got, err := ledger.Record("NS0001")
	require.NoError(t, err)
	got.Sent.Title, ledger.Links()[0].Drift.Note, ledger.Intent().Action = "changed", "changed", "changed"
	summary, _ := ledger.Peek("NS0001")
	_ = append(summary.Sent, 'x')

	got, err = ledger.Record("NS0001")
	require.NoError(t, err)
	assert.Equal(t, fullRecord(), *got)
	assert.Equal(t, []Link{fullLink()}, ledger.Links())
	assert.Equal(t, fullIntent("update"), ledger.Intent())
	got, err = ledger.Record("absent")
	require.NoError(t, err)
	assert.Nil(t, got)
}

func TestCloneChangesApart(t *testing.T) {
	original := load(t, halfWay(t).open(t), uat)
	clone := original.Clone()
	require.NoError(t, clone.Assume(Entry{DropRecords: []string{"A", "D"}}))
	require.NoError(t, original.Assume(created("G")))
	assert.Equal(t, []string{"B", "C", "E", "F"}, clone.Codes())
	assert.Equal(t, []string{"A", "B", "C", "D", "E", "F", "G"}, original.Codes())
}

func TestFingerprintFollowsContentAndSerial(t *testing.T) {
	seen := map[string]bool{newLedger(sandbox, 0, nil).Fingerprint(): true}
	for _, ledger := range []*Ledger{
		assumed(t), assumed(t, Entry{}), assumed(t, created("A")), assumed(t, created("B")), assumed(t, created("A"), Entry{}),
		assumed(t, Entry{Cursor: new("A")}), assumed(t, Entry{Intent: &Intent{}}), assumed(t, Entry{Links: []Link{fullLink()}}),
	} {
		assert.NotContains(t, seen, ledger.Fingerprint())
		seen[ledger.Fingerprint()] = true
	}
}

func TestLedgerBehavesAsAMap(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		random := rand.New(rand.NewPCG(1, 2))
		letter := func() string { return string(rune('a' + random.IntN(12))) }
		store, titles := at.lock(t), map[string]string{}
		ledger := load(t, store, uat)
		for range 200 {
			drop, code, title := []string{letter(), letter()}, letter(), letter()
			write(t, store, ledger, Entry{DropRecords: drop, Records: []Record{record(code, title)}})
			delete(titles, drop[0])
			delete(titles, drop[1])
			titles[code] = title
			if random.IntN(5) == 0 {
				checkpoint(t, store, ledger)
			}
			if random.IntN(3) == 0 {
				ledger = load(t, store, uat)
			}
			require.Equal(t, slices.Sorted(maps.Keys(titles)), ledger.Codes())
			require.Equal(t, len(titles), ledger.Len())
			for code, title := range titles {
				got, err := ledger.Record(code)
				require.NoError(t, err)
				require.Equal(t, title, got.Sent.Title)
			}
		}
	})
}
