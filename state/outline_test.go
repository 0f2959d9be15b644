package state

import (
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Outline reads a record by hand, so it must be taught each new field of an Ack.
func TestOutlineAgreesWithTheRecord(t *testing.T) {
	at := time.Date(2026, 3, 4, 12, 0, 0, 123e6, time.UTC)
	ack := Ack{
		Status: "RJ", SocietyCode: "77", ISWC: "T0000000010", Date: "2026-03-05", Messages: []string{`Said "no" & <more>`, "é"},
		Source: "0a1b:2", Answers: "first.xlsx", Society: "021", Revision: UnknownRevision, Written: at.Add(time.Hour), At: at.Add(2 * time.Hour),
	}
	for field, value := range reflect.ValueOf(ack).Fields() {
		require.False(t, value.IsZero(), "read Ack.%s in addAck, and set it here", field.Name)
	}
	record := fullRecord()
	record.At, record.Ack, record.OtherAcks, record.EarlierRejected = at, &ack, []Ack{{Status: "RA"}, ack}, true
	ledger := load(t, inFiles(t).open(t), uat)
	require.NoError(t, ledger.Assume(Entry{Records: []Record{record}}))

	assert.Equal(t, Outline{
		ISWC: record.ISWC, At: at, File: record.File, Replaced: record.Replaced, EarlierRejected: true, Acks: []Ack{ack, {Status: "RA"}, ack},
	}, ledger.Outline(record.Code))
	assert.Zero(t, ledger.Outline("absent"))
}

func TestOutlineTakesKeysInAnyOrder(t *testing.T) {
	r, err := parseRow(recordRow, []byte(`{"sent":{"title":"Aurora"},"ack":{"status":"AS"},"code":"A"}`))
	require.NoError(t, err)
	assert.Equal(t, Outline{Acks: []Ack{{Status: "AS"}}}, newLedger(uat, 1, []row{r}).Outline("A"))
}
