package source

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

const (
	ascapHeadings = "ASCAP Work ID,Work Title,Interested Parties,Role,Own%,Collect%,Society,IPI Number,ISWC Number\n"
	bmiHeadings   = "TitleNumber,Title,Participant,WtrPubIndicator,PubType,Share,CurrentAffliation\n"
	mlcHeadings   = "MLC Song Code,Primary Title,Party Name,Party Role,Collectible Share,Chain of Title Id,Chain of Title Parent Id\n"
)

// oneWork writes a sheet in which each party, between semicolons, has a row of one work.
func oneWork(headings, parties string) string {
	return headings + "1,SONG," + strings.ReplaceAll(parties, "; ", "\n1,SONG,") + "\n"
}

func ours(names ...string) (options Options) {
	options.Publisher = &schema.Party{Name: names[0]}
	for _, name := range names[1:] {
		options.OtherPublishers = append(options.OtherPublishers, &schema.Party{Name: name})
	}
	return options
}

func TestPartiesOfADownload(t *testing.T) {
	for name, c := range map[string]struct{ headings, parties, want, warning string }{
		"an administrator follows its publisher": {
			ascapHeadings, "ROY,CA,50,50; SEA,E,25,0; STAR,E,25,0; ADMIN,AM,0,25",
			"[ROY] CA 50 >STAR; SEA 25; STAR 25 ours (ADMIN AM US:25/0)", "",
		},
		"the shares find an administrator's publisher in a sorted file": {
			ascapHeadings, "ADMIN,AM,0,20; ROY,CA,50,50; SEA,E,20,0; STAR,E,30,30",
			"[ROY] CA 50 >STAR; SEA 20 (ADMIN AM US:20/0); STAR 30 ours", "",
		},
		"one administrator collects what two publishers leave": {
			ascapHeadings, "ROY,CA,50,50; SEA,E,20,0; STAR,E,30,0; ADMIN,AM,0,50",
			"[ROY] CA 50 >STAR; SEA 20 (ADMIN AM US:20/0); STAR 30 ours (ADMIN AM US:30/0)", "",
		},
		"two administrators of one publisher": {
			ascapHeadings, "ROY,CA,50,50; STAR,E,50,0; ADMIN,AM,0,30; OTHER,SE,0,20",
			"[ROY] CA 50 >STAR; STAR 50 ours (ADMIN AM US:30/0) (OTHER SE US:20/0)", "",
		},
		"an administrator in doubt": {
			ascapHeadings, "ADMIN,AM,0,25; ROY,CA,50,50; SEA,E,25,0; STAR,E,25,0",
			"[ROY] CA 50 >STAR; SEA 25; STAR 25 ours", "ADMIN is left out",
		},
		"an administrator for which there is no share left": {
			ascapHeadings, "ROY,CA,50,50; STAR,E,50,0; ADMIN,AM,0,50; OTHER,AM,0,50",
			"[ROY] CA 50 >STAR; STAR 50 ours (ADMIN AM US:50/0)", "OTHER is left out",
		},
		"a publisher that owns nothing stands before the administrator": {
			ascapHeadings, "ROY,CA,50,50; STAR,E,50,0; SEA,E,0,0; ADMIN,AM,0,50",
			"[ROY] CA 50 >STAR; STAR 50 ours (ADMIN AM US:50/0); SEA 0", "",
		},
		"a sub-publisher of a publisher whose share is not given": {
			ascapHeadings, "ROY,CA,50,50; STAR,E,25,0; SEA,E,,; ADMIN,SE,0,25",
			"[ROY] CA 50 >STAR; STAR 25 ours; SEA 0 (ADMIN SE US:25/0); placeholders", "",
		},
		"one writer in two roles": {ascapHeadings, "ROY,C,25; ROY,A,25; STAR,E,25; SEA,E,25", "[ROY] C 25 >STAR; [ROY] A 25 >STAR; STAR 25 ours; SEA 25", ""},
		"a spreadsheet's error":   {ascapHeadings, "ROY,CA,100,,,#REF!", "[ROY] CA 100", "holds #REF!"},
		"one IPI number under two names": {
			ascapHeadings, "ROY,CA,50; STAR,E,25,,,720000129; SEA,E,25,,,720000129",
			"[ROY] CA 50 >STAR; STAR 25 ours; SEA 25", "SEA has the IPI number of STAR",
		},
		"an IPI number stays with the name that usually has it": {
			ascapHeadings, "ROY,CA,50; SEA,E,20,,,720000129; STAR,E,15,,,720000129; STAR,E,15,,,720000129",
			"[ROY] CA 50 >STAR; SEA 20; STAR 30 ours", "SEA has the IPI number of STAR",
		},
		"we administer another's publisher": {
			ascapHeadings, "ROY,CA,50,50; SEA,E,50,0; STAR,AM,0,50",
			"[ROY] CA 50 >SEA; SEA 50 ours (STAR AM US:50/0)", "",
		},
		"one publisher in two chains": {
			ascapHeadings, "ROY,CA,25,25; LI,CA,25,25; STAR,E,25,0; ADMIN,AM,0,25; STAR,E,25,0; ADMIN,AM,0,25",
			"[ROY] CA 25 >STAR; [LI] CA 25 >STAR; STAR 50 ours (ADMIN AM US:50/0)", "",
		},
		"a work that is listed twice over": {
			ascapHeadings, "ROY,CA,50,50; STAR,E,25,25; STAR,E,25,25; ROY,CA,50,50; STAR,E,25,25; STAR,E,25,25",
			"[ROY] CA 50 >STAR; STAR 50 ours", "",
		},
		"thirds": {
			ascapHeadings, "ROY,CA,33.32; LI,CA,33.32; STAR,E,33.32",
			"[ROY] CA 33.32; [LI] CA 33.32; STAR 33.32 ours", "",
		},
		"fractions": {ascapHeadings, "ROY,CA,0.5; STAR,E,0.5", "[ROY] CA 50 >STAR; STAR 50 ours", ""},
		"blank shares of another society's parties": {
			ascapHeadings, "ROY,CA,25,25; LI,CA,,; STAR,E,25,25; SEA,E,0,0",
			"[ROY] CA 25 >STAR; [LI] CA 0; STAR 25 ours; SEA 0; placeholders", "",
		},
		"a share that is claimed twice": {ascapHeadings, "ROY,CA,50; STAR,E,50; SEA,E,50", "[ROY] CA 50 >STAR; STAR 50 ours; SEA 50; placeholders", ""},
		"no writer":                     {ascapHeadings, "STAR,E,100", "(unknown) CA 0; STAR 100 ours; placeholders", ""},
		"no publisher":                  {ascapHeadings, "ROY,CA,100", "[ROY] CA 100", ""},
		"a writer may be unpublished":   {ascapHeadings, "ROY,CA,25; LI,CA,50; STAR,E,25", "[ROY] CA 25; [LI] CA 50; STAR 25 ours", ""},
		"two publishers of one society": {
			ascapHeadings, "ROY,CA,25,,BMI; LI,CA,25,,BMI; STAR,E,25,,BMI; SEA,E,25,,BMI",
			"[ROY] CA 25; [LI] CA 25; STAR 25 ours; SEA 25", "",
		},
		"a publisher for each society": {
			ascapHeadings, "ROY,CA,25,,ASCAP; LI,CA,25,,BMI; STAR,E,25,,BMI; SEA,E,25,,ASCAP",
			"[ROY] CA 25; [LI] CA 25 >STAR; STAR 25 ours; SEA 25", "",
		},
		"an unknown society":      {ascapHeadings, "ROY,CA,100,,ZZTOP", "[ROY] CA 100", "cell G2 (Society) is left out"},
		"a mistyped IPI":          {ascapHeadings, "ROY,CA,100,,,710000137", "[ROY] CA 100", "wrong check digits"},
		"a mistyped ISWC":         {ascapHeadings, "ROY,CA,100,,,,T9000001015", "[ROY] CA 100", "wrong check digit"},
		"a number for unknown":    {ascapHeadings, "ROY,CA,50; UNKNOWN PUBLISHER,E,50,,,720000227", "[ROY] CA 50; (unknown) 50", ""},
		"a person without a role": {ascapHeadings, `"ROY, ADA",,100`, "ADA [ROY] CA 100", ""},
		"a party of no known kind": {
			ascapHeadings, "ROY,CA,50; SEA,Q,50",
			`row 3 gives "SEA" the role "Q", which does not say whether that is a writer or a publisher; correct the role`, "",
		},
		"half of BMI's 200":     {bmiHeadings, "ROY ADA,W,,50; STAR,P,O,50", "ADA [ROY] CA 25 >STAR; STAR 25 ours; placeholders", ""},
		"BMI's 100 and nothing": {bmiHeadings, "ROY ADA,W,,100; STAR,P,O,0", "ADA [ROY] CA 50 >STAR; STAR 0 ours; placeholders", ""},
		"a sub-publisher that repeats its publisher's share": {
			bmiHeadings, "ROY ADA,W,,100; STAR,P,O,100; SEA,P,S,100",
			"ADA [ROY] CA 50 >STAR; STAR 50 ours (SEA SE US:50/0)", "",
		},
		"two sub-publishers of one publisher": {
			bmiHeadings, "ROY ADA,W,,100; SEA,P,S,60; OTHER,P,S,40; STAR,P,O,0",
			"ADA [ROY] CA 50 >STAR; STAR 50 ours (SEA SE US:30/0) (OTHER SE US:20/0)", "",
		},
		"a sub-publisher in doubt": {
			bmiHeadings, "ROY ADA,W,,100; OTHER,P,O,0; STAR,P,O,0; SEA,P,S,100",
			"ADA [ROY] CA 50 >STAR; OTHER 0; STAR 0 ours; placeholders", "SEA is left out",
		},
		"a sub-publisher beside a member with a share of its own": {
			bmiHeadings, "ROY ADA,W,,100; STAR,P,O,50,BMI; SEA,P,S,50",
			"ADA [ROY] CA 50 >STAR; STAR 25 ours; placeholders", "SEA is left out",
		},
		"a sub-publisher alone":         {bmiHeadings, "ROY ADA,W,,100; SEA,P,S,100", "ADA [ROY] CA 50; (unknown) 50 (SEA SE US:50/0)", ""},
		"a name that cannot be divided": {bmiHeadings, "ROY & LI,W,,200", "[ROY & LI] CA 100", ""},
		"an administrator's administrator": {
			mlcHeadings, "ROY,Composer|Author,,1; STAR,Original Publisher,0,2,1; ADMIN,Administrator,0,3,2; SEA,Sub Publisher,100,4,3",
			"[ROY] CA 100 >STAR; STAR 0 ours (ADMIN AM) (SEA SE US:0/100); placeholders", "",
		},
		"one share for two publishers": {
			mlcHeadings, "ROY,Composer,,1; STAR,Original Publisher,0,2,1; SEA,Original Publisher,0,3,1; ADMIN,Administrator,100,4,2|3",
			"[ROY] C 100 >STAR; STAR 0 ours (ADMIN AM); SEA 0 (ADMIN AM); placeholders", "does not say how much for each",
		},
	} {
		t.Run(name, func(t *testing.T) {
			f, err := read(oneWork(c.headings, c.parties), ours("Star"))
			require.NoError(t, err)
			require.Len(t, f.Drafts, 1)
			assert.Equal(t, c.want, claimsOf(f.Drafts[0]))
			if c.warning == "" {
				assert.Empty(t, f.Drafts[0].Warnings)
			} else {
				assert.Contains(t, fmt.Sprint(f.Drafts[0].Warnings), c.warning)
			}
		})
	}
}

func TestDownloadThatSomebodyHasRearranged(t *testing.T) {
	const headings = "  own % ,Checked,Interested Parties,ROLE,ascap work id,Work Title,Work Code\n"
	f, err := read("Our works at ASCAP\n\n"+headings+
		"50,yes,\"ROY, ADA\",CA,701,AURORA,NS1\n100,,\"LI, BEN\",C,702,AURORA,\nOur works at ASCAP\n"+headings+"50,,STAR,E,701,AURORA,\n200,,,,Total,,\n", Options{})
	require.NoError(t, err)
	require.Len(t, f.Drafts, 2)
	assert.Equal(t, "ADA [ROY] CA 50; STAR 50", claimsOf(f.Drafts[0]))
	assert.Equal(t, "NS1", f.Drafts[0].Work.Code)
	assert.Equal(t, "BEN [LI] C 100", claimsOf(f.Drafts[1]))
	assert.Contains(t, fmt.Sprint(f.Notes), `not carried: "Checked"`)
}

func TestDownloadWithoutAnEssentialColumnIsRefused(t *testing.T) {
	_, err := read("TitleNumber,Title,Participant,IPNameNumber,Share\n1,SONG,STAR,,200\n", Options{})
	require.ErrorContains(t, err, `the headings are those of the BMI download, but without "WtrPubIndicator"`)
}

func TestNumberThatHasLostDigitsRejectsTheWork(t *testing.T) {
	f, err := read(ascapHeadings+"8.8E+08,SONG,ROY,CA,100\n", Options{})
	require.NoError(t, err)
	assert.Contains(t, f.Drafts[0].Fault, "has lost digits")
}

func TestFileShowsWhichWordIsASecondSurname(t *testing.T) {
	f, err := read(oneWork(bmiHeadings, "ROY VEGA ADA JR,W,,40; LI HUGO BEN,W,,40; VEGA LUIS,W,,40; VEGA INES,W,,40; MARSH HUGO,W,,40"), Options{})
	require.NoError(t, err)
	assert.Contains(t, claimsOf(f.Drafts[0]), "ADA [ROY VEGA JR] CA 20; HUGO BEN [LI] CA 20")
	assert.Len(t, f.Drafts[0].GuessedNames, 2)
}

func TestWhoIsControlled(t *testing.T) {
	const bmi = bmiHeadings + "1,A,ROY ADA,W,,100\n1,A,STAR,P,O,100\n2,B,ROY ADA,W,,100\n2,B,SEA,P,O,100\n3,C,ROY ADA,W,,100\n3,C,SEA,P,O,100\n"
	controlled := func(f *File) (titles string) {
		for _, d := range f.Drafts {
			assert.Equal(t, d.ControlUnknown, !d.Work.Publishers[0].Controlled)
			if !d.ControlUnknown {
				titles += d.Work.Title
			}
		}
		return titles
	}
	open := func(data string, options Options) *File {
		f, err := read(data, options)
		require.NoError(t, err)
		return f
	}
	f := open(bmi, Options{})
	assert.Empty(t, controlled(f))
	assert.Contains(t, fmt.Sprint(f.Notes), `The likeliest: "SEA" (in 2), "STAR" (in 1).`)
	assert.Equal(t, "ABC", controlled(open(bmi, ours("Star", "Sea"))))
	assert.Contains(t, fmt.Sprint(open(bmi, ours("Stra")).Notes), `--publisher names "Stra", which is in none`)

	account := open("Member Name:,"+ascapHeadings+"STAR,1,A,ROY,CA,50\n,1,A,STAR,E,50\n", Options{})
	ShareControl([]*File{account, f}, nil)
	assert.Equal(t, "A", controlled(f), "another file shows whose account it is")
	assert.NotContains(t, fmt.Sprint(f.Notes), `"STAR"`)

	sea, star := &schema.Party{Name: "Sea"}, &schema.Party{Name: "Star"}
	for want, publishers := range map[string][][]schema.Publisher{
		"BC": {{{Party: sea, Controlled: true}}, {{Party: sea}}},
		"A":  {{{Party: sea, Controlled: true}}, {{Party: sea}, {Party: star, Controlled: true}}},
		"":   {{{Party: sea, Controlled: true, SubPublishers: []schema.SubPublisher{{Party: star, Role: "AM"}}}}},
	} {
		var declared []*schema.Work
		for _, p := range publishers {
			declared = append(declared, &schema.Work{Publishers: p})
		}
		f := open(bmi, Options{})
		ShareControl([]*File{f}, declared)
		assert.Equal(t, want, controlled(f))
	}
}
