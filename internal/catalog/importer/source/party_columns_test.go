package source

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sidesSheet = "Code,Title,Name,Share,Side\nA,T,Roy,50,%[1]s\nA,T,Kobalt,50,%[2]s\nB,U,Li,50,%[1]s\nB,U,Chappell,50,%[2]s"

func TestKindsOfPartyAreReadWordByWord(t *testing.T) {
	for _, pair := range []string{
		"Wtr/Pub", "Songwriter/Publishing", "Writer/Publishing Company", "Songwriter/Pub Co", "Composer/Orig Pub", "WRT/PUB",
		"Individual/Company", "Co-writer/Publ.", "Writers/Pubs", "Créatrice/Coéditeur",
	} {
		writer, publisher, _ := strings.Cut(pair, "/")
		works, _ := readAnswering(t, fmt.Sprintf(sidesSheet, writer, publisher), Options{})
		assert.Regexp(t, `^A T; \|Roy CA? 50; Kobalt 50$`, works[0], pair)
	}
	for text, want := range map[string]string{
		"Sub-Pub": "SE", "Pub Admin": "AM", "Lyr.": "A", "Kobalt Publishing": "", "Comp": "", "Ada": "", "Copy": "", "Public": "", "Published": "", "Writer/Publisher": "", "Sub Writer": "",
	} {
		assert.Equal(t, want, roleInWords(text), text)
	}
}

func TestFewValuesThatVaryWithinWorksAreQuestioned(t *testing.T) {
	for _, pair := range [][2]string{{"Urheber", "Firma"}, {"Writer", "Label"}, {"1", "2"}, {"N", "Y"}} {
		data := fmt.Sprintf(sidesSheet, pair[0], pair[1])
		_, err := read(data, Options{})
		require.ErrorContains(t, err, "may say which are publishers", pair)
		_, err = read(data, withFlags(t, Options{}, "--map Side=ignore"))
		require.NoError(t, err, pair)
	}
	for name, data := range map[string]string{
		"one value in each work": "Code,Title,Name,Share,Genre\nA,T,Roy,50,Pop\nA,T,Li,50,Pop\nB,U,Li,100,Jazz",
		"roles for everybody":    "Code,Title,Name,Role,Share,Paid\nA,T,Roy,C,50,Y\nA,T,Li,A,50,N",
		"a value for each party": "Code,Title,Name,Share,Town\nA,T,Roy,50,Laval\nA,T,Li,25,Hull\nA,T,Wu,25,Banff",
	} {
		_, err := read(data, Options{})
		assert.NoError(t, err, name)
	}
}

func TestColumnsOfFurtherParties(t *testing.T) {
	for columns, want := range map[string]string{
		"Composer,Composer IPI,Lyricist,Lyricist IPI\nA,T,Roy,710000136,Li,710000234":      "|Roy C 50; |Li A 50",
		"Writer,Share,Co-writer,Co-writer %\nA,T,Roy,60,Li,40":                             "|Roy CA 60; |Li CA 40",
		"Writer,Writer Share,Arranger,Share\nA,T,Roy,60,Li,40":                             "|Roy CA 60; |Li AR 40",
		"Composer,Lyricist 1,Lyricist 2\nA,T,Roy,Li,Wu":                                    "|Roy C 33.33; |Li A 33.33; |Wu A 33.34",
		"Compositeur,Part,Nom du parolier,Prénom du parolier,Part\nA,T,Roy,60,Li,Ben,40":   "|Roy C 60; Ben|Li A 40",
		"Musique,Paroles\nA,T,Roy,Li":                                                      "|Roy C 50; |Li A 50",
		"Writer,Additional Writers\nA,T,Roy,Li":                                            "|Roy CA 50; |Li CA 50",
		"Writer,Share,Éditeur,Part,Coéditeur,Part du coéditeur\nA,T,Roy,50,Nord,25,Sud,25": "|Roy CA 50; Nord 25; Sud 25",
		"Composer\nA,T,Roy": "|Roy CA 100",
	} {
		works, _ := readAnswering(t, "Code,Title,"+columns, Options{})
		assert.Equal(t, []string{"A T; " + want}, works, columns)
	}
	works, _ := readAnswering(t, "Code,Title,Writer,Share,Lyricist\nA,T,Roy,100,Li", Options{})
	assert.Contains(t, works[0], "writer Li has no share")

	const header = "Code,Title,Writer,Lyricist,Lyricist IPI\n"
	_, err := read(header+strings.Repeat("A,T,Roy,,\n", maxSampleRows)+"B,U,Roy,Li,710000234", Options{})
	require.ErrorContains(t, err, "--map 'Lyricist=writer_name_2' --map 'Lyricist IPI=writer_ipi_2'")
	_, err = read("Code,Title,Writer,Writer IPI,Lyricist IPI\nA,T,Roy,710000136,710000234", Options{})
	require.ErrorContains(t, err, "Lyricist IPI=writer_ipi_2")
	_, err = read("Code,Title,Writer,Lyricist,Writer Email,All Writers,Record Company,Published\nA,T,Roy,,roy@example.com,Roy,Tide,Yes", Options{})
	assert.NoError(t, err)
}
