package match

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// person reads "Ada Roy" or "Ada Roy#7", where 7 stands for an IPI number.
func person(text string) *schema.Party {
	name, ipi, _ := strings.Cut(text, "#")
	return &schema.Party{LastName: name, IPI: schema.IPI(ipi), Unknown: name == "?"}
}

// work reads "identifiers | title | writer; writer". The first identifier names the
// work in a result. A1 and B1 are ASCAP's and BMI's numbers, S1 is SESAC's, T1 is an
// ISWC, and anything longer is a work code.
func work(text string) *schema.Work {
	parts := strings.Split(text, " | ")
	ids := strings.Fields(parts[0])
	w := &schema.Work{Label: ids[0], Title: parts[1]}
	for _, id := range ids {
		switch society := map[byte]schema.Society{'A': "010", 'B': "021", 'S': "071"}[id[0]]; {
		case id[0] == 'T':
			w.ISWC = schema.ISWC(id)
		case society != "" && id[1] <= '9':
			w.WorkNumbers = append(w.WorkNumbers, schema.WorkNumber{Society: society, Number: id[1:]})
		default:
			w.Code = id
		}
	}
	for writer := range strings.SplitSeq(parts[2], "; ") {
		w.Writers = append(w.Writers, schema.Writer{Party: person(writer)})
	}
	return w
}

// describe gives each group as "NS1=A1+B1", followed by its doubt.
func describe(read []*schema.Work, groups []*Group) (all []string) {
	label := func(g *Group) string {
		var labels []string
		for _, i := range g.Read {
			labels = append(labels, read[i].Label)
		}
		slices.Sort(labels)
		if g.Declared != nil {
			return g.Declared.Label + "=" + strings.Join(labels, "+")
		}
		return strings.Join(labels, "+")
	}
	for _, g := range groups {
		text := label(g)
		if g.Doubt != nil {
			text += fmt.Sprintf(" or %s: %s", label(g.Doubt.Other), g.Doubt.Reason)
		}
		all = append(all, text)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestWorks(t *testing.T) {
	doubt := func(group, other string, reason Reason) string { return group + " or " + other + ": " + string(reason) }
	for name, c := range map[string]struct{ declared, read, want []string }{
		"three societies' spellings": {
			read: []string{"A1 | The Harbour Lights | Ada M. Roy#1; Ben Li#2", "B1 | HARBOUR LIGHTS THE | LI BEN MR#2; ROY ADA#1", "S1 | HARBOUR LIGHTS, THE | BEN LI; ADA MAE ROY"},
			want: []string{"A1+B1+S1"},
		},
		"a code or a number outweighs a new title": {
			declared: []string{"NS1 | Aurora | Ada Roy", "NS2 A02 T1 | Thaw | Ada Roy"},
			read:     []string{"ns1 | Dawn | Ben Li", "A2 T2 | Melt | Ada Roy"},
			want:     []string{"NS1=ns1", "NS2=A2"},
		},
		"a mistyped number or ISWC": {
			declared: []string{"NS1 A1 | Aurora | Ada Roy", "NS2 T2 | Thaw | Ada Roy", "NS3 T3 | Home | Ada Roy"},
			read:     []string{"A1 | Dawn | Ben Li", "B2 T2 | Moths | Ben Li", "B3 T3 | Home | Ben Li"},
			want:     []string{doubt("A1", "NS1=", AnotherSong), doubt("B2", "NS2=", AnotherSong), doubt("B3", "NS3=", OtherWriters)},
		},
		"a doubtful work is found again under its number": {
			declared: []string{"NS1 A1 | Aurora | Ada Roy", "ASCAP1 A1 | Dawn | Ben Li"},
			read:     []string{"A1 | Dawn | Ben Li"},
			want:     []string{"ASCAP1=A1"},
		},
		"an ISWC outweighs a title and a missing writer": {
			read: []string{"A1 T1 | Aurora | Ada Roy; Ben Li", "B1 T1 | Northern Lights | Ada Roy"},
			want: []string{"A1+B1"},
		},
		"one ISWC under two numbers": {
			read: []string{"A9 T1 | Aurora | Ada Roy", "A10 T1 | Aurora | Ada Roy", "B1 T1 | Aurora | Ada Roy"},
			want: []string{doubt("A10", "A9", TwoNumbers), "A9", doubt("B1", "A9", Several)},
		},
		"the title chooses between two numbers": {
			read: []string{"A1 T1 | Aurora | Ada Roy", "A2 T1 | Dawn | Ada Roy", "B1 T1 | Dawn | Ada Roy"},
			want: []string{"A1", doubt("A2+B1", "A1", TwoNumbers)},
		},
		"a declared work may have two numbers": {
			declared: []string{"NS1 A1 A2 | Aurora | Ada Roy"},
			read:     []string{"A1 | Aurora | Ada Roy", "A2 | Aurora | Ada Roy"},
			want:     []string{"NS1=A1+A2"},
		},
		"two ISWCs are not joined through a work with none": {
			read: []string{"A1 T1 | Aurora | Ada Roy", "S1 | Aurora | Ada Roy", "B1 T2 | Aurora | Ada Roy"},
			want: []string{"A1", doubt("B1", "A1", TwoISWCs), doubt("S1", "A1", Several)},
		},
		"two writers are not joined through a shorter name": {
			read: []string{"A1 | Aurora | Ada Mae Roy", "S1 | Aurora | Ada Roy", "B1 | Aurora | Roy Ada Luz"},
			want: []string{"A1", "B1", doubt("S1", "A1", Several)},
		},
		"two numbers and two ISWCs": {
			read: []string{"A1 T1 | Intro | Ada Roy", "A2 T2 | Intro | Ada Roy", "B1 T2 | Intro | Ada Roy"},
			want: []string{"A1", doubt("A2+B1", "A1", ListedApart)},
		},
		"versions and parts": {
			read: []string{"A1 | Suite, Part 1 | Ada Roy", "B1 | Suite Pt. 2 | Ada Roy", "S1 | SUITE PT ONE | Ada Roy", "A2 T1 | Thaw | Ada Roy", "B2 T1 | Thaw (Remix) | Ada Roy"},
			want: []string{"A1+S1", "A2", "B1", doubt("B2", "A2", OtherVersion)},
		},
		"a cut title": {
			read: []string{"A1 | The Long Road Home to Halifax Harbour | Ada Roy", "B1 | THE LONG ROAD HOME TO HALIFAX | Ada Roy", "S1 | The Long Road Home to Halifax Harbour (Remix) | Ben Li"},
			want: []string{"A1", doubt("B1", "A1", NearTitle), "S1"},
		},
		"some of the writers": {
			declared: []string{"NS1 | Aurora | Ada Roy; Ben Li", "NS2 | Thaw | Benjamin Li", "NS3 | Home | ?"},
			read:     []string{"A1 | Aurora | Ada Roy; ?", "A2 | Thaw | Ben Li", "A3 | Home | ?", "A4 | Aurora | Cleo Marsh"},
			want:     []string{doubt("A1", "NS1=", SomeWriters), doubt("A2", "NS2=", SomeWriters), "A3", "A4"},
		},
		"a society tells works with some of the writers apart": {
			read: []string{"A1 | Intro | Ada Roy; Ben Li", "A2 | Intro | Ada Roy; Cleo Marsh"},
			want: []string{"A1", "A2"},
		},
		"the user's codes are never joined, and a stand-in is no code": {
			declared: []string{"NS1 T1 | Aurora | Ada Roy", "BMI-2 B2 | Thaw | Ada Roy"},
			read:     []string{"NS9 T1 | Aurora | Ada Roy", "NS2 | Thaw | Ada Roy"},
			want:     []string{"BMI-2=NS2", doubt("NS9", "NS1=", TwoCodes)},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var declared, read []*schema.Work
			for _, text := range c.declared {
				declared = append(declared, work(text))
			}
			for _, text := range c.read {
				read = append(read, work(text))
			}
			random := rand.New(rand.NewPCG(1, 2))
			for range 10 {
				require.Equal(t, c.want, describe(read, Works(declared, read)))
				random.Shuffle(len(read), func(i, j int) { read[i], read[j] = read[j], read[i] })
			}
		})
	}
}

// intros are all called "Intro" and have one writer in common. Two societies list each.
func intros(count int) (read []*schema.Work) {
	for i := range count {
		read = append(read,
			work(fmt.Sprintf("A%d | Intro | Ada Roy#1; Ben Li%[1]d#2%[1]d", i+1)),
			work(fmt.Sprintf("S%d | INTRO | BEN LI%[1]d; ADA ROY", i+1)))
	}
	return read
}

func TestACommonTitleAndWriter(t *testing.T) {
	for i, g := range Works(nil, intros(500)) {
		require.Equal(t, []int{i &^ 1, i | 1}, g.Read)
		require.Nil(t, g.Doubt)
	}
	var alike []*schema.Work
	for i := range 500 {
		alike = append(alike, work(fmt.Sprintf("A%d | Intro | Ada Roy", i+1)))
	}
	groups := Works(nil, append(alike, work("B1 | Intro | Ada Roy")))
	assert.Nil(t, groups[0].Doubt)
	for _, g := range groups[1:] {
		require.Len(t, g.Read, 1)
		require.Same(t, groups[0], g.Doubt.Other)
	}
}

func BenchmarkWorksOfOneTitle(b *testing.B) {
	for _, count := range []int{1_000, 10_000} {
		read := intros(count)
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				Works(nil, read)
			}
		})
	}
}

func TestParties(t *testing.T) {
	check := func(party func(string) *schema.Party, cases map[string]Verdict) {
		for names, want := range cases {
			a, b, _ := strings.Cut(names, " / ")
			assert.Equal(t, want, Parties(party(a), party(b)), names)
			assert.Equal(t, want, Parties(party(b), party(a)), names)
		}
	}
	check(person, map[string]Verdict{
		"Ada Roy / ROY ADA": Same, "Zoé O'Neil / ONEIL ZOE MRS": Same, "Ana Delacruz / DE LA CRUZ ANA": Same,
		"Ada M. Roy / ROY ADA MAE": Same, "Ada Roy / Ada Luz Roy Vega": Same, "Ben Li / LI BEN JR": Same,
		"Ada Roy#1 / Lady A#1": Same, "Ada Roy#1 / Ada Roy": Same, "王 芳 / 芳 王": Same,
		"A. Roy / Ada Roy": Doubtful, "Jon Marsh / John Marsh": Doubtful, "Ada Roy#1 / Ada Roy#2": Doubtful,
		"Ada Mae Roy / Ada Luz Roy": None, "Ada M Roy / Ada L Roy": None, "Ben Li Jr / Ben Li Sr": None, "Roy / Ada Roy": None,
		"Ada Roy / Ada Li": None, "Ada Roy / Ida Roy": None, "A Roy#1 / Ada Roy#2": None, "? / ?": None, "Staff 12 / Staff 123": None,
	})
	check(func(name string) *schema.Party { return &schema.Party{Name: name} }, map[string]Verdict{
		"North Star Music, Inc. / NORTHSTAR MUSIC": Same, "Roy & Li Music / ROY AND LI MUSIC LLC": Same,
		"North Star Music / Songs of North Star": Doubtful,
		"North Star Music / South Sea Music":     None, "North Star Music / North Star West Music": None,
	})
}

func TestPairTakesTheBestLikenessFirst(t *testing.T) {
	people := func(names ...string) (parties []*schema.Party) {
		for _, name := range names {
			parties = append(parties, person(name))
		}
		return parties
	}
	assert.Equal(t, []Counterpart{{1, Same}, {0, Same}, {-1, None}}, Pair(people("Ada Roy", "Ada Mae Roy", "Ben Li"), people("ROY ADA MAE", "ROY ADA")))
	assert.Equal(t, []Counterpart{{0, Doubtful}}, Pair(people("Ada Roy"), people("Ada Mae Roy", "Ada Luz Roy")))
}

func TestSameTitle(t *testing.T) {
	for titles, want := range map[string]bool{
		"Dégel / DEGEL": true, "Rock & Roll / ROCK AND ROLL": true, "Drifting / Driftin'": true, "2 Moths / TWO MOTHS": true,
		"Day-Break / DAYBREAK": true, "L'Aube / AUBE, L'": true, "The End / END (THE)": true, "A Thaw / THAW, A": true,
		"The End / End": false, "Theme A / A Theme": false, "Theme S / Theme": false, "Cue 1.5 / Cue 15": false,
		"Prelude in C# / Prelude in C": false, "夜 2 / 朝 2": false, "??? / !!!": false,
	} {
		a, b, _ := strings.Cut(titles, " / ")
		assert.Equal(t, want, SameTitle(a, b), titles)
	}
	assert.True(t, IsCut("THE LONG ROAD HOME TO HALIF", "The Long Road Home to Halifax"))
	assert.False(t, IsCut("The Long Road Home to Halifax", "The Long Road Home to Halifax (Remix)"))
	assert.False(t, IsCut("Home", "Home Again"))
}
