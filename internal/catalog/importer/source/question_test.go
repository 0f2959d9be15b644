package source

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

var suggestedFlag = regexp.MustCompile(`--(map|name-order|person) (?:'([^']*)'|(\S+))`)

// withFlags returns options with the flags in a text, as a user would paste them.
func withFlags(t *testing.T, options Options, text string) Options {
	t.Helper()
	for _, flag := range suggestedFlag.FindAllStringSubmatch(text, -1) {
		switch value := flag[2] + flag[3]; flag[1] {
		case "map":
			mapping, err := ParseMapping([]string{value})
			require.NoError(t, err)
			options.Map = append(options.Map, mapping...)
		case "name-order":
			options.NameOrder = value
		case "person":
			options.People = append(options.People, value)
		}
	}
	return options
}

// readAnswering reads a sheet with the flags that its one question, or else its notes, suggest.
func readAnswering(t *testing.T, data string, options Options) (works []string, notes string) {
	t.Helper()
	f, err := read(data, options)
	var suggested []string
	if err != nil {
		t.Log(err)
		_, flags, found := strings.Cut(err.Error(), "add these flags:")
		require.True(t, found, err)
		suggested = []string{flags}
	}
	for _, note := range f.Notes {
		_, flags, _ := strings.Cut(note.Text, "To read it, add")
		suggested = append(suggested, flags)
	}
	f, err = read(data, withFlags(t, options, strings.Join(suggested, " ")))
	require.NoError(t, err)
	for _, d := range f.Drafts {
		line := brief(d)
		for _, w := range d.Work.Writers {
			line = strings.Replace(line, w.Party.FullName()+" "+w.Role, w.Party.FirstName+"|"+w.Party.LastName+" "+w.Role, 1)
		}
		works = append(works, line)
	}
	return works, f.Format + fmt.Sprint(f.Notes)
}

func northStar() Options {
	return Options{Publisher: &schema.Party{Name: "North Star Music"}, PublisherShare: 50 * schema.Percent}
}

func readCase(t *testing.T, number string) string {
	t.Helper()
	names, err := filepath.Glob("testdata/cases/" + number + "-*")
	require.NoError(t, err)
	require.Len(t, names, 1)
	data, err := os.ReadFile(names[0])
	require.NoError(t, err)
	return string(data)
}

// Each sheet is tried with headings that are reworded so that no known layout matches.
// One with a row for each party is also tried with headings that mean nothing.
func TestUnknownLayoutsComeInRightAfterOneQuestion(t *testing.T) {
	reworded := strings.NewReplacer(
		"Affiliate #", "Member no", "Reg. Date", "Date",
		"TitleNumber", "BMI no", "WtrPubIndicator", "Side", "IPNameNumber", "IP no", "CurrentAffliation", "Affil", "SongviewStatus", "State",
		"ASCAP Work ID", "Society Work ID", "Interested Parties", "Who", "Interested Party Status", "Standing", "Own%", "Owned %", "Surveyed Work", "Surveyed",
		"MEMBERS SONG ID", "OUR SONG ID", "MLC PUBLISHER NUMBER", "ACCOUNT", "AKA TITLE TYPE CODE", "AKA KIND",
		"Member Song IDs", "Others", "Collectible Share", "Collected", "Chain of Title", "Link",
		"Sourceaudio Id", "Track Id", "Pro Affiliation", "PRO",
		"LIBRARY: Name", "Library", "Owner Performance Share %", "Owned %", "PUBLISHER:1: Original Publisher", "Parent 1", "PUBLISHER:2: Original Publisher", "Parent 2",
	)
	const star, ours = " >NORTH STAR MUSIC", "; NORTH STAR MUSIC 50 ours"
	bmi := []string{"801 HARBOUR LIGHTS; ADA|ROY CA 50" + star + ours, "802 PAPER MOTHS; BEN|LI CA 50" + star + ours}
	const harvest = "; Ada Mae|Roy C 50 >North Star Music; North Star Music 50 ours"
	for number, c := range map[string]struct {
		works []string
		note  string
	}{
		"01": {works: []string{"901 HARBOUR LIGHTS; ADA|ROY CA 50; SONGS OF NORTH STAR 50", "902 PAPER MOTHS; BEN|LI CA 50; SONGS OF NORTH STAR 50"}, note: "--name-order"},
		"02": {works: bmi},
		"03": {works: bmi},
		"04": {works: []string{"701 HARBOUR LIGHTS; ADA|ROY CA 25" + star + "; BEN|LI CA 25" + star + ours, "702 PAPER MOTHS; ADA|ROY CA 50" + star + ours}},
		"05": {works: []string{"701 HARBOUR LIGHTS; ADA|ROY CA 50" + star + ours}, note: "are left out"},
		"06": {works: []string{"701 HARBOUR LIGHTS; ADA LUZ|ROY VEGA CA 50" + star + ours, "702 PAPER MOTHS; BEN|LI CA 50" + star + ours}},
		"07": {works: []string{
			"701 HARBOUR LIGHTS; ADA|ROY CA 25" + star + "; CLEO|MARSH C 25" + star + ours, "702 PAPER MOTHS; (unknown)| CA 25; ADA|ROY CA 25; (unknown) 50",
		}},
		"08": {works: []string{"701 HARBOUR LIGHTS; ADA|ROY CA 50" + star + ours, "702 PAPER MOTHS; BEN|LI CA 50" + star + ours}},
		"09": {works: []string{
			"NS001 Harbour Lights; Ada|Roy CA 50 >North Star Music; Ben|Li CA 50; North Star Music 0 ours; South Sea Songs 0",
			"NS002 Paper Moths; Ada|Roy CA 100 >North Star Music; North Star Music 0 ours",
			"NS003 Slow Thaw; Ada|Roy C 50 >North Star Music; Cleo|Marsh A 50; North Star Music 0 ours",
		}, note: "placeholder_shares"},
		"10": {works: []string{"HA0001 HARBOUR LIGHTS; ADA|ROY CA 50; BEN|LI CA 50; NORTH STAR MUSIC 0 ours"}, note: noteUnlinked},
		"11": {works: []string{
			"5001 Paper Moths; Ada|Roy C 30 >North Star Music; Ben|Li C 20; North Star Music 30 ours; South Sea Songs 20",
			"5002 Harbour Lights; Ada|Roy C 50 >North Star Music; North Star Music 50 ours",
			"5003 Slow Thaw; Ada|Roy C 25 >North Star Music; Cleo|Marsh C 25 >North Star Music; North Star Music 50 ours",
		}},
		"12": {works: []string{"NS1 Harbour Lights" + harvest, "NS2 Paper Moths" + harvest, "NS3 Slow Thaw" + harvest}, note: "are left out"},
		"13": {works: []string{
			" Harbour Lights; Ada|Roy CA 50 >North Star Music; North Star Music 50 ours",
			" Paper Moths; Ada|Roy CA 30 >North Star Music; Ben|Li CA 20; North Star Music 30 ours; South Sea Songs 20",
			" Slow Thaw; Ben|Li CA 25; Ada|Roy CA 25 >North Star Music; South Sea Songs 25; North Star Music 25 ours",
		}, note: "manuscript shares"},
	} {
		header, rows, _ := strings.Cut(readCase(t, number), "\n")
		headers := map[string]string{"reworded": reworded.Replace(header)}
		if number < "09" {
			headers["meaningless"] = ""
			for i := range strings.Count(header, ",") + 1 {
				headers["meaningless"] += "Col" + string(rune('a'+i)) + ","
			}
		}
		for name, header := range headers {
			t.Run(number+" "+name, func(t *testing.T) {
				works, notes := readAnswering(t, header+"\n"+rows, northStar())
				assert.Equal(t, c.works, works)
				assert.True(t, strings.HasPrefix(notes, formatPlain), notes)
				assert.Contains(t, notes, c.note)
			})
		}
	}
}

func TestEachQuestionHasBothAnswers(t *testing.T) {
	for name, c := range map[string]struct{ sheet, asks, yes, no string }{
		"kind of party": {
			"Code,Title,Name,Type,Share\nA,T,Roy,W,50\nA,T,North,P,50", "kinds of party", "A T; |Roy CA 50; North 50", "A T; |Roy CA 50; |North CA 50",
		},
		"kind beside a role": {
			"Code,Title,Name,Role,Type,Share\nA,T,Roy,C,Writer,50\nA,T,North,,Publisher,50", "Type=writer_kind", "A T; |Roy C 50; North 50", "A T; |Roy C 50; |North CA 50",
		},
		"kinds under a heading of names": {
			"Code,Title,Name,Writer/Publisher,Share\nA,T,Roy,W,50\nA,T,North,P,50", "kinds of party", "A T; |Roy CA 50; North 50", "A T; |Roy CA 50; |North CA 50",
		},
		"sub-publishers": {
			"Code,Title,Name,Role,Sort,Share\nA,T,Roy,W,,50\nA,T,North,P,O,50\nA,T,South,P,S,0", "Sort=writer_kind", "A T; |Roy CA 50; North 50", "A T; |Roy CA 50; North 50; South 0",
		},
		"numbers for titles": {"Song,Label,Writer,Share\n1999,Dawn,Roy,100\n1979,Dusk,Roy,100", "not titles", "1999 Dawn; |Roy CA 100", " 1999; |Roy CA 100"},
		"surname first":      {"Code,Title,Writer,Share\nA,T,LI BEN MR,100", "surname first", "A T; BEN|LI CA 100", "A T; LI|BEN CA 100"},
		"second writer": {
			"Code,Title,Composer,Composer %,Author,Author %\nA,T,Roy,60,Li,40", "further parties", "A T; |Roy C 60; |Li A 40", "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(c.sheet, Options{})
			require.ErrorContains(t, err, c.asks)
			works, _ := readAnswering(t, c.sheet, Options{})
			assert.Equal(t, c.yes, works[0])
			if c.no != "" {
				otherwise := strings.Split(err.Error(), "\n")[1]
				works, _ = readAnswering(t, c.sheet, withFlags(t, Options{}, strings.TrimSuffix(otherwise, ".")))
				assert.Equal(t, c.no, works[0])
			}
		})
	}
}

func TestWriterNamedLikeACompany(t *testing.T) {
	const header = "Code,Title,Writer,Share\n"
	_, err := read(header+strings.Repeat("A,T,Ada Roy,100\n", maxSampleRows)+"B,U,Éditions du Nord,100", Options{})
	require.ErrorContains(t, err, `"Éditions du Nord" (row 2002)`)
	works, _ := readAnswering(t, header+"A,T,Ada Music,100", Options{})
	assert.Equal(t, []string{"A T; Ada|Music CA 100"}, works)
	_, err = read("Code,Title,First name,Last name,Share\nA,T,North Star,Publishing,100", Options{})
	require.ErrorContains(t, err, "named like companies")
}

func TestSheetsThatRaiseNoQuestion(t *testing.T) {
	for name, data := range map[string]string{
		"one song called 1999": "Code,Title,Writer,Share\nA,1999,Roy,100\nB,Dusk,Roy,100",
		"keys and a status":    "Code,Title,Writer,Share,Key,Status,Kind\nA,T,Roy,100,A,A,Music\nB,U,Roy,100,E,A,Music",
		"a surname of Music":   "Code,Title,First name,Last name,Share\nA,T,Ada,Music,100",
		"details alone":        "Code,ISWC,Album\nA,T0345246801,Low Tides\nB,T0000000010,High Tides",
		"a tempo of 100":       "Code,Title,Writer,BPM\nA,T,Roy,100\nB,U,Roy,100",
	} {
		_, err := read(data, Options{})
		assert.NoError(t, err, name)
	}
}

func TestSuggestionsFitTheValues(t *testing.T) {
	for data, want := range map[string]string{
		"Code,Title,Writer,Owned\nA,T,Roy,100\nB,U,Li,#REF!\nC,V,Li,100":                     "--map 'Owned=writer_share_1'",
		"Code,Title,Writer,Owned\nA,T,Roy,60\nB,U,Li,70":                                     "",
		"Song,Song title,Writer\n901,Dawn,Roy\n902,Dusk,Roy":                                 "--map 'Song=code'",
		"Code,Title,Writer,Rating %,Stake\nA,T,Roy,80,60\nA,T,Li,70,40":                      "--map 'Stake=writer_share_1'",
		"Code,Title,Writer,Publisher,IPI\nA,T,Roy,North,720000129\nB,U,Li,North,720000129":   "--map 'IPI=publisher_ipi_1'",
		"Code,Title,Publisher,Publisher 1,Publisher 2\nA,T,\"North, South\",North,South":     "--map 'Publisher=ignore'",
		"Code,Title,Writer,Share,Party type\nA,T,Roy,50,Urheber\nA,T,North,50,Musikverleger": "",
	} {
		_, err := read(data, Options{})
		require.Error(t, err, data)
		_, flags, _ := strings.Cut(err.Error(), "add these flags:")
		assert.Equal(t, want, strings.TrimSpace(flags), data)
	}
}

func TestWritersInDoubtAreNotLinked(t *testing.T) {
	works, notes := readAnswering(t, "Code,Title,Name,Role,Share\nA,T,Roy,CA,25\nA,T,Li,CA,25\nA,T,North Star Music,E,25\nA,T,South,E,25\nB,U,Li,CA,100", northStar())
	assert.Equal(t, []string{"A T; |Roy CA 25; |Li CA 25; North Star Music 25 ours; South 25", "B U; |Li CA 100"}, works)
	assert.Contains(t, notes, noteUnlinked)
}

func TestSharesThatAreNotInvented(t *testing.T) {
	for data, want := range map[string]string{
		"Code,Title,Name,Role,Share\nA,T,Roy,CA,50\nA,T,North,E,0\nA,T,South,SE,50":  "South administers or sub-publishes",
		"Code,Title,Writer,Share,Publisher\nA,T,Roy,50,North":                        "no column holds the share of publisher North",
		"Code,Title,Writer 1,Share,Writer 2,Share,Publisher\nA,T,Roy,50,Li,50,North": "no column holds the share of publisher North",
	} {
		assert.Contains(t, briefs(t, data, own())[0], want)
	}
}

func TestTotalsArePassedOver(t *testing.T) {
	const sheet = "Code,Title,Writer,Share\n1,Total,Roy,50\n,,,50\n"
	for _, row := range []string{"Total,,,100", ",TOTAL:,,100%", "1,Total,Sub-total,100", ",,,100", "Total: 1 work", "Grand total,1 song,,100", ",,Total général,100"} {
		f, err := read(sheet+row, Options{})
		require.NoError(t, err)
		require.Len(t, f.Drafts, 1, row)
		assert.Equal(t, "1 Total; Roy CA 50; (unknown) CA 50", brief(f.Drafts[0]), row)
		assert.Contains(t, fmt.Sprint(f.Notes), noteTotals, row)
	}
	assert.Len(t, briefs(t, sheet+"2,Dusk,Sum,100", Options{}), 2, "a writer called Sum")
	download := readCase(t, "06")
	assert.Equal(t, briefs(t, download, Options{}), briefs(t, download+",,,,,,,Total,,,,,200%", Options{}))
}

func TestTwoSurnamesAreOnePerson(t *testing.T) {
	for _, data := range []string{readCase(t, "06"), "Code,Title,Writer,IPI,Share\nA,T,\"ROY VEGA, ADA LUZ\",199,100"} {
		works, _ := readAnswering(t, data, Options{})
		assert.Contains(t, works[0], "ADA LUZ|ROY VEGA")
	}
}

func TestLibraryCuts(t *testing.T) {
	assert.Contains(t, briefs(t, readCase(t, "14"), Options{})[0], "REC record on line 7")
	withoutREC := regexp.MustCompile(`REC.*\n`).ReplaceAllString(readCase(t, "14"), "")
	assert.Regexp(t, "ORN record on line 7 .* columns have shifted", briefs(t, withoutREC, Options{})[0])
	f, err := read(readCase(t, "15"), Options{})
	require.NoError(t, err)
	assert.Equal(t, &schema.Origin{Purpose: "LIB", Library: "NORTH STAR", CDIdentifier: "NS055"}, f.Drafts[0].Work.Origin)
}

func TestNumbersAreOfferedAsCodes(t *testing.T) {
	for data, want := range map[string]string{
		"Song,Name of Song,Writer\n1,Dawn,Roy\n2,Dusk,Roy":           "1 Dawn",
		"Song,Song Title,Writer\n1,Dawn,Roy\n2,Dusk,Roy":             "1 Dawn",
		"Song No,Song,Writer\n1,Dawn,Roy\n2,Dusk,Roy":                "1 Dawn",
		"Ref,Song,Writer\nN7,Dawn,Roy\nN8,Dawn,Li":                   "N7 Dawn",
		"Song No,Song,Writer,Ours\n1,Dawn,Roy,N7\n2,Dusk,Roy,N8":     "N7 Dawn",
		"Song,Name of Song,Writer,Ref\n1,Dawn,Roy,N7\n2,Dusk,Roy,N8": "N7 Dawn",
	} {
		works, _ := readAnswering(t, data, Options{})
		assert.Equal(t, want+"; |Roy CA 100", works[0], data)
	}
}

func TestRemarksAreNoPartOfAName(t *testing.T) {
	const header = "Code,Title,Writer,Society\nA,T,"
	for _, name := range []string{"Ada Roy (BMI)", "Ada Roy [BMI]", "Ada Roy - BMI", `"Roy, Ada (BMI)",BMI`} {
		f, err := read(header+name, Options{})
		require.NoError(t, err)
		assert.Equal(t, schema.Party{FirstName: "Ada", LastName: "Roy", Society: "021"}, *f.Drafts[0].Work.Writers[0].Party, name)
	}
	for _, name := range []string{"Ada Roy (50%)", "Ada Roy (BMI) 50%", "Ada Roy (lyrics)", "Ben Li aka DJ Ben"} {
		assert.Contains(t, briefs(t, header+name, Options{})[0], "has more than a name")
	}
	assert.Contains(t, briefs(t, header+"Ada Roy (BMI),ASCAP", Options{})[0], "another society")
}

func TestOwnPublisherInASheetWithoutShares(t *testing.T) {
	assert.Equal(t, []string{"A T; Roy CA 100 >North; North 0 ours"}, briefs(t, "Code,Title,Composer\nA,T,Roy", own()))
	assert.Equal(t, []string{"A T; Roy CA 50 >North; Li CA 50; North 0 ours"}, briefs(t, "Code,Title,Writer,Controlled\nA,T,Roy,Y\nA,T,Li,N", own()))
}
