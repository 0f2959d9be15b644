package ack

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, content string) (*File, error) {
	path := filepath.Join(t.TempDir(), "ack")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return Read(path, "")
}

func ackRecord(number int, about, title, code, status string) string {
	return fmt.Sprintf("ACK%08d%035d%s%-60s%-20s%-20s20260131%s\n", number, 0, about, title, code, "S"+code, status)
}

func workRecord(kind string, number int, title, code, iswc string) string {
	return fmt.Sprintf("%s%08d%08d%-62s%-14s%s\n", kind, number, 1, title, code, iswc)
}

func TestCWR(t *testing.T) {
	f, err := read(t, "HDRSO000000101SOCAN\n"+
		ackRecord(0, "NWR", "AURORA", "007", "AC")+fmt.Sprintf("MSG%016d%-16sDURATION DROPPED\n", 1, "F")+
		workRecord("NWR", 0, "AURORA", "007", "T0345246801")+
		ackRecord(1, "NWR", "DUSK", "008", "CO")+workRecord("EXC", 1, "DUSK", "THEIRS", "T0000000010")+
		ackRecord(2, "GRH", "", "", "RJ")+"TRL\n")
	require.NoError(t, err)
	assert.Equal(t, &File{
		Sender: "SOCAN", Society: "101",
		Results: []Result{
			{Code: "007", SocietyCode: "S007", Title: "AURORA", Status: "AC", ISWC: "T0345246801", Date: "2026-01-31", Messages: []string{"DURATION DROPPED"}, Where: "line 2"},
			{Code: "008", SocietyCode: "S008", Title: "DUSK", Status: "CO", Date: "2026-01-31", Where: "line 5"},
		},
		Unread: []Unread{{Where: "line 7", Cause: "the society answers RJ to the whole file or group: "}},
	}, f)

	_, err = read(t, workRecord("NWR", 0, "AURORA", "007", ""))
	assert.ErrorContains(t, err, "not an acknowledgement")
}

func TestSpreadsheet(t *testing.T) {
	f, err := read(t, "Accusé de réception\n\nStatut;Code de l’œuvre du demandeur;ISWC;Date;Motif\n"+
		"acceptée;A1;t-034.524.680-1;31/01/2026;\nRJ - Rejected;A2;;01/02/2026;Parts\nnot accepted;A3\nAS;A4;T0345246802\n")
	require.NoError(t, err)
	assert.Equal(t, []Result{
		{Code: "A1", Status: "AS", ISWC: "T0345246801", Date: "2026-01-31", Where: "row 4"},
		{Code: "A2", Status: "RJ", Messages: []string{"Parts", "Dated 01/02/2026"}, Where: "row 5"},
	}, f.Results)
	require.Len(t, f.Unread, 2)
	assert.Contains(t, f.Unread[0].Cause, "is not a status")
	assert.Contains(t, f.Unread[1].Cause, "check digit")
	assert.Equal(t, "rejected", Explain("RJ"))

	_, err = read(t, "Title,Code\nAurora,A1\n")
	assert.ErrorContains(t, err, "no row has both")
}

func TestPublicSample(t *testing.T) {
	const path = "../../../../shared/samples/cwr/ackexample.V21"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the public samples are not beside this checkout")
	}
	f, err := Read(path, "")
	require.NoError(t, err)
	assert.Len(t, f.Results, 20)
	assert.Empty(t, f.Unread)
	assert.Equal(t, "PRS", f.Society.Name())
}

func TestRefused(t *testing.T) {
	for status, want := range map[string]bool{"RJ": true, "RC": true, "CO": true, "NP": true, "DU": true, "RA": false, "AS": false, "AC": false, "SR": false, "CR": false, "": false} {
		assert.Equal(t, want, Refused(status), status)
	}
}
