package society_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator/society"
	"cantus/internal/simulator/store"
)

// line makes a record of some width from pairs of a column and the text that starts there.
func line(width int, start string, fields ...any) string {
	text := []byte(fmt.Sprintf("%-*s", width, start))
	for i := 0; i < len(fields); i += 2 {
		copy(text[fields[i].(int)-1:], fields[i+1].(string))
	}
	return string(text) + "\r\n"
}

var sound = line(101, "HDRPB000000493NORTH STAR", 60, "01.102026030412000020260304") +
	line(28, "GRHNWR0000102.10") +
	line(260, "NWR0000000000000000AURORA", 82, "NS1", 143, "ORI") +
	line(183, "SPU000000000000000101P1       NORTH STAR", 77, "E ", 113, "10105000   00000   00000") +
	line(58, "SPT0000000000000002P1", 35, "050000000000000I2136N001") +
	line(180, "SWR0000000000000003W1       ROY", 105, "CA", 116, "0000000019910105000   00000   00000") +
	line(110, "PWR0000000000000004P1       NORTH STAR", 102, "W1") +
	line(37, "GRT000010000000100000007") +
	line(24, "TRL000010000000100000009")

// receive returns who gives which status in each acknowledgement, and the text of them all.
func receive(t *testing.T, records store.Store, receiver, name, content string) (verdicts []string, text string) {
	require.NoError(t, records.Update(func(tx *store.Tx) error {
		acks, err := society.Receive(tx, receiver, society.File{Name: name, Content: []byte(content)})
		for _, ack := range acks {
			lines := strings.Split(string(ack.Content), "\r\n")
			assert.Equal(t, "20260304120000", lines[2][19:33], "the time that is quoted")
			verdicts = append(verdicts, lines[0][11:14]+" "+lines[2][46:49]+" "+lines[2][157:159])
			text += string(ack.Content)
		}
		return err
	}))
	return verdicts, text
}

func TestAHubAndItsMembersAnswer(t *testing.T) {
	verdicts, text := receive(t, store.New(""), "707", "CW260001NS_707.V21", sound)
	assert.Equal(t, []string{"707 NWR RA", "010 NWR NP", "021 NWR NP", "101 NWR AS"}, verdicts)
	assert.Regexp(t, `NS1 +T\d{10}`, text)
	_, again := receive(t, store.New(""), "707", "CW260001NS_707.V21", sound)
	assert.Equal(t, text, again)
}

func TestFaults(t *testing.T) {
	for _, tc := range []struct{ old, with, verdict, message string }{
		{"AURORA ", "AURORA", "HDR", "WRONG LENGTH"},
		{"AURORA", "Aurora", "HDR", "UPPER-CASE ASCII"},
		{"000000493", "000000494", "HDR", "SENDER IS NOT IDENTIFIED"},
		{"02.10", "02.20", "HDR", "VERSION IS WRONG"},
		{"SPT0000000000000002", "SPT0000000000000003", "HDR", "OUT OF SEQUENCE"},
		{"00000007", "00000006", "HDR", "GRT DOES NOT MATCH"},
		{"TRL000010000000100000009\r\n", "", "HDR", "NO TRL"},
		{"SPT", "OPT", "HDR", "NO SUCH RECORD"},
		{"19910105000", "19910104900", "NWR", "T011"},
		{"CA ", "AR ", "NWR", "T015"},
		{"ORI", "MOD", "NWR", "T010"},
		{"02P1", "02P2", "NWR", "DOES NOT FOLLOW ITS PARTY"},
		{"04P1", "04P2", "NWR", "ORIGINAL PUBLISHER"},
	} {
		require.Contains(t, sound, tc.old)
		verdicts, text := receive(t, store.New(""), "052", "CW260001NS_052.V21", strings.Replace(sound, tc.old, tc.with, 1))
		assert.Equal(t, []string{"052 " + tc.verdict + " RJ"}, verdicts, tc.message)
		assert.Contains(t, text, tc.message)
	}
}

func TestNothingIsTakenTwice(t *testing.T) {
	records := store.New("")
	receive(t, records, "052", "CW260001NS_052.V21", sound)
	_, text := receive(t, records, "052", "CW260001NS_052.V21", sound)
	assert.Contains(t, text, "NAME HAS BEEN RECEIVED BEFORE")
	_, text = receive(t, records, "052", "CW260002NS_052.V21", sound)
	assert.Contains(t, text, "T013")
	verdicts, _ := receive(t, records, "052", "CW260003NS_052.V21", strings.ReplaceAll(sound, "NWR", "REV"))
	assert.Equal(t, []string{"052 REV RA", "052 REV AS"}, verdicts)
}
