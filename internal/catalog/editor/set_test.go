package editor

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/schema"
)

const tagged = `work "a" {
  code  = "A"
  title = "A"
  tags  = [upper("old"), "b", "c"] # ours

  writer {
    party = party.ada
    role  = "C"
    share = 100
  }
}
`

func set(t *testing.T, typed ...string) (string, *schema.Work) {
	t.Helper()
	var assignments []Assignment
	for _, text := range typed {
		assignment, ok := ParseAssignment(text)
		require.True(t, ok)
		assignments = append(assignments, assignment)
	}
	target := load(t, "", tagged)
	e, err := SetWorks(target, target.Catalog.Works, assignments, Departure{})
	require.NoError(t, err)
	text := made(t, tagged, e)
	return text, load(t, "", text).Catalog.Works[0]
}

func TestTextStaysText(t *testing.T) {
	for _, text := range []string{`${local.x}`, `%{ if }`, `$${a}`, `"quoted" \n`, `a=b, [c]`, `party.ada`, `007`, "} work \"b\" {"} {
		_, w := set(t, "title="+text, "notes="+text+"\nand more")
		require.Equal(t, text, w.Title)
		require.Equal(t, text+"\nand more", w.Notes)
	}
}

func TestListsAreEditedInPlace(t *testing.T) {
	for typed, want := range map[string]string{
		`tags+=d, "e, f"`:          `[upper("old"), "b", "c", "d", "e, f"] # ours`,
		`tags-=c,b`:                `[upper("old")] # ours`,
		`tags-=OLD`:                `["b", "c"] # ours`,
		`tags = ["c", "OLD", "x"]`: `[upper("old"), "x", "c"] # ours`,
		`tags=[c, b, OLD]`:         `[upper("old"), "b", "c"] # ours`,
	} {
		text, _ := set(t, typed)
		require.Contains(t, text, "tags  = "+want, typed)
	}
}

func TestValuesAreReadAsPeopleTypeThem(t *testing.T) {
	_, w := set(t, "Language=fr", "grand-rights=yes", "duration=3:30", "iswc=t0345246801", "isrcs=ca-aaa-26-00001", "bvltr=b")
	require.Equal(t, &schema.Classification{Language: "FR", GrandRights: true}, w.Classification)
	require.Equal(t, "00:03:30 T0345246801 CAAAA2600001 Background", w.Duration.String()+" "+string(w.ISWC)+" "+w.ISRCs[0]+" "+w.BVLTR)
}

func TestReadCodes(t *testing.T) {
	read := func(content string) ([]string, error) {
		path := filepath.Join(t.TempDir(), "codes.csv")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		return ReadCodes(path, func(code string) bool { return code == "CODE" })
	}
	for content, want := range map[string][]string{
		"\ufeffWork Code\r\n\r\n A1 \r\n\"007\"\r\n": {"A1", "007"},
		"\xff\xfeA\x001\x00\r\x00\n\x00":             {"A1"},
		"Works to sell\nA1":                          {"A1"},
		"Title;Code\nDawn;A1\n":                      {"A1"},
		"WORK1\nA1\n":                                {"WORK1", "A1"},
		"ABC\nA1\n":                                  {"ABC", "A1"},
		"CODE\nA1\n":                                 {"CODE", "A1"},
	} {
		codes, err := read(content)
		require.NoError(t, err, content)
		require.Equal(t, want, codes, content)
	}
	for content, want := range map[string]string{
		"A1, A2, A3\n":        "row 1 has another column",
		"code\n\n":            "holds no work codes",
		"":                    "codes.csv",
		"title,code\nDawn,\n": "row 2 has nothing",
	} {
		_, err := read(content)
		require.ErrorContains(t, err, want, content)
	}
}
