package source

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// everyRecord returns the lines of a registration with each type of record that is read.
func everyRecord() []string {
	return []string{
		"HDRPB000000297NORTH\r\nGRHNWR0000102.20\r\n",
		record("NWR", 20, "AURORA", 82, "007", 96, "T034524680100000000", 127, "POP000330Y", 143, "MOD"),
		record("SPU", 20, "01P1", 31, "NORTH", 77, "E", 88, "00000000297", 113, "101050000881000008810000", 167, "AG1"),
		record("SPT", 20, "P1", 35, "050001000010000I2136N001"),
		record("SWR", 20, "W1", 29, "ROY", 74, "ADA", 105, "CA", 116, "00000000199101050000880000008800000"),
		record("SWT", 20, "W1", 29, "050000000000000I2136N001"),
		record("PWR", 20, "P1", 29, "NORTH", 88, "AG1", 102, "W1", 111, "01"),
		record("ALT", 20, "LIGHTS", 80, "TT"),
		record("VER", 20, "DAWN", 80, "T0000000010", 93, "LI"),
		record("PER", 20, "MARSH", 65, "CLEO"),
		record("REC", 20, "20260102", 88, "000330", 99, "TIDES", 159, "SEA", 219, "NS055", 250, "CAAAA2600001"),
		record("REC", 20, "00000000", 88, "000000", 99, "WAVES", 159, "SEA", 219, "NS056"),
		record("ORN", 20, "LIB", 23, "NEWS", 83, "CD1", 98, "0004", 102, "NORD"),
		record("XRF", 20, "052", 23, "12345", 37, "WY"),
		"GRT\r\nTRL\r\n",
	}
}

// Each run of padding is made shorter and longer, as by a program that has a width wrong.
func TestShiftedRecordsAreCaught(t *testing.T) {
	readLines := func(lines []string) (Draft, string) {
		f, err := read(strings.Join(lines, ""), Options{})
		require.NoError(t, err)
		require.Len(t, f.Drafts, 1)
		return f.Drafts[0], fmt.Sprint(f.Notes, f.Drafts[0].Warnings)
	}
	want, usualRemarks := readLines(everyRecord())
	require.Empty(t, want.Fault)
	var misread []string
	refused := 0
	for i, line := range everyRecord() {
		for at := 20; i > 0 && at < len(line); at++ {
			if line[at] != ' ' || line[at-1] == ' ' {
				continue
			}
			rest := strings.TrimLeft(line[at:], " ")
			padding := len(line) - at - len(rest)
			for _, by := range []int{-13, -4, -2, -1, 1, 2, 4, 13} {
				lines := everyRecord()
				lines[i] = line[:at] + strings.Repeat(" ", max(0, padding+by)) + rest
				switch got, remarks := readLines(lines); {
				case got.Fault != "":
					refused++
				case padding+by > 0 && remarks == usualRemarks && !assert.ObjectsAreEqual(want.Work, got.Work):
					misread = append(misread, fmt.Sprintf("%s %+d at %d", line[:3], by, at))
				}
			}
		}
	}
	// In these, each value has moved whole into another field that could hold it.
	assert.Equal(t, []string{"SPU -13 at 136", "ALT +2 at 25", "VER +13 at 23"}, misread)
	assert.Greater(t, refused, 200)
}

func TestUntidyRecordIsNotShifted(t *testing.T) {
	for _, line := range []string{
		record("ALT", 20, "LIGHTS                (LIVE)", 80, "AT"),
		record("PER", 20, "MARSH", 65, " CLEO", 95, "199"),
		record("ORN", 20, "LIB", 83, "CD1", 98, "4", 102, "NORD", 280, "N/A"),
		record("ORN", 20, "LIB", 95, "CD1", 98, "0004", 102, "NORD"),
		record("REC", 20, "2026-1-2", 250, "CAAAA2600002"),
	} {
		f, err := read(strings.Replace(registration(), "GRT", line+"GRT", 1), Options{})
		require.NoError(t, err)
		assert.Empty(t, f.Drafts[0].Fault, line)
	}
}
