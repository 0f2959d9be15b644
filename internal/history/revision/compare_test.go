package revision_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/history/revision"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/providers/socan"
	"cantus/schema"
)

const (
	providers = `provider "iswc" {
  environment = "uat"
  agency      = "101"
}
provider "socan" { environment = "sandbox" }
`
	parties = `party "ada" {
  last_name = "Roy"
  ipi       = "00000000199"
}
party "june" { last_name = "Okafor" }
split "solo" {
  writer {
    party = party.ada
    role  = "CA"
    share = 100
  }
}
`
	aurora = `work "aurora" {
  code  = "A1"
  title = "Aurora"
  iswc  = "T-000.000.001-0"
  split = split.solo
}
`
	harbour = `work "harbour" {
  code  = "H1"
  title = local.title
  split = split.solo
}
`
	merge = "merge \"both\" {\n  preferred  = work.harbour\n  duplicates = [work.aurora]\n}\n"
)

// catalogue loads the fixture after edits, each a file, old text and new text.
// Empty old text adds to the start of the file.
func catalogue(t *testing.T, edits ...string) *revision.Version {
	t.Helper()
	texts := map[string]string{
		"providers": providers, "parties": parties, "aurora": aurora, "harbour": harbour, "values": "locals {\n  title = \"Harbour\"\n}\n",
	}
	for ; len(edits) > 0; edits = edits[3:] {
		require.Contains(t, texts[edits[0]], edits[1])
		texts[edits[0]] = strings.ReplaceAll("\x00"+texts[edits[0]], cmp.Or(edits[1], "\x00"), edits[2])
		texts[edits[0]] = strings.TrimPrefix(texts[edits[0]], "\x00")
	}
	fsys := fstest.MapFS{}
	for name, text := range texts {
		fsys[name+".hcl"] = &fstest.MapFile{Data: []byte(text)}
	}
	return revision.Load(fsys, schema.Options{})
}

func summary(c revision.Comparison) (lines []string) {
	for _, change := range c.AsPlan() {
		line := fmt.Sprintf("%s %s", change.Action, change.Address)
		for _, d := range change.Differences {
			line += fmt.Sprintf(" [%s: %s > %s]", d.Path, d.Before, d.After)
		}
		if strings.Contains(change.Note, "plan refuses") {
			line += " refused"
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCompare(t *testing.T) {
	type list = []string
	const iswcOnly, socanOnly = "register_with = [\"iswc\"]\n  split =", "register_with = [\"socan\"]\n  split ="
	removal := func(more string) string {
		return "removed {\n  code = \"A1\"\n  reason = \"error\"\n  " + more + "\n}\n"
	}
	for name, c := range map[string]struct{ before, after, want list }{
		"labels":     {after: list{"parties", "ada", "roy", "aurora", `"aurora"`, `"dawn"`}},
		"files":      {after: list{"aurora", aurora, "", "other", "", "# Moved.\n" + aurora}},
		"spellings":  {after: list{"aurora", "T-000.000.001-0", "t0000000010", "providers", `"101"`, `"socan"`, "parties", "100", "100.0"}},
		"default":    {after: list{"aurora", "split =", "register_with = [\"socan\", \"iswc\"]\n  split ="}},
		"same merge": {before: list{"other", "", merge}, after: list{"other", "", merge, "other", "both", "same", "other", "work.aurora", `"T0000000010"`}},

		"local": {after: list{"values", "Harbour", "Haven"}, want: list{"update work.harbour [title: Harbour > Haven]"}},
		"split": {after: list{"parties", `"CA"`, `"C"`}, want: list{
			"update work.aurora [writer Roy, role: CA > C]", "update work.harbour [writer Roy, role: CA > C]",
		}},
		"party in use": {after: list{"parties", "199", "297"}, want: list{
			"update work.aurora [party Roy, IPI name number: 00000000199 > 00000000297]",
			"update work.harbour [party Roy, IPI name number: 00000000199 > 00000000297]",
		}},
		"party not in use": {after: list{"parties", "Okafor", "Obi"}, want: list{"update party.june [last name: Okafor > Obi]"}},
		"environment":      {after: list{"providers", "uat", "production"}, want: list{"update provider.iswc [environment: uat > production]"}},
		"provider":         {after: list{"providers", `provider "socan" { environment = "sandbox" }`, ""}, want: list{"delete provider.socan"}},

		"vanished":  {after: list{"aurora", aurora, ""}, want: list{"delete work.aurora refused"}},
		"recoded":   {after: list{"aurora", "A1", "A2"}, want: list{"create work.aurora", "delete work.aurora refused"}},
		"removed":   {after: list{"aurora", aurora, removal("")}, want: list{"delete work.aurora"}},
		"forgotten": {after: list{"aurora", aurora, removal("forget = true")}, want: list{"forget work.aurora"}},
		"by hand":   {before: list{"aurora", "split =", socanOnly}, after: list{"aurora", aurora, removal("")}, want: list{"manual work.aurora"}},
		"withdrawn by hand from one": {
			after: list{"aurora", "split =", iswcOnly, "other", "", removal(`from = ["socan"]`)},
			want:  list{"update work.aurora [register_with: socan > ]", "manual work.aurora"},
		},
		"forgotten after a withdrawal": {
			before: list{"aurora", "split =", socanOnly, "other", "", removal(`from = ["iswc"]`)},
			after:  list{"aurora", aurora, removal("forget = true\n  from = [\"socan\"]"), "other", "", removal(`from = ["iswc"]`)},
			want:   list{"forget work.aurora"},
		},
		"half removed": {after: list{"aurora", aurora, removal(`from = ["iswc"]`)}, want: list{"delete work.aurora refused", "delete work.aurora"}},
		"provider dropped": {
			after: list{"aurora", "split =", "register_with = [\"iswc\"]\n  split ="}, want: list{"update work.aurora [register_with: socan > ] refused"},
		},

		"merge":    {after: list{"other", "", merge}, want: list{`merge merge.both [duplicate:  > "Aurora" (A1) of "Harbour" (H1)]`}},
		"demerge":  {before: list{"other", "", merge}, want: list{`demerge merge.both [duplicate: "Aurora" (A1) of "Harbour" (H1) > ]`}},
		"decision": {after: list{"other", "", "decision {\n  task = 7\n  status = \"approved\"\n}\n"}, want: list{"decide decision.7 [status:  > approved]"}},
	} {
		t.Run(name, func(t *testing.T) {
			before, after := catalogue(t, c.before...), catalogue(t, c.after...)
			require.Empty(t, before.FirstError()+after.FirstError())
			assert.Equal(t, c.want, summary(revision.Compare(before, after, planner.ProviderTypes{iswc.Type(), socan.Type()})))
		})
	}
}

func TestErrorsInventNoChange(t *testing.T) {
	type list = []string
	for name, c := range map[string]struct{ broken, unread list }{
		"syntax":         {list{"aurora", "}", ""}, list{"work.aurora"}},
		"encoding":       {list{"aurora", "Aurora", "Aur\xe9"}, list{"work.aurora"}},
		"unknown split":  {list{"aurora", "solo", "sole"}, list{"work.aurora"}},
		"parties":        {list{"parties", `"Okafor"`, `"Okafor`}, list{"party.ada", "party.june", "work.aurora", "work.harbour"}},
		"local":          {list{"values", `"Harbour"`, "nothing()"}, list{"work.harbour"}},
		"locals' syntax": {list{"values", "}", ""}, list{"work.harbour"}},
		"providers":      {list{"providers", `"uat"`, `"uat`}, list{"provider.iswc", "provider.socan"}},
	} {
		t.Run(name, func(t *testing.T) {
			broken, mended := catalogue(t, c.broken...), catalogue(t, "new", "", "party \"new\" { name = \"New\" }\n")
			require.NotEmpty(t, broken.FirstError())
			comparison := revision.Compare(broken, mended, planner.ProviderTypes{iswc.Type()})
			assert.Equal(t, list{"create party.new"}, summary(comparison))
			assert.Equal(t, c.unread, comparison.Unread)
			assert.Equal(t, list{"forget party.new"}, summary(revision.Compare(mended, broken, planner.ProviderTypes{iswc.Type()})))
		})
	}
}

func TestMendedRuleIsAChange(t *testing.T) {
	comparison := revision.Compare(catalogue(t, "parties", "100", "90"), catalogue(t), planner.ProviderTypes{iswc.Type()})
	assert.Contains(t, summary(comparison), "update work.aurora [writer Roy: 90 > 100]")
	assert.Empty(t, comparison.Unread)
}

// BenchmarkCompare changes one work in a hundred thousand.
func BenchmarkCompare(b *testing.B) {
	fsys := fstest.MapFS{"parties.hcl": {Data: []byte(providers + parties)}}
	for file := range 100 {
		var text []byte
		for i := file * 1000; i < (file+1)*1000; i++ {
			text = fmt.Appendf(text, "work \"w%d\" {\n  code = \"W%d\"\n  title = \"Cue %d\"\n  split = split.solo\n}\n", i, i, i)
		}
		fsys[fmt.Sprint(file, ".hcl")] = &fstest.MapFile{Data: text}
	}
	options := revision.Shared(schema.Options{})
	before := revision.Load(fsys, options)
	fsys["0.hcl"] = &fstest.MapFile{Data: []byte(strings.Replace(string(fsys["0.hcl"].Data), "Cue", "Sting", 1))}
	after := revision.Load(fsys, options)
	for b.Loop() {
		require.Len(b, revision.Compare(before, after, planner.ProviderTypes{iswc.Type()}).Changes, 1)
	}
}
