package ack

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func headerRecord(id int, name string) string {
	return fmt.Sprintf("HDRSO%09d%-45s01.1020260201093000\n", id, name)
}

func fromSOCAN(records ...string) string {
	return headerRecord(101, "SOCAN") + "GRHACK0000102.10\n" + strings.Join(records, "") + "GRT\nTRL\n"
}

func ackRecord(number int, about, code, status string) string {
	return fmt.Sprintf("ACK%08d%08d20260130120005%013d%s%-60s%-20s%-20s20260131%s\n", number, 0, 0, about, "AURORA", code, "S"+code, status)
}

func messageRecord(number int, text string) string {
	return fmt.Sprintf("MSG%08d%08d%-16s%s\n", number, 1, "F", text)
}

func workRecord(kind string, number int, code, iswc string) string {
	return fmt.Sprintf("%s%08d%08d%-62s%-14s%-34s000330%7sORI\n", kind, number, 1, "AURORA", code, iswc, "")
}

func publisherRecord(name, role string) string {
	return fmt.Sprintf("SPU%08d%08d01%-9s%-46s%-11s%-25s10105000\n", 0, 2, "P1", name, role, "00000000297")
}

func writerRecord(number int) string {
	return fmt.Sprintf("SWR%08d%08d%-9s%-45s%-31s%-11s0000000019910105000\n", number, 3, "W1", "ROY", "ADA", "CA")
}

func TestAResultSaysAllThatTheFileDoes(t *testing.T) {
	f := mustRead(t, fromSOCAN(ackRecord(0, "NWR", "007_01", "AC"), messageRecord(0, "GENRE DROPPED"), workRecord("NWR", 0, "007", "T0345246801"),
		publisherRecord("NORTH STAR", "E"), publisherRecord("SOUTH STAR", "SE"), writerRecord(0)))
	assert.Equal(t, &File{Sender: "SOCAN", Society: "101", Results: []Result{{
		Code: "007_01", CodeWithoutSuffix: "007", SocietyCode: "S007_01", Status: "AC", Messages: []string{"GENRE DROPPED"},
		Sender: "SOCAN", Society: "101", Date: "2026-01-31", Created: time.Date(2026, 2, 1, 9, 30, 0, 0, time.UTC),
		OriginalCreated: time.Date(2026, 1, 30, 12, 0, 5, 0, time.UTC), Title: "AURORA", ISWC: "T0345246801", Where: "line 3",
		Work: &schema.Work{
			Duration:   210,
			Writers:    []schema.Writer{{Party: &schema.Party{FirstName: "ADA", LastName: "ROY", IPI: "00000000199"}, Role: "CA", Share: 50 * schema.Percent}},
			Publishers: []schema.Publisher{{Party: &schema.Party{Name: "NORTH STAR", IPI: "00000000297"}, Share: 50 * schema.Percent}},
		},
	}}}, f)
}

func TestJoinedFilesKeepTheirSenders(t *testing.T) {
	undated := strings.Replace(ackRecord(0, "NWR", "A1", "RA"), "20260131", "00000000", 1)
	var content string
	for _, header := range []string{headerRecord(707, "MUSICMARK"), headerRecord(21, "BROADCAST MUSIC"), headerRecord(123456789, "SOCAN")} {
		content += header + undated + "TRL\n"
	}
	var senders []string
	for _, r := range mustRead(t, content).Results {
		senders = append(senders, string(r.Society)+"/"+r.Hub)
		assert.Equal(t, "2026-02-01", r.Date, "the file's date stands in for the record's")
	}
	assert.Equal(t, []string{"/707", "021/", "101/"}, senders)
}

func TestAFaultInTheRepeatedWorkKeepsTheVerdict(t *testing.T) {
	const iswc = "T0345246801"
	work := workRecord("NWR", 0, "A1", iswc)
	for _, c := range []struct{ repeated, fault, iswc string }{
		{work + publisherRecord("NORTH STAR", "X"), "the SPU record on line 6", iswc},
		{work + "ZZZ0000000000000002\n", `"ZZZ", which is not a CWR record type`, iswc},
		{writerRecord(0), "follows no work", ""},
		{strings.Replace(work, "AURORA", "AURORA ", 1), "the NWR record on line 5", ""},
		{workRecord("NWR", 0, "B2", iswc), "has another code, B2", ""},
	} {
		f := mustRead(t, fromSOCAN(ackRecord(0, "NWR", "A1", "RJ"), messageRecord(0, "INVALID"), c.repeated, ackRecord(1, "REV", "A2", "AS")))
		require.Equal(t, []string{"A1 RJ " + c.iswc, "A2 AS "}, verdicts(f.Results), c.fault)
		assert.Equal(t, []string{"INVALID"}, f.Results[0].Messages)
		assert.Contains(t, f.Results[0].WorkFault, c.fault)
		assert.Nil(t, f.Results[0].Work)
		assert.Empty(t, f.Unread)
	}
}

func TestTransactions(t *testing.T) {
	const ours, theirs = "T0345246801", "T0000000010"
	accepted := ackRecord(0, "NWR", "A1", "AS")
	const nextGroup = "GRT\nGRHISW0000202.10\n"
	for name, c := range map[string]struct {
		content        string
		results, iswcs []string
		unread         string
	}{
		"an invalid ISWC": {content: fromSOCAN(accepted, workRecord("NWR", 0, "A1", "T0345246802")), results: []string{"A1 AS "}},
		"lower case":      {content: strings.ToLower(fromSOCAN(ackRecord(0, "NWR", "A1", "RC"), workRecord("NWR", 0, "A1", ours))), results: []string{"a1 RC " + ours}},
		"two ACK groups":  {content: fromSOCAN(accepted, "GRT\nGRHACK0000202.10\n", ackRecord(0, "REV", "A2", "NP")), results: []string{"A1 AS ", "A2 NP "}},
		"a work that keeps its own number": {
			content: fromSOCAN(accepted, workRecord("NWR", 7, "A1", ours), writerRecord(7)), results: []string{"A1 AS " + ours},
		},
		"another's claim": {
			content: fromSOCAN(ackRecord(0, "NWR", "A1", "CO"), workRecord("EXC", 5, "THEIRS", theirs), writerRecord(5)), results: []string{"A1 CO "},
		},
		"a claim with no answer": {
			content: fromSOCAN(accepted, nextGroup, workRecord("EXC", 0, "A1", theirs)), results: []string{"A1 AS "}, unread: "conflicting claim",
		},
		"a notice after its verdict": {content: fromSOCAN(accepted, nextGroup, workRecord("ISW", 0, "A1", ours)), results: []string{"A1 AS " + ours}},
		"a notice alone":             {content: fromSOCAN(workRecord("ISW", 0, "A1", ours), publisherRecord("NORTH STAR", "X")), iswcs: []string{"A1  " + ours}},
		"a notice that disagrees": {
			content: fromSOCAN(accepted, workRecord("NWR", 0, "A1", ours), nextGroup, workRecord("ISW", 0, "A1", theirs)),
			results: []string{"A1 AS " + ours}, iswcs: []string{"A1  " + theirs},
		},
		"a notice without an ISWC":  {content: fromSOCAN(workRecord("ISW", 0, "A1", "T0345246802")), unread: "which is not one"},
		"an answer to an agreement": {content: fromSOCAN(ackRecord(0, "AGR", "A1", "AS"), "AGR0000000000000001\n"), unread: "AS to an agreement"},
		"a shifted ACK record":      {content: fromSOCAN(strings.Replace(accepted, "AURORA", "AURORA ", 1)), unread: "columns have shifted"},
		"a damaged ACK record": {
			content: fromSOCAN(accepted, " "+ackRecord(1, "NWR", "A2", "RJ"), messageRecord(1, "INVALID")), results: []string{"A1 AS "}, unread: "not part of the answer",
		},
		"a file cut short": {content: headerRecord(101, "SOCAN") + accepted, results: []string{"A1 AS "}, unread: "cut short"},
	} {
		t.Run(name, func(t *testing.T) {
			f := mustRead(t, c.content)
			assert.Equal(t, c.results, verdicts(f.Results))
			assert.Equal(t, c.iswcs, verdicts(f.ISWCs))
			assert.Equal(t, schema.Society("101"), f.Society)
			for _, r := range f.Results {
				assert.NotContains(t, r.Messages, "INVALID", "that message is about another work")
			}
			if c.unread == "" {
				assert.Empty(t, f.Unread)
				return
			}
			require.Len(t, f.Unread, 1)
			assert.Contains(t, f.Unread[0].Cause, c.unread)
		})
	}
}

func TestAMessageMayFollowTheConflictingClaim(t *testing.T) {
	f := mustRead(t, fromSOCAN(ackRecord(0, "NWR", "A1", "CO"), workRecord("EXC", 0, "THEIRS", ""), messageRecord(0, "SHARES EXCEED 100")))
	assert.Equal(t, []string{"SHARES EXCEED 100"}, f.Results[0].Messages)
}

func TestARegistrationIsNoAcknowledgement(t *testing.T) {
	_, err := read(t, workRecord("NWR", 0, "A1", ""))
	assert.ErrorContains(t, err, "not an acknowledgement")
}

func readShared(t *testing.T, name string) *File {
	t.Helper()
	path := "../../../../shared/" + name
	if _, err := os.Stat(path); err != nil {
		t.Skip("the shared samples are not beside this checkout")
	}
	f, err := Read(path, "")
	require.NoError(t, err)
	assert.Empty(t, f.Unread)
	return f
}

func TestPublicSample(t *testing.T) {
	f := readShared(t, "samples/cwr/ackexample.V21")
	require.Len(t, f.Results, 20)
	for _, r := range f.Results {
		assert.Equal(t, "PRS", r.Society.Name())
		assert.Equal(t, time.Date(2016, 6, 30, 11, 56, 44, 0, time.UTC), r.OriginalCreated)
		require.NotNil(t, r.Work, r.WorkFault)
		var total schema.Share
		for _, writer := range r.Work.Writers {
			total += writer.Share
		}
		for _, publisher := range r.Work.Publishers {
			total += publisher.Share
		}
		assert.InDelta(t, float64(100*schema.Percent), float64(total), float64(schema.Percent)/10, r.Where)
	}
}

func TestSharedCases(t *testing.T) {
	rejected := readShared(t, "cases/import/16-ack-bad-echo.V21")
	require.Equal(t, []string{"NS1 RJ "}, verdicts(rejected.Results))
	assert.Equal(t, []string{"INVALID PUBLISHER TYPE"}, rejected.Results[0].Messages)
	assert.Equal(t, []string{"NS2 AS T9000001025"}, verdicts(readShared(t, "cases/import/17-ack-isw-group.V21").Results))
}
