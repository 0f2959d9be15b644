package source

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/schema"
)

func read(data string, options Options) (*File, error) {
	f := newFile("test")
	return f, f.read(io.NewSectionReader(strings.NewReader(data), 0, int64(len(data))), options)
}

// brief writes a draft on one line: its fault, or its code, title and shares.
func brief(d Draft) string {
	if d.Fault != "" {
		return d.Where + ": " + d.Fault
	}
	parts := []string{d.Work.Code + " " + d.Work.Title}
	for _, w := range d.Work.Writers {
		part := fmt.Sprintf("%s %s %s", w.Party, w.Role, w.Share)
		for _, p := range w.Publishers {
			part += " >" + p.String()
		}
		parts = append(parts, part)
	}
	for _, p := range d.Work.Publishers {
		part := fmt.Sprintf("%s %s", p.Party, p.Share)
		if p.Controlled {
			part += " ours"
		}
		for _, sub := range p.SubPublishers {
			if sub.Territory == "" {
				part += fmt.Sprintf(" (%s %s %s)", sub.Party, sub.Role, sub.Rights.Collects[0].Countries())
				continue
			}
			part += fmt.Sprintf(" (%s %s %s %s)", sub.Party, sub.Role, sub.Territory, sub.Share)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

func briefs(t *testing.T, data string, options Options) (lines []string) {
	t.Helper()
	f, err := read(data, options)
	require.NoError(t, err)
	for _, d := range f.Drafts {
		lines = append(lines, brief(d))
	}
	return lines
}

func own() Options {
	return Options{Publisher: &schema.Party{Name: "North", Code: "P1"}, PublisherShare: 50 * schema.Percent}
}

func TestLayoutsGiveTheSameWork(t *testing.T) {
	for name, data := range map[string]string{
		"row per work": "Work code,Title,Writer 1,Writer 1 role,Writer 1 %,Writer 1 controlled,Writer 2,Writer 2 role,Writer 2 %,Publisher,Publisher %\n" +
			`007,Aurora,"Roy, Ada",Composer,25%,yes,Ben Li,a,50,North,25`,
		"repeated headings": "Song ID\tSong\tWriter\tRole\tShare\tControlled\tWriter\tRole\tShare\tPublisher\tShare\n" +
			"007\tAurora\tAda Roy\tC\t0.25\tY\tBen Li\tA\t0.5\tNorth\t0.25",
		"row per writer": "Catalogue 2026\n\n CODE ;Titre;Prénom;Nom;Rôle;Part;Éditeur;Part de l'éditeur\n" +
			"007;Aurora;Ada;Roy;Compositeur;25,0 %;North;25\n;;;\n;;Ben;Li;Parolier;50",
		"row per party": "Code,Title,Name,Role,Share,Controlled\n007,Aurora,Ada Roy,C,25,Y\n007,Aurora,North,E,25,Y\n007,,Ben Li,A,50,N",
		"manuscript shares": "Work ID,Work Title,Writer 1 Last,Writer 1 First,Writer 1 Role,Writer 1 Share,Writer 1 Controlled," +
			"Writer 2 Last,Writer 2 First,Writer 2 Role,Writer 2 Share,Writer 2 Controlled\n007,Aurora,Roy,Ada,C – Composer,50%,General,Li,Ben,A – Lyricist,0.5,No",
		"French EBR": "Code de l’œuvre du demandeur,Titre de l'oeuvre,Auteur LN 1,Auteur FN 1,Code de rôle de l'auteur 1,Part d'auteur 1," +
			"Numéro IPI du nom du 1er éditeur contrôlé ou identification interne d'auteur 1,Auteur LN 2,Auteur FN 2,Code de rôle de l'auteur 2,Part d'auteur 2," +
			"Nom éditeur initial 1,Parts éd. initial 1,Numéro IPI d'éditeur original 1,Contrôlé par Éd. initial 1\n" +
			"007,Aurora,Roy,Ada,C,25,199,Li,Ben,A,50,North,25,00000000199,Oui",
	} {
		assert.Equal(t, []string{"007 Aurora; Ada Roy C 25 >North; Ben Li A 50; North 25 ours"}, briefs(t, data, own()), name)
	}
}

func TestScalesAndFaults(t *testing.T) {
	const want = "A T; Roy CA 50 >North; North 50 ours"
	for row, wanted := range map[string]string{
		"A,T,Roy,50,North,50":                    want,
		"A,T,Roy,100,North,100":                  want,
		"A,T,Roy,100,North,50":                   want,
		"A,T,Roy,5.0E+01,North,50":               want,
		"A,T,Roy,1,North,0.5":                    want,
		"A,T,Roy,50,North,50,4.58930030E+08":     want,
		"A,T,Roy,60,North,50":                    "row 2: writers' shares add up to 60 and publishers' to 50",
		"A,T,Roy,,North,100":                     "writer Roy has no share",
		"A,T,Roy,-50,North,50":                   `cell D2 (Writer share): "-50" is not a share`,
		"A,T,Roy,50,North,50,4.59E+08":           `cell G2 (Writer IPI): "4.59E+08" has lost digits`,
		"A,T,Roy,50,North,50,198":                "wrong check digit",
		"1.23457E+11,T,Roy,50,North,50":          "cell A2 (Code)",
		"A,#N/A,Roy,50,North,50":                 "cell B2 (Title) holds #N/A",
		"A,T,Ada Roy / Ben Li,50,North,50":       "may be several people",
		"A,T,Roy,50,North,50,,210":               `cell H2 (Duration): "210" could be seconds`,
		"A,T,Roy,50,North,50,,,extra":            "cell I2 is beyond the last heading",
		"A,T,Roy,25,North,25\nA,U,Li,25,West,25": `rows 2-3: cell B3 (Title) has "U", but an earlier row`,
	} {
		got := briefs(t, "Code,Title,Writer,Writer share,Publisher,Publisher share,Writer IPI,Duration\n"+row, own())
		require.Len(t, got, 1, row)
		assert.Contains(t, got[0], wanted, row)
	}
}

func TestHeadingsThatNeedHelp(t *testing.T) {
	for header, want := range map[string]string{
		"Ref,Piece,Who":                     "no row has headings",
		"Code,Title,Composer,Author":        "both look like writer_name_1",
		"Code,Title,Writer,Publisher,IPI":   "could be the writer's or the publisher's",
		"Code,Title,Song title,Writer,Part": "both look like title",
	} {
		_, err := read(header+"\n1,2,3", Options{})
		require.ErrorContains(t, err, want)
	}
	mapping, err := ParseMapping([]string{"ref=code", "Piece = title", "Who=writer_name", "@D=writer_share_1"})
	require.NoError(t, err)
	assert.Equal(t, []string{"A T; Roy CA 100"}, briefs(t, "Ref,Piece,Who,Cut,Code\nA,T,Roy,100,other", Options{Map: mapping}))
	_, err = read("Code,Title\nA,T", Options{Map: mapping})
	require.ErrorContains(t, err, `"ref", which this file does not have`)
	_, err = ParseMapping([]string{"Piece=titel"})
	assert.ErrorContains(t, err, `did you mean "title"`)
}

func TestOwnPublisherGetsItsDetails(t *testing.T) {
	options := Options{Publisher: &schema.Party{Name: "North", IPI: "00000000297"}}
	f, err := read("Code,Title,Writer,Share,Publisher,Publisher IPI,Share\nA,T,Roy,50,NORTH,,50\nB,U,Roy,50,North,395,50", options)
	require.NoError(t, err)
	assert.Equal(t, schema.Publisher{Party: &schema.Party{Name: "NORTH", IPI: "00000000297"}, Share: 50 * schema.Percent, Controlled: true}, f.Drafts[0].Work.Publishers[0])
	assert.False(t, f.Drafts[1].Work.Publishers[0].Controlled, "a namesake with another IPI number")
}

func TestDurations(t *testing.T) {
	for _, text := range []string{"3:30", "00:03:30", "000330", "3m 30s", "12:03:30 AM", "0,002430556"} {
		d, err := parseClock(text)
		require.NoError(t, err)
		assert.Equal(t, schema.Duration(210), d, text)
	}
	d, err := parseHHMMSS("330")
	require.NoError(t, err)
	assert.Equal(t, schema.Duration(210), d)
}

func TestWorkbookWithSeveralSheets(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetCellStr("Sheet1", "A1", "Our writers"))
	require.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]any{"Code", "Name", "IPI"}))
	require.NoError(t, book.SetSheetRow("Sheet1", "A3", &[]any{1, "Roy", 199}))
	for i, name := range []string{"2025", "2026", "Old"} {
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow(name, "B3", &[]any{"Code", "Title", "Writer", "IPI", "Society", "Share", "Duration"}))
		require.NoError(t, book.SetSheetRow(name, "B5", &[]any{i + 1, 1979, "Roy", 199, 21, 1, 210.0 / 86400}))
	}
	require.NoError(t, book.SetSheetVisible("Old", false))
	var data bytes.Buffer
	require.NoError(t, book.Write(&data))

	f, err := read(data.String(), Options{})
	require.NoError(t, err)
	require.Len(t, f.Drafts, 2)
	assert.Equal(t, `sheet "2026", row 5`, f.Drafts[1].Where)
	assert.Equal(t, &schema.Work{Code: "2", Title: "1979", Duration: 210, Writers: []schema.Writer{
		{Party: &schema.Party{LastName: "Roy", IPI: "00000000199", Society: "021"}, Role: "CA", Share: 100 * schema.Percent},
	}}, f.Drafts[1].Work)
	assert.Contains(t, fmt.Sprint(f.Notes), `"Old" is hidden`)
	assert.Contains(t, fmt.Sprint(f.Notes), "stored as numbers")
}

// record writes a CWR line from pairs of a column and the text that starts there.
func record(kind string, fields ...any) string {
	line := kind + strings.Repeat("0", 16)
	for i := 0; i < len(fields); i += 2 {
		line = fmt.Sprintf("%-*s%s", fields[i].(int)-1, line, fields[i+1])
	}
	return line + "\r\n"
}

func registration() string {
	return "HDRPB000000297NORTH\r\nGRHNWR0000102.20\r\n" +
		record("NWR", 20, "BORÉALE", 82, "007", 96, "T0345246801", 130, "000330", 143, "MOD") +
		record("SPU", 20, "01P1", 31, "NORTH", 77, "E", 88, "00000000297", 113, "10102500", 124, "05000") +
		record("SPU", 20, "01P2", 31, "SOUTH", 77, "SE", 113, "01000000") +
		record("SPT", 20, "P2", 35, "02500", 50, "I2136") +
		record("SPT", 20, "P2", 35, "00000", 50, "E0124") +
		record("SPU", 20, "01P3", 31, "EAST", 77, "AM", 113, "05800000") +
		record("SPT", 20, "P3", 35, "02500", 50, "I0250") +
		record("OPU", 20, "02", 76, "YE", 88, "00000000395", 116, "02500") +
		record("SWR", 20, "W1", 29, "ROY", 74, "ADA", 105, "CA", 116, "00000000199", 127, "10102500") +
		record("PWR", 20, "P1", 102, "W1") +
		record("OWR", 104, "Y", 130, "02500") +
		record("ALT", 20, "LIGHTS", 80, "TT") + record("ALT", 20, "LIGHTS", 80, "TT") +
		record("VER", 20, "DAWN", 80, "T0000000010") +
		record("REC", 250, "CAAAA2600001") +
		record("ORN", 20, "LIB", 83, "CD1", 98, "0004", 102, "NORD") +
		"GRT\r\nTRL\r\n"
}

func TestCWR(t *testing.T) {
	const want = "007 BORÉALE; ADA ROY CA 25 >NORTH; (unknown) CA 25; NORTH 25 ours (SOUTH SE World except Canada) (EAST AM France); (unknown) 25"
	f, err := read(registration(), Options{})
	require.NoError(t, err)
	require.Len(t, f.Drafts, 1)
	assert.Equal(t, want, brief(f.Drafts[0]))
	w := f.Drafts[0].Work
	assert.Equal(t, []schema.AlternateTitle{{Title: "LIGHTS", Type: "TT"}}, w.AlternateTitles)
	assert.Equal(t, []string{"CAAAA2600001"}, w.ISRCs)
	assert.Equal(t, &schema.Origin{Purpose: "LIB", Library: "NORD", CDIdentifier: "CD1", Cut: "4"}, w.Origin)
	assert.Equal(t, &schema.Derivation{Type: "ModifiedVersion", Sources: []schema.Ref{{ISWC: "T0000000010"}}}, w.DerivedFrom)
	assert.Contains(t, fmt.Sprint(f.Drafts[0].Warnings), "the mechanical shares add up to 50 and not to 100")

	for change, wanted := range map[[2]string]string{
		{"É", "\xc9"}:            want,
		{"BORÉALE ", "BORÉALE"}:  want, // padded by bytes
		{"BORÉALE ", "AURORA"}:   "its columns have shifted",
		{"GRT\r\nTRL\r\n", ""}:   "cut short",
		{"10102500", "10102X00"}: "SPU record on line 4",
		{"PWR0", "PRW0"}:         "not a CWR record type",
	} {
		assert.Contains(t, briefs(t, strings.Replace(registration(), change[0], change[1], 1), Options{})[0], wanted)
	}
	_, err = read(strings.Replace(registration(), "02.20", "03.00", 1), Options{})
	assert.ErrorContains(t, err, "this is CWR 3.00")
}
