package compare

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// ascapWork makes a download of one work from its parties' names, IPI numbers, roles and two shares.
func ascapWork(rows ...string) string {
	return "Member Name:,Work Title,ASCAP Work ID,Interested Parties,IPI Number,Role,Own%,Collect%\nNORTH STAR,AURORA,701," +
		strings.Join(rows, "\nNORTH STAR,AURORA,701,") + "\n"
}

func TestChangesSinceAnImport(t *testing.T) {
	const ada, ben, north, south = `"ROY, ADA",199,CA,`, `"LI, BEN",297,CA,`, "NORTH STAR,493,E,", "SOUTH SEA,395,E,"
	halves := ascapWork(ada+"50,50", north+"50,50")
	quarters := ascapWork(ada+"25,25", ben+"25,25", north+"25,25", south+"25,25")
	sesac := func(first, second int) string {
		return fmt.Sprintf("Song #,Song Title,Affiliate #,Name,Publisher/Writer,Share %%\n"+
			"9,AURORA,13,JOHN SMITH,W,%d\n9,AURORA,14,JOHN SMITH,W,%d\n9,AURORA,21,NORTH STAR,P,50\n", first, second)
	}
	for name, c := range map[string]struct {
		imports []string
		file    string
		want    []string
		omits   string
	}{
		"our writer collects nothing": {
			imports: []string{halves}, file: ascapWork(ada+"50,0", north+"50,50"),
			want: []string{"conflict AURORA: writer ADA ROY: the performing collection in US is 0% there and 50% here, 50 less, though it owns 50% there"},
		},
		"a blank is not a collection of nothing": {imports: []string{halves}, file: ascapWork(ada+"50,", north+"50,")},
		"a stranger sub-publishes our share at BMI": {
			imports: []string{halves},
			file: "TitleNumber,Title,WtrPubIndicator,PubType,Participant,Share,IPNameNumber\n" +
				"8,AURORA,W,,ROY ADA,100,199\n8,AURORA,P,O,NORTH STAR,0,493\n8,AURORA,P,S,FAR AWAY,100,\n",
			want: []string{
				"our_share_lower AURORA: publisher NORTH STAR: the performing collection in US is 0% there and 50% here, 50 less, as another collects for it",
				"extra_party AURORA: sub-publisher FAR AWAY, whose performing collection in US is 50% there",
			},
		},
		"shares that miss 100 are real": {
			imports: []string{ascapWork(ada+"25,25", north+"25,25")}, file: ascapWork(ada+"25,25", north+"5,5"),
			want: []string{"our_share_lower AURORA: publisher NORTH STAR: the performing share is 5% there and 25% here, 20 less"},
		},
		"invented shares are not": {imports: []string{atTheMLC("100")}, file: halves, omits: omitPlaceholders},
		"The MLC lacks one of our two publishers": {
			imports: []string{ascapWork(ada+"50,50", north+"25,25", south+"25,25")}, file: atTheMLC("50"),
			want: []string{"our_party_missing AURORA: publisher SOUTH SEA"}, omits: fmt.Sprintf(omitRightHere, schema.Mechanical),
		},
		"The MLC's shares were left out": {
			imports: []string{halves, atTheMLC("100")}, file: atTheMLC("10"), omits: fmt.Sprintf(omitRightHere, schema.Mechanical),
		},
		"a blank share is not stated": {
			imports: []string{quarters}, file: ascapWork(ada+"25,25", ben+",", north+"25,25", south+","), omits: omitBlank,
		},
		"nor is one at The MLC": {imports: []string{atTheMLC("100")}, file: atTheMLC(""), omits: omitBlank},
		"a blank share is nothing where others have it all": {
			imports: []string{ascapWork(ada+"50,50", north+"25,25", south+"25,25")}, file: ascapWork(ada+"50,50", north+",", south+"50,50"),
			want: []string{
				"our_share_lower AURORA: publisher NORTH STAR: the performing share is 0% there and 25% here, 25 less",
				"share AURORA: publisher SOUTH SEA: the performing share is 50% there and 25% here, 25 more",
			},
		},
		"namesakes agree with their import": {imports: []string{sesac(30, 20)}, file: sesac(30, 20)},
		"namesakes change places": {
			imports: []string{sesac(30, 20)}, file: sesac(20, 30),
			want: []string{
				"our_share_lower AURORA: writer JOHN SMITH: the performing share is 20% there and 30% here, 10 less",
				"share AURORA: writer JOHN SMITH: the performing share is 30% there and 20% here, 10 more",
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var paths []string
			for _, text := range c.imports {
				paths = append(paths, write(t, "imported.csv", text))
			}
			ours := source.Options{Publisher: &schema.Party{Name: "NORTH STAR"}, OtherPublishers: []*schema.Party{{Name: "SOUTH SEA"}}}
			r := compareWith(t, imported(t, ours, paths...), source.Options{}, write(t, "file.csv", c.file))
			assert.Equal(t, c.want, lines(r))
			if c.omits == "" {
				assert.Zero(t, r.InPart)
				return
			}
			assert.Equal(t, 1, r.InPart)
			assert.Contains(t, r.Omissions, Omission{Text: c.omits, Works: 1, Addresses: []string{"work.aurora"}})
		})
	}
}
