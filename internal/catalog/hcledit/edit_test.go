package hcledit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

var (
	ada   = &schema.Party{Label: "ada", LastName: "Roy"}
	ben   = &schema.Party{Label: "ben", LastName: "Li"}
	north = &schema.Party{Label: "north", Name: "North Star"}
)

const handWritten = `# Our first.
work "aurora" {
  code  = "A1"
  title = local.title # as on the sleeve
  iswc  = "t0345246801" # from the old system
  performer { last_name = local.band }

  # The main writer.
  writer {
    party = party.ada
    role  = "ca"
    share = (100 / 2) # agreed by email
  }

  writer {
    party = party.ben
    role  = "C"
    share = local.half
  }
}

locals   { half=50 }`

func aurora() *schema.Work {
	return &schema.Work{
		Label: "aurora", Code: "A1", Title: "Aurora", ISWC: "T0345246801", Category: "DOM",
		Performers: []schema.Name{{Last: "Lantern"}},
		Writers:    []schema.Writer{{Party: ada, Role: "CA", Share: 50 * schema.Percent}, {Party: ben, Role: "C", Share: 50 * schema.Percent}},
	}
}

func updated(t *testing.T, source string, current, wanted *schema.Work) string {
	t.Helper()
	file, err := Edit("works.hcl", []byte(source))
	require.NoError(t, err)
	require.NoError(t, file.UpdateWork(current, wanted))
	change, err := file.Change()
	require.NoError(t, err)
	return string(change.After)
}

func TestUpdateTouchesOnlyWhatDiffers(t *testing.T) {
	wanted := aurora()
	wanted.ISWC, wanted.Duration, wanted.Performers[0].First = "", 210, "Al"
	wanted.Writers = []schema.Writer{{Party: ada, Role: "CA", Share: 60 * schema.Percent}}
	wanted.Publishers = []schema.Publisher{{Party: north, Share: 40 * schema.Percent}}
	want := `# Our first.
work "aurora" {
  code  = "A1"
  title = local.title # as on the sleeve
  duration = "00:03:30"
  # from the old system
  performer {
    first_name = "Al"
    last_name  = local.band
  }

  # The main writer.
  writer {
    party = party.ada
    role  = "ca"
    share = 60 # agreed by email
  }

  publisher {
    party = party.north
    share = 40
  }
}

locals   { half=50 }`
	assert.Equal(t, want, updated(t, handWritten, aurora(), wanted))

	windows := func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") }
	assert.Equal(t, windows(want), updated(t, windows(handWritten), aurora(), wanted))
}

func TestOrderIsNoDifference(t *testing.T) {
	wanted := aurora()
	slices.Reverse(wanted.Writers)
	assert.Equal(t, handWritten, updated(t, handWritten, aurora(), wanted))
}

func TestSplitStaysWhileTheSharesDo(t *testing.T) {
	current, wanted := aurora(), aurora()
	current.Split = &schema.Split{Label: "deal"}
	wanted.Title = "Borealis"
	source := string(Work(current))
	assert.Equal(t, strings.Replace(source, "Aurora", "Borealis", 1), updated(t, source, current, wanted))

	wanted.Writers[1].Role = "A"
	assert.Equal(t, string(Work(wanted)), updated(t, source, current, wanted))
}

func TestUpdatePartyAndAppend(t *testing.T) {
	file, err := Edit("parties.hcl", []byte(`party "ada" { last_name = "Roy" } # ours`))
	require.NoError(t, err)
	require.NoError(t, file.UpdateParty(ada, &schema.Party{LastName: "Roy", Society: "101"}))
	require.ErrorContains(t, file.UpdateParty(ben, ben), "party.ben is not in parties.hcl")
	file.Append(Party(north))
	change, err := file.Change()
	require.NoError(t, err)
	assert.Equal(t, `party "ada" {
  last_name = "Roy"
  society   = "SOCAN"
} # ours

party "north" {
  name = "North Star"
}
`, string(change.After))
}

func TestBlocksAreFormatted(t *testing.T) {
	w := aurora()
	w.RegisterWith, w.Origin = []string{}, &schema.Origin{Purpose: "LIB", Library: "Nord"}
	text := Work(w)
	assert.Equal(t, string(hclwrite.Format(text)), string(text))
	assert.Contains(t, string(text), "register_with = []")
	assert.NotContains(t, string(text), "category")
}

func TestTextStaysText(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < 5; i++ {
		for _, c := range `$%{"\é` {
			texts = append(texts, texts[i]+string(c))
		}
	}
	for _, text := range texts {
		expr, diags := hclsyntax.ParseExpression([]byte(quote(text)), "", hcl.InitialPos)
		require.Empty(t, diags, text)
		value, diags := expr.Value(nil)
		require.Empty(t, diags, text)
		require.Equal(t, text, value.AsString())
	}
}

func TestLabel(t *testing.T) {
	taken := Taken{}
	taken.Add("cue_2")
	var labels []string
	for _, text := range []string{"L’Aurore boréale!", "Cue", "cue", "CUE", "1979", "???", "東京", strings.Repeat("long word ", 9)} {
		labels = append(labels, Label(text, taken))
	}
	assert.Equal(t, []string{
		"laurore_boreale", "cue", "cue_3", "cue_4", "_1979", "untitled", "東京", "long_word_long_word_long_word_long_word_long",
	}, labels)
}

func TestSave(t *testing.T) {
	dir := t.TempDir()
	content := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}
	require.NoError(t, Save(dir, []Change{{Name: "works/a.hcl", After: []byte("one")}}))
	assert.Equal(t, "one", content("works/a.hcl"))

	err := Save(dir, []Change{{Name: "b.hcl", After: []byte("new")}, {Name: "works/a.hcl", Before: []byte("stale"), After: []byte("two")}})
	require.ErrorContains(t, err, "has changed since it was read")
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 1, "neither b.hcl nor its draft is left")

	require.Error(t, Save(filepath.Join(dir, "works"), []Change{{Name: "../outside.hcl", After: []byte("x")}}))

	if err := os.Symlink("works/a.hcl", filepath.Join(dir, "link.hcl")); err != nil {
		t.Skip("no symbolic links here")
	}
	require.NoError(t, Save(dir, []Change{{Name: "link.hcl", Before: []byte("one"), After: []byte("two")}}))
	assert.Equal(t, "two", content("works/a.hcl"))
}
