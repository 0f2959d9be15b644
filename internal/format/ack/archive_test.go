package ack

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// parseZipped takes each member's name followed by its content.
func parseZipped(t *testing.T, members ...string) (*File, error) {
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for i := 0; i < len(members); i += 2 {
		member, err := archive.Create(members[i])
		require.NoError(t, err)
		_, err = io.WriteString(member, members[i+1])
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return Parse(io.NewSectionReader(bytes.NewReader(zipped.Bytes()), 0, int64(zipped.Len())), "")
}

func TestEveryMemberOfAnArchiveIsRead(t *testing.T) {
	f, err := parseZipped(t,
		"first.V21", fromSOCAN(ackRecord(0, "NWR", "A1", "RA")), "__MACOSX/._first.V21", "\x00\x05",
		"readme.txt", "Dear publisher", "out/second.V21", fromSOCAN(ackRecord(0, "NWR", "A1", "AS")))
	require.NoError(t, err)
	require.Len(t, f.Results, 2)
	assert.Equal(t, "AS", f.Results[1].Status)
	require.Len(t, f.Unread, 1)
	assert.Equal(t, `member "readme.txt"`, f.Unread[0].Where)

	_, err = parseZipped(t, "readme.txt", "Dear publisher")
	assert.ErrorContains(t, err, `member "readme.txt"`)
}

func TestVerdictsOnAWholeFileOrGroup(t *testing.T) {
	inGroup2 := func(record string) string { return record[:33] + "00002" + record[38:] }
	severe := func(severity string) string { return strings.Replace(messageRecord(0, "BAD COUNT"), "F", severity, 1) }
	for name, tc := range map[string]struct {
		records      string
		group, works int
	}{
		"a header":               {records: ackRecord(0, "hdr", "", "RJ") + severe("E")},
		"a trailer":              {records: inGroup2(ackRecord(0, "TRL", "", "RJ")) + severe("F")},
		"a group":                {records: inGroup2(ackRecord(0, "GRT", "", "RJ")) + severe("G"), group: 2},
		"a group that is fatal":  {records: inGroup2(ackRecord(0, "GRH", "", "RJ")) + severe("E")},
		"a work that is fatal":   {records: inGroup2(ackRecord(0, "NWR", "A1", "RJ")) + severe("E"), works: 1},
		"a work that ends group": {records: inGroup2(ackRecord(0, "NWR", "A1", "RJ")) + severe("G"), group: 2, works: 1},
	} {
		t.Run(name, func(t *testing.T) {
			f := mustRead(t, fromSOCAN(tc.records))
			require.Len(t, f.Wholes, 1)
			assert.Equal(t, tc.group, f.Wholes[0].Group)
			assert.Equal(t, []string{"BAD COUNT"}, f.Wholes[0].Messages)
			assert.Len(t, f.Results, tc.works)
			assert.Empty(t, f.Unread)
		})
	}
}
