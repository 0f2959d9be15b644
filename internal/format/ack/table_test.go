package ack

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/schema"
)

func TestSpreadsheet(t *testing.T) {
	f := mustRead(t, "Accusé de réception\n\nStatut;Code de l’œuvre du demandeur;ISWC;Date;Motif\n"+
		"acceptée;A1;t-034.524.680-1;31/01/2026;\nRJ - Rejected;A2;N/A;01/02/2026;Parts\nnot accepted;A3\nAS;A4;T0345246802;#REF!\nAS;#N/A\n")
	assert.Equal(t, []Result{
		{Code: "A1", Status: "AS", ISWC: "T0345246801", Date: "2026-01-31", Where: "row 4"},
		{Code: "A2", Status: "RJ", Messages: []string{"Parts", "Dated 01/02/2026"}, Where: "row 5"},
		{Code: "A4", Status: "AS", Messages: []string{"Gives the invalid ISWC T0345246802"}, Where: "row 7"},
	}, f.Results)
	require.Len(t, f.Unread, 2)
	assert.Contains(t, f.Unread[0].Cause, "is not a status")
	assert.Equal(t, "cell B8 holds #N/A", f.Unread[1].Cause)

	_, err := read(t, "Title,Code\nAurora,A1\n")
	assert.ErrorContains(t, err, "no row has both")
}

func TestMusicMarkSheet(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]any{"Work_Title", "Submitter_Work_ID", "Recipient_Work_ID", "ISWC", "Transaction_Status", "Comments"}))
	require.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]any{"AURORA", "NS1_01", 912345678, "T0345246801", "Registration Accepted"}))
	require.NoError(t, book.SetSheetRow("Sheet1", "A3", &[]any{"DUSK", "NS2", nil, nil, "rc", "Claim not supported"}))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	assert.Equal(t, &File{Results: []Result{
		{Code: "NS1_01", CodeWithoutSuffix: "NS1", SocietyCode: "912345678", Status: "AS", Title: "AURORA", ISWC: "T0345246801", Where: `sheet "Sheet1", row 2`},
		{Code: "NS2", Status: "RC", Title: "DUSK", Messages: []string{"Claim not supported"}, Where: `sheet "Sheet1", row 3`},
	}}, mustRead(t, data.String()))
}

func TestEachRowNamesItsSociety(t *testing.T) {
	for sender, want := range map[string]Result{
		"SOCAN": {Society: "101"}, "21": {Society: "021"}, "010 - ascap": {Society: "010"}, "708": {Society: "708"},
		"MusicMark": {Hub: "707"}, "707": {Hub: "707"}, "ICE": {Hub: "319"}, "Acme Rights": {}, "NS": {}, "": {},
	} {
		r := mustRead(t, "Work Code,Status,Recipient\nA1,AS,"+sender).Results[0]
		assert.Equal(t, sender, r.Sender)
		assert.Equal(t, want, Result{Society: r.Society, Hub: r.Hub}, sender)
	}
}

func TestSocietyCodeIsTheSocietyBesideAWorkNumber(t *testing.T) {
	alone := mustRead(t, "Work Code,Status,Society Code\nA1,AS,21").Results[0]
	assert.Equal(t, Result{Code: "A1", Status: "AS", SocietyCode: "21", Where: "row 2"}, alone)
	beside := mustRead(t, "Work Code,Status,Society Code,Recipient_Work_ID\nA1,AS,21.0,778.0").Results[0]
	assert.Equal(t, Result{Code: "A1", Status: "AS", SocietyCode: "778", Sender: "21", Society: "021", Where: "row 2"}, beside)
}

func TestSheetSaysWhatItAnswers(t *testing.T) {
	r := mustRead(t, "Submitter Work ID,Status,Original File Name,Alt Title 1,Writer LN 1,Writer Share 1,Original Pub Name 1,Original Pub World Own Share 1\n"+
		"A1,AS,CANTUS-000007-0A1B2C3D4E.xlsx,DAWN,ROY,50,NORTH STAR,half\n").Results[0]
	assert.Equal(t, "CANTUS-000007-0A1B2C3D4E.xlsx", r.OriginalName)
	assert.Equal(t, &schema.Work{
		AlternateTitles: []schema.AlternateTitle{{Title: "DAWN"}},
		Writers:         []schema.Writer{{Party: &schema.Party{LastName: "ROY"}, Share: 50 * schema.Percent}},
		Publishers:      []schema.Publisher{{Party: &schema.Party{Name: "NORTH STAR"}}},
	}, r.Work)
}

func TestJoinedTablesKeepTheirOwnHeaders(t *testing.T) {
	f := mustRead(t, "Work Code,Status\nA1,AS\nStatus,Work Code\nRJ,A2\n")
	assert.Equal(t, []string{"A1 AS ", "A2 RJ "}, verdicts(f.Results))
	assert.Empty(t, f.Unread)
}
