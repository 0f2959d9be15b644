package faults

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"
)

// TestTerseReplies has a society answer in the ways that the simulator's does not. The
// file that is answered has two new works in its first group, and a revision in its second.
func TestTerseReplies(t *testing.T) {
	t.Setenv("PATH", "")
	type answer struct {
		group, transaction int
		about, status      string
	}
	for name, tc := range map[string]struct {
		replies [][]answer
		// want is the standing of the new works, and then of the revised one.
		want string
	}{
		"works without their codes":       {[][]answer{{{1, 1, "NWR", "AS"}, {2, 0, "REV", "CO"}}}, "sent accepted conflict"},
		"a rejected group":                {[][]answer{{{1, 0, "GRH", "RJ"}}}, "rejected rejected sent"},
		"a file that is in order":         {[][]answer{{{0, 0, "HDR", "AS"}}}, "sent sent sent"},
		"a rejected file":                 {[][]answer{{{0, 0, "TRL", "RJ"}}}, "pending pending pending"},
		"a file rejected after it passed": {[][]answer{{{1, 0, "NWR", "RA"}}, {{0, 0, "HDR", "RJ"}}}, "rejected rejected rejected"},
		"a transaction that is not there": {[][]answer{{{1, 2, "NWR", "AS"}}}, "sent sent sent"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, memoryDir(t))
			w.onlyCWR = true
			w.addSociety(t.TempDir())
			revised := w.add()
			revised.code = "Z1"
			revised.label = "z"
			w.apply()
			revised.title = "Another Title"
			w.add()
			w.add()
			w.apply()
			w.society.collect()
			created := w.society.collected[1].Content[64:78]

			for i, reply := range tc.replies {
				text := fmt.Sprintf("HDRSO000000052%-45s01.102026030%d120000\r\nGRHACK0000102.10\r\n", "PRS", 5+i)
				for n, a := range reply {
					text += fmt.Sprintf("ACK%08d%08d%s%05d%08d%-103s2026030%d%s\r\n", n, 0, created, a.group, a.transaction, a.about, 5+i, a.status)
				}
				// The names are in the opposite order to the dates.
				require.NoError(t, os.WriteFile(filepath.Join(w.society.out, fmt.Sprint(9-i, ".V21")), []byte(text+"GRT\r\nTRL\r\n"), 0o666))
			}
			w.succeed("status")
			var standings []string
			for _, status := range gjson.Get(w.succeed("list", "--format", "json"), "works.#.standing.prs.status").Array() {
				standings = append(standings, status.String())
			}
			assert.Equal(t, tc.want, strings.Join(standings, " "))
		})
	}
}
