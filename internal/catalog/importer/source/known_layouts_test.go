package source

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// spelt writes a party with its last name in brackets.
func spelt(p *schema.Party) string {
	if p.LastName == "" {
		return p.String()
	}
	return strings.TrimSpace(p.FirstName + " [" + p.LastName + "]")
}

func collected(terms schema.Terms) (text string) {
	for _, c := range terms.Collects {
		text += fmt.Sprintf(" %s:%s/%s", c.Countries(), c.Share, c.Mechanical)
	}
	return text
}

// claimsOf writes a draft's parties and shares on one line, or else its fault.
func claimsOf(d Draft) string {
	if d.Fault != "" {
		return d.Fault
	}
	var parts []string
	for _, w := range d.Work.Writers {
		part := fmt.Sprintf("%s %s %s", spelt(w.Party), w.Role, w.Share)
		for _, p := range w.Publishers {
			part += " >" + p.String()
		}
		parts = append(parts, part)
	}
	for _, p := range d.Work.Publishers {
		part := fmt.Sprintf("%s %s%s", p.Party, p.Share, collected(p.Rights.OrZero().Terms))
		if p.Controlled {
			part += " ours"
		}
		for _, sub := range p.SubPublishers {
			part += fmt.Sprintf(" (%s %s%s)", sub.Party, sub.Role, collected(sub.Rights.Terms))
		}
		parts = append(parts, part)
	}
	if d.Work.PlaceholderShares {
		parts = append(parts, "placeholders")
	}
	return strings.Join(parts, "; ")
}

// fullAccount writes all that a known layout gives of a file's works.
func fullAccount(f *File) string {
	lines := []string{f.Format}
	add := func(label string, value any) {
		if text := strings.Trim(fmt.Sprint(value), "[]"); text != "" && text != "false" {
			lines = append(lines, "  "+label+": "+text)
		}
	}
	for _, d := range f.Drafts {
		w := d.Work
		lines = append(lines, "", w.Title, "  "+claimsOf(d))
		add("code", w.Code)
		add("stand-in", d.FallbackCode)
		add("numbers", w.WorkNumbers)
		add("iswc", w.ISWC)
		add("isrcs", w.AllISRCs())
		add("duration", w.Duration)
		add("titles", w.AlternateTitles)
		add("performers", w.Performers)
		add("status", d.Status)
		add("conflict", d.Conflict)
		add("guessed names", d.GuessedNames)
		add("comment", strings.ReplaceAll(d.Comment, "\n", " "))
		add("warnings", d.Warnings)
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestEveryKnownLayoutReadsItsFixture(t *testing.T) {
	for _, known := range knownLayouts {
		t.Run(known.name, func(t *testing.T) {
			stem := filepath.Join("testdata", "layouts", known.fixture)
			f, err := Read(stem+".csv", ours("North Star Music"))
			require.NoError(t, err, "each entry of knownLayouts needs a fixture")
			require.Equal(t, known.name, f.Format)
			want, err := os.ReadFile(stem + ".txt")
			require.NoError(t, err, "check that this is right, and save it:\n%s", fullAccount(f))
			assert.Equal(t, string(want), fullAccount(f))
			for _, sign := range known.signs {
				assert.Contains(t, known.columns, sign)
			}
		})
	}
}

func TestFlagsThatOnceMisreadALayoutChangeNothing(t *testing.T) {
	const (
		ascap   = "ASCAP Work ID=code,Interested Parties=writer_name,Own%=writer_share,ISWC Number=iswc"
		bmi     = "TitleNumber=code,Participant=writer_name,IPNameNumber=writer_ipi,CurrentAffliation=writer_society,ISWCNumber=iswc,WtrPubIndicator=writer_role"
		mlc     = "Primary Title=title,MLC Song Code=code,Party Name=writer_name,Party IPI=writer_ipi,Party Role=writer_role,Collectible Share=writer_share"
		harvest = "WRITER:1: Owner Performance Share %=writer_share,PUBLISHER:1: Owner Performance Share %=publisher_share,PUBLISHER:2: Owner Performance Share %=publisher_share_2"
		upper   = " >NORTH STAR MUSIC; NORTH STAR MUSIC 50 ours"
		lower   = " >North Star Music; North Star Music 50 ours"
	)
	sesacWorks := []string{"HARBOUR LIGHTS: ADA [ROY] CA 50; SONGS OF NORTH STAR 50", "PAPER MOTHS: BEN [LI] CA 50; SONGS OF NORTH STAR 50"}
	twoWorks := []string{"HARBOUR LIGHTS: ADA [ROY] CA 50" + upper, "PAPER MOTHS: BEN [LI] CA 50" + upper}
	for _, c := range []struct {
		file, mapping string
		// The first work has code with the mapping, and standIn with or without it.
		code, standIn string
		want          []string
	}{
		{"01-party-kind-column", "Song #=code", "901", "SESAC901", sesacWorks},
		{"01-party-kind-column", "@B=ignore", "", "SESAC901", sesacWorks},
		{"02-bmi-p-w-roles", bmi, "801", "BMI801", twoWorks},
		{"03-surname-first-names", bmi, "801", "BMI801", twoWorks},
		{"04-unlinked-writers", ascap, "701", "ASCAP701", []string{
			"HARBOUR LIGHTS: ADA [ROY] CA 25 >NORTH STAR MUSIC; BEN [LI] CA 25" + upper, "PAPER MOTHS: ADA [ROY] CA 50" + upper,
		}},
		{"05-administrator-row", ascap, "701", "ASCAP701", []string{"HARBOUR LIGHTS: ADA [ROY] CA 50" + upper + " (ADMIN HOUSE AM US:50/0)"}},
		{"08-ascap-headings", ascap, "701", "ASCAP701", twoWorks},
		{"09-mlc-no-writer-shares", "PRIMARY TITLE *=title,MEMBERS SONG ID=code", "NS001", "", []string{
			"Harbour Lights: Ada [Roy] CA 50 >North Star Music; Ben [Li] CA 50; North Star Music 0 US:0/50 ours; South Sea Songs 0 US:0/50; placeholders",
			"Paper Moths: Ada [Roy] CA 100 >North Star Music; North Star Music 0 US:0/100 ours; placeholders",
			"Slow Thaw: Ada [Roy] C 50 >North Star Music; Cleo [Marsh] A 50; North Star Music 0 ours (Admin House AM US:0/25); placeholders",
		}},
		{"10-mlc-work-report", mlc, "HA0001", "MLCHA0001", []string{
			"HARBOUR LIGHTS: ADA [ROY] CA 50 >NORTH STAR MUSIC; BEN [LI] CA 50 >NORTH STAR MUSIC; NORTH STAR MUSIC 0 ours (ADMIN HOUSE AM US:0/100); placeholders",
		}},
		{"11-sourceaudio-company", "@O=ignore,Sourceaudio Id=code", "5001", "SA5001", []string{
			"Paper Moths: Ada [Roy] C 30 >North Star Music; Ben [Li] C 20; North Star Music 30 ours; South Sea Songs 20",
			"Harbour Lights: Ada [Roy] C 50" + lower,
			"Slow Thaw: Ada [Roy] C 25 >North Star Music; Cleo [Marsh] C 25" + lower,
		}},
		{"12-harvest-capacity", harvest, "NS1", "", []string{
			"Harbour Lights: Ada Mae [Roy] C 50" + lower,
			"Paper Moths: Ada Mae [Roy] C 50" + lower + " (Admin House SE)",
			"Slow Thaw: Ada Mae [Roy] C 50" + lower + " (Admin House AM)",
		}},
	} {
		t.Run(c.file, func(t *testing.T) {
			mapping, err := ParseMapping(strings.Split(c.mapping, ","))
			require.NoError(t, err)
			for _, m := range []Mapping{nil, mapping} {
				f, err := Read(filepath.Join("testdata", "cases", c.file+".csv"), Options{Map: m, Publisher: &schema.Party{Name: "North Star Music"}})
				require.NoError(t, err)
				var got []string
				for _, d := range f.Drafts {
					got = append(got, d.Work.Title+": "+claimsOf(d))
				}
				assert.Equal(t, c.want, got)
				assert.Equal(t, c.standIn, f.Drafts[0].FallbackCode)
				if m != nil {
					assert.Equal(t, c.code, f.Drafts[0].Work.Code)
				}
			}
		})
	}
}
