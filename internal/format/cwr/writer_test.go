package cwr

import (
	"errors"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

var header = Header{Version: V21, SenderIPI: "00000000493", SenderName: "NORTH STAR", Created: time.Date(2026, 3, 4, 5, 6, 7, 0, time.FixedZone("", 3600))}

func write(h Header, body func(*Writer)) ([]string, error) {
	var out strings.Builder
	w := NewWriter(&out, h)
	body(w)
	err := w.Close()
	return strings.Split(strings.TrimSuffix(out.String(), "\r\n"), "\r\n"), err
}

func TestWriterKeepsStructureAndCounts(t *testing.T) {
	lines, err := write(header, func(w *Writer) {
		w.Begin("NWR", Title.Is("ONE"))
		w.Add("SPT", CollectorCode.Is("P1"), CollectionShare.IsShare(166700), Inclusion.Is("I"), Territory.IsNumber(124), TerritoryNumber.IsNumber(1))
		w.Begin("NWR", Title.Is("TWO"))
		w.Begin("REV", Title.Is("THREE"))
		w.Add("PWR", LinkPublisher.Is("P1"), LinkChain.IsNumber(1))
	})
	require.NoError(t, err)
	want := []struct {
		start string
		width int
	}{
		{"HDRPB000000493NORTH STAR                                   01.102026030404060720260304", 101},
		{"GRHNWR0000102.100000000000", 28},
		{"NWR0000000000000000ONE ", 260},
		{"SPT0000000000000001P1             016670000000000I0124 001", 58},
		{"NWR0000000100000000TWO ", 260},
		{"GRT000010000000200000005   0000000000", 37},
		{"GRHREV0000202.100000000000", 28},
		{"REV0000000000000000THREE ", 260},
		{"PWR0000000000000001P1 ", 110},
		{"GRT000020000000100000004   0000000000", 37},
		{"TRL000020000000300000011", 24},
	}
	require.Len(t, lines, len(want))
	for i, line := range lines {
		assert.Len(t, line, want[i].width, line)
		assert.Equal(t, want[i].start, line[:len(want[i].start)])
	}
}

func TestHeaderOfVersion22WithALongIPI(t *testing.T) {
	h := header
	h.Version = V22
	h.SenderIPI = "01234567846"
	lines, err := write(h, func(w *Writer) { w.Begin("NWR") })
	require.NoError(t, err)
	assert.Equal(t, "HDR01234567846NORTH", lines[0][:19])
	assert.Equal(t, "2.2001CANTUS", strings.TrimSpace(lines[0][101:]))
	assert.Len(t, lines[0], 167)
	assert.Equal(t, "GRHNWR0000102.20", lines[1][:16])
}

func TestWriterRefusesWhatDoesNotFit(t *testing.T) {
	for message, add := range map[string]func(*Writer){
		"has 61 characters":          func(w *Writer) { w.Add("ALT", AlternateTitle.Is(strings.Repeat("A", 61))) },
		`has the character '\n'`:     func(w *Writer) { w.Add("ALT", AlternateTitle.Is("A\nTRL")) },
		`has the character ','`:      func(w *Writer) { w.Add("SPU", PublisherName.Is("A, B")) },
		"not a number of up to 2":    func(w *Writer) { w.Add("SPU", PublisherChain.IsNumber(100)) },
		`"33.3333", is not a number`: func(w *Writer) { w.Add("SPU", PublisherShare.IsShare(333333)) },
		`"-100", is not a number`:    func(w *Writer) { w.Add("SPU", PublisherShare.IsShare(-schema.Percent)) },
		"is not one of a SWR record": func(w *Writer) { w.Add("SWR", PublisherName.Is("A")) },
		"CWR 2.1 has no XRF record":  func(w *Writer) { w.Add("XRF") },
	} {
		_, err := write(header, func(w *Writer) {
			w.Begin("NWR")
			add(w)
			w.Add("PER", PerformerLastName.Is("FINE"))
		})
		assert.ErrorContains(t, err, message)
	}
}

func TestSpell(t *testing.T) {
	for text, want := range map[string]string{
		"Été à Malmö":     "ETE A MALMOE",
		"Malmo\u0308":     "MALMOE",
		"Århus, Straße":   "AARHUS, STRASSE",
		" £5 “Łódź” – ø ": `GBP5 "LODZ" - OE`,
		"東京 Nights":       "東京 NIGHTS",
	} {
		assert.Equal(t, want, Titles.Spell(text))
	}
	assert.Equal(t, "JOE 'KING' MUSIC INC.", Names.Spell("Joe “King” Music, Inc."))
	require.Error(t, Title.Check(Title.Spell("A|B")))
	assert.Error(t, PublisherName.Check(PublisherName.Spell("A*B")))
}

func TestFieldsFollowOneAnother(t *testing.T) {
	for recordType, l := range layouts {
		next := 1
		for _, f := range l.fields {
			assert.Equal(t, next, f.from, "%s %s", recordType, f.name)
			next = f.to + 1
		}
	}
}

// sharedTable returns the rows of one of CISAC's tables, without its heading.
func sharedTable(t *testing.T, name string) (rows [][]string) {
	content, err := os.ReadFile("../../../../shared/tables/" + name)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("CISAC's tables are not beside this clone")
	}
	require.NoError(t, err)
	for line := range strings.Lines(string(content)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

func TestLayoutsAreCISACs(t *testing.T) {
	for _, row := range sharedTable(t, "cwr-records.tsv") {
		f := field(row[0][:3], row[1])
		assert.Equal(t, []string{row[2], row[3], row[6]}, []string{strconv.Itoa(f.from), strconv.Itoa(f.Width()), string(f.since)}, row)
	}
}

func TestTransliterationsAreCISACs(t *testing.T) {
	for _, row := range sharedTable(t, "cwr-codes.tsv") {
		if row[0] == "transliteration" {
			assert.Equal(t, strings.ToUpper(row[2]), Titles.Spell(row[1]))
		}
	}
}
