package ack

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, content string) (*File, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ack")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return Read(path, "")
}

func mustRead(t *testing.T, content string) *File {
	t.Helper()
	f, err := read(t, content)
	require.NoError(t, err)
	return f
}

// verdicts returns each result's code, status and ISWC.
func verdicts(results []Result) (lines []string) {
	for _, r := range results {
		lines = append(lines, r.Code+" "+r.Status+" "+string(r.ISWC))
	}
	return lines
}

func TestCodeWithoutSuffix(t *testing.T) {
	for code, want := range map[string]string{
		"NS1_01": "NS1", "NS_1_02": "NS_1", "007_1": "007", "NS1": "", "NS-01": "", "NS_2026": "", "NS_": "", "_01": "", "01": "",
	} {
		var r Result
		r.setCode(code)
		assert.Equal(t, Result{Code: code, CodeWithoutSuffix: want}, r)
	}
}

func TestDates(t *testing.T) {
	for _, text := range []string{
		"20261031", "2026-10-31", "2026/10/31", "31.10.2026", "10/31/2026 4:05 PM", "2026-10-31T16:05:00Z",
		"31-OCT-2026", "31 October 2026", "Oct 31, 2026", "46326", "46326.67",
	} {
		assert.Equal(t, "2026-10-31", parseDate(text), text)
	}
	for _, text := range []string{"01/02/2026", "20261331", "00000000", "soon", ""} {
		assert.Empty(t, parseDate(text), text)
	}
}

func TestRefused(t *testing.T) {
	for status, want := range map[string]bool{"RJ": true, "RC": true, "CO": true, "NP": true, "DU": true, "RA": false, "AS": false, "AC": false, "SR": false, "CR": false, "": false} {
		assert.Equal(t, want, Refused(status), status)
	}
}
