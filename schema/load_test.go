package schema_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"cantus/schema"
)

const base = `
provider "iswc" {}
provider "socan" {}

party "ada" {
  first_name = "Ada"
  last_name  = "Roy"
  ipi        = 199
}

party "north" { name = "North Star" }

split "solo" {
  writer {
    party = party.ada
    role  = "CA"
    share = 100
  }
}
`

// work returns a work on the split, with more lines from the fifth on.
func work(label, more string) string {
	return fmt.Sprintf("work %q {\n  code  = %[1]q\n  title = \"T\"\n  split = split.solo\n%s\n}\n", label, more)
}

// shares returns a work whose shares are on its lines from the fourth on.
func shares(blocks ...string) string {
	return "work \"w\" {\n  code  = \"w\"\n  title = \"T\"\n" + strings.Join(blocks, "") + "}\n"
}

func block(kind string, lines ...string) string {
	return kind + " {\n" + strings.Join(lines, "\n") + "\n}\n"
}

func ada(share string, more ...string) string {
	return block("writer", append([]string{"party = party.ada", `role = "CA"`, "share = " + share}, more...)...)
}

func north(share string, more ...string) string {
	return block("publisher", append([]string{"party = party.north", "share = " + share}, more...)...)
}

func load(text string) (*schema.Catalog, hcl.Diagnostics) {
	return schema.Load(fstest.MapFS{"base.hcl": {Data: []byte(base)}, "main.hcl": {Data: []byte(text)}}, schema.Options{})
}

func mustLoad(t *testing.T, text string) *schema.Catalog {
	t.Helper()
	catalog, diags := load(text)
	require.Empty(t, diags)
	return catalog
}

func TestLoadReadsEveryField(t *testing.T) {
	text, err := os.ReadFile("testdata/everything.hcl")
	require.NoError(t, err)
	catalog := mustLoad(t, string(text))
	ada, north, south := catalog.Parties[0], catalog.Parties[1], catalog.Parties[2]
	assert.Equal(t, schema.Party{
		Label: "south", Place: schema.Place{File: "main.hcl", Line: 6}, Name: "South Star", IPI: "00000000591", Society: "021", Code: "007", Group: true,
	}, *south)
	assert.Empty(t, cmp.Diff(&schema.Work{
		Label: "aurora", Place: schema.Place{File: "main.hcl", Line: 14}, Code: "0042", Title: "Aurore boréale", SOCANTitle: "Aurore",
		ISWC: "T0345246801", ISRCs: []string{"CAAAA2600001", "CAAAA2600002"}, Duration: 210, Category: "INT", BVLTR: "RolledUpCue",
		Instrumentation: []string{"PNO"}, RegisterWith: []string{"iswc", "socan"}, AlreadyRegistered: []string{"socan"}, HoldUntilValid: []string{"iswc"},
		AlternateTitles: []schema.AlternateTitle{{Title: "Northern Lights", Type: "TT"}, {Title: "Aurora", Type: "AT"}},
		Performers:      []schema.Name{{First: "Ada", Last: "Roy"}},
		Writers:         []schema.Writer{{Party: ada, Role: "CA", Share: 666_667, Publishers: []*schema.Party{north}}},
		Publishers: []schema.Publisher{{Party: north, Share: 333_000, Controlled: true, SubPublishers: []schema.SubPublisher{
			{Party: south, Role: "AM", Territory: "US", Share: 3_000}, {Party: south, Role: "SE", Territory: "250", Share: 100_000},
		}}},
		Origin:         &schema.Origin{Purpose: "FIL", ProductionTitle: "North", Library: "Stars", CDIdentifier: "NS-1", Cut: "7"},
		PublicDomain:   &schema.PublicDomain{OriginalTitle: "Air", Writers: []schema.Name{{Last: "Traditional"}}},
		DerivedFrom:    &schema.Derivation{Type: "ModifiedVersion", Sources: []schema.Ref{{Label: "air", Code: "A"}, {ISWC: "T0000000010"}}, Titles: []string{"Air"}},
		Disambiguation: &schema.Disambiguation{Reason: "DIT", From: []schema.Ref{{Label: "air", Code: "A"}}},
	}, catalog.Work("0042")))
	assert.Equal(t, catalog.Splits[0].Writers, catalog.WorkLabelled("air").Writers)
	assert.Equal(t, []string{}, catalog.WorkLabelled("air").RegisterWith)
	assert.Equal(t, []schema.Ref{{ISWC: "T0000000021"}}, catalog.Merges[0].Duplicates)
	assert.Equal(t, schema.Removal{Place: catalog.Removals[0].Place, Code: "X", Reason: "fraud", Forget: true, From: []string{"iswc"}}, *catalog.Removals[0])
	assert.Equal(t, schema.Decision{Place: catalog.Decisions[0].Place, Task: 4711, Status: "approved", Reason: "Yes"}, *catalog.Decisions[0])
}

func TestLoadReportsOneProblemAtItsLine(t *testing.T) {
	sub := block("sub_publisher", "party = party.ada", `territory = "US"`, "share = 1")
	merge := func(label, preferred, duplicates string) string {
		return block(`merge "`+label+`"`, "preferred = "+preferred, "duplicates = ["+duplicates+"]")
	}
	derived := func(from string) string { return block("derived_from", `type = "Excerpt"`, "sources = ["+from+"]") }
	for name, c := range map[string]struct {
		text string
		line int
		want string
	}{
		"syntax":               {"work \"w\" {\n  code = \n}", 2, "Invalid expression"},
		"unknown block":        {`wark "w" {}`, 1, `Did you mean "work"?`},
		"bare attribute":       {"a = 1", 1, "inside a block"},
		"no label":             {"party {}", 1, "takes one label"},
		"bad label":            {`party "1st" { name = "x" }`, 1, "starts with a letter"},
		"unknown argument":     {work("w", `isrc = []`), 5, `Did you mean "isrcs"?`},
		"block as argument":    {work("w", `performer = "x"`), 5, "is a block"},
		"second origin":        {work("w", "origin {}\norigin {}"), 6, "only one origin"},
		"empty title":          {strings.Replace(work("w", ""), `"T"`, `" "`, 1), 1, "ISWC error 109"},
		"control character":    {strings.Replace(work("w", ""), `"T"`, `"a\u001b[31m"`, 1), 3, "U+001B"},
		"numeric code":         {strings.Replace(work("w", ""), `= "w"`, "= 061758", 1), 2, "put it in quotes"},
		"ISWC form":            {work("w", `iswc = "T123"`), 5, "ISWC error 113"},
		"ISWC check digit":     {work("w", `iswc = "T0345246802"`), 5, "ISWC error 141"},
		"list needed":          {work("w", `isrcs = "CAAAA2600001"`), 5, "square brackets"},
		"bvltr":                {work("w", `bvltr = "Them"`), 5, `did you mean "Theme"?`},
		"IPI check digits":     {"party \"p\" {\n name = \"P\"\n ipi = 198\n}", 3, "check digits"},
		"society":              {"party \"p\" {\n name = \"P\"\n society = \"SOCON\"\n}", 3, "did you mean"},
		"nameless party":       {`party "p" { ipi = 297 }`, 1, "last_name for a person"},
		"two names":            {"party \"p\" {\n name = \"P\"\n last_name = \"Q\"\n}", 2, "one or the other"},
		"known unknown":        {"party \"p\" {\n name = \"P\"\n unknown = true\n}", 3, "no other argument"},
		"same IPI":             {"party \"p\" {\n name = \"P\"\n ipi = \"00000000199\"\n}", 3, "party.ada at base.hcl:5"},
		"same label":           {`party "ada" { name = "P" }`, 1, "already declared at base.hcl:5"},
		"same code":            {work("w", "") + work("W", ""), 8, "whatever its letter case"},
		"unknown party":        {shares(strings.Replace(ada("100"), "party.ada", "party.adda", 1)), 5, `Did you mean "ada"?`},
		"quoted party":         {shares(strings.Replace(ada("100"), "party.ada", `"ada"`, 1)), 5, "without quotes"},
		"unquoted text":        {work("w", "category = DOM"), 5, "put it in quotes"},
		"party's field":        {work("w", "socan_title = party.ada.last_name"), 5, "only as a whole"},
		"unknown split":        {strings.Replace(work("w", ""), "solo", "soloo", 1), 4, `Did you mean "solo"?`},
		"split and shares":     {work("w", ada("100")), 4, "not from both"},
		"no writer":            {shares(), 1, "at least one writer"},
		"shares under":         {shares(ada("99.93")), 1, "makes 99.93"},
		"shares over":          {shares(ada("50"), north("50.07")), 1, "makes 100.07"},
		"a third":              {shares(ada("100 / 3")), 7, "at most 4 decimals"},
		"negative share":       {shares(ada("-1")), 7, "from 0 to 100"},
		"writer twice":         {shares(ada("50"), ada("50")), 10, "already a writer"},
		"publisher twice":      {shares(ada("50"), north("25"), north("25")), 14, "already a publisher"},
		"sub-publisher twice":  {shares(ada("50"), north("50", sub+sub)), 18, "already collects"},
		"publisher as writer":  {shares(strings.Replace(ada("100"), "party.ada", "party.north", 1)), 5, "it is a publisher"},
		"uncontrolled link":    {shares(ada("50", "publishers = [party.north]"), north("50")), 8, "controlled = true"},
		"territory":            {shares(ada("50"), north("50", strings.Replace(sub, "US", "251", 1))), 14, "not a territory"},
		"unknown provider":     {work("w", `register_with = ["socam"]`), 5, `Did you mean "socan"?`},
		"marked but left out":  {work("w", "register_with = []\nalready_registered = [\"socan\"]"), 6, "leaves that provider out"},
		"own source":           {work("w", derived("work.w")), 1, "from itself"},
		"cycle":                {work("a", derived("work.b")) + work("b", derived("work.a")), 1, "work.a → work.b → work.a"},
		"merged source":        {work("a", derived(`"T0000000021"`)) + merge("m", `"T0000000010"`, `"T0000000021"`), 1, "preferred one"},
		"merge with itself":    {work("a", `iswc = "T0000000010"`) + merge("m", "work.a", `"T0000000010"`), 9, "both preferred and a duplicate"},
		"merge of nothing":     {merge("m", `"T0000000010"`, ""), 1, `"duplicates"`},
		"merge chain":          {merge("m", `"T0000000010"`, `"T0000000021"`) + merge("n", `"T0000000021"`, `"T0000000032"`), 6, "chain"},
		"merged twice":         {merge("m", `"T0000000010"`, `"T0000000021"`) + merge("n", `"T0000000032"`, `"T0000000021"`), 7, "already a duplicate"},
		"removal of no reason": {`removed { code = "X" }`, 1, "ISWC error 133"},
		"removed and declared": {work("w", "") + block("removed", `code = "w"`, "forget = true"), 8, "Delete that block"},
		"decided twice":        {strings.Repeat(block("decision", "task = 1", `status = "approved"`), 2), 6, "already decided"},
		"unknown local":        {"locals { half = 50 }\n" + shares(ada("local.hlaf")), 8, `Did you mean "half"?`},
		"cycle in locals":      {"locals {\n a = local.b\n b = local.a\n}\n" + shares(ada("local.a")), 3, "depends on itself"},
		"local twice":          {"locals { a = 1 }\nlocals { a = 2 }", 2, "already declared"},
		"no files":             {work("w", `socan_title = file("/etc/passwd")`), 5, "no function named"},
		"no environment":       {work("w", `socan_title = env.HOME`), 5, "Names start with"},
	} {
		t.Run(name, func(t *testing.T) {
			_, diags := load(c.text)
			require.Len(t, diags, 1)
			assert.Equal(t, hcl.DiagError, diags[0].Severity)
			assert.Contains(t, diags[0].Error(), c.want)
			assert.Equal(t, fmt.Sprint("main.hcl:", c.line), fmt.Sprint(diags[0].Subject.Filename, ":", diags[0].Subject.Start.Line))
		})
	}
}

func TestLookalikeCharactersAreNamed(t *testing.T) {
	_, diags := load(work("w", "category\u00a0= \"DOM\""))
	assert.Contains(t, fmt.Sprint(diags.Errs()), "no-break")
	_, diags = load(work("w", "category = “DOM”"))
	assert.Contains(t, fmt.Sprint(diags.Errs()), "typographic quotation mark")
}

func TestSharesMaySumWithinTolerance(t *testing.T) {
	mustLoad(t, shares(ada("99.94")))
	mustLoad(t, shares(ada("50"), north("50.06")))
}

func TestASplitsProblemIsReportedOnce(t *testing.T) {
	_, diags := load(strings.ReplaceAll(work("a", "")+work("b", ""), "solo", "short") + block(`split "short"`, ada("90")))
	require.Len(t, diags, 1)
	assert.Equal(t, 13, diags[0].Subject.Start.Line)
}

func TestAFileThatDoesNotParseHidesNoOtherErrorAndCausesNone(t *testing.T) {
	_, diags := schema.Load(fstest.MapFS{"a.hcl": {Data: []byte(base + "{")}, "b.hcl": {Data: []byte(work("w", `iswc = "x"`))}}, schema.Options{})
	require.Len(t, diags, 2)
	assert.Equal(t, []string{"a.hcl", "b.hcl"}, []string{diags[0].Subject.Filename, diags[1].Subject.Filename})
}

func TestExpressions(t *testing.T) {
	for expression, want := range map[string]string{
		`"${upper(local.deal.name)}-${format("%03d", 7)}"`:                         "HOUSE-007",
		`join("/", [for party in ["a", "b"] : party if party != "b"])`:             "a",
		`local.deal[lower("NAME")]`:                                                "house",
		`party["ada"] == party[local.who] ? "same" : "other"`:                      "same",
		`"%{for i in range(3)}${i}%{endfor}"`:                                      "012",
		`replace(jsondecode("{\"a\": \"x y\"}").a, " ", "_")`:                      "x_y",
		`join("", [{ n = "p" }, { n = "q" }][*].n)`:                                "pq",
		`length(distinct([party.ada, party.north, party.ada]))`:                    "2",
		`lookup({ (local.who) = "found", other = "no" }, "ada", "none")`:           "found",
		`element(formatlist("%s!", sort(keys({ b = 1, a = 2 }))), 0)`:              "a!",
		`length(setproduct(split(",", "a,b"), regexall("[a-z]", indent(1, "c"))))`: "2",
	} {
		catalog := mustLoad(t, "locals {\n deal = { name = \"house\" }\n who = \"ada\"\n}\n"+work("w", "socan_title = "+expression))
		assert.Equal(t, want, catalog.Works[0].SOCANTitle, expression)
	}
}

func TestEncodings(t *testing.T) {
	text := base + strings.Replace(work("w", "socan_title = <<-EOT\n  Aurore\n  EOT"), `"T"`, `"Boréale"`, 1)
	read := func(data string) (*schema.Catalog, hcl.Diagnostics) {
		return schema.Load(fstest.MapFS{"a.hcl": {Data: []byte(data)}}, schema.Options{})
	}
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, err := unicode.UTF16(order, mark).NewEncoder().String(text)
		require.NoError(t, err)
		return encoded
	}
	want, _ := read(text)
	require.Equal(t, "Boréale", want.Works[0].Title)
	for _, same := range []string{
		"\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "é", "e\u0301"),
		utf16(unicode.LittleEndian, unicode.UseBOM), utf16(unicode.BigEndian, unicode.UseBOM),
	} {
		got, diags := read(same)
		require.Empty(t, diags)
		assert.Equal(t, want.Works, got.Works)
	}
	_, diags := read(strings.ReplaceAll(text, "é", "\xe9"))
	require.ErrorContains(t, diags, "a.hcl:22")
	require.ErrorContains(t, diags, "Windows-1252")
	_, diags = read(utf16(unicode.LittleEndian, unicode.IgnoreBOM))
	require.ErrorContains(t, diags, "UTF-16")
}

func TestFiles(t *testing.T) {
	outside, dir := t.TempDir(), t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"b.hcl": {}, "a/deep/c.hcl": {}, "notes.txt": {}, ".hidden/d.hcl": {}, "cantus.state/e.hcl": {}, "._b.hcl": {},
	}))
	require.NoError(t, os.WriteFile(filepath.Join(outside, "secret.hcl"), nil, 0o600))
	root, err := os.OpenRoot(dir)
	require.NoError(t, err)
	defer root.Close()
	names, err := schema.Files(root.FS())
	require.NoError(t, err)
	assert.Equal(t, []string{"a/deep/c.hcl", "b.hcl"}, names)

	for link, target := range map[string]string{"x.hcl": filepath.Join(outside, "secret.hcl"), "y.hcl": "a", "gone.hcl": "nothing"} {
		require.NoError(t, root.Symlink(target, link))
		_, err = schema.Files(root.FS())
		require.ErrorContains(t, err, link+" is a symbolic link")
		require.NoError(t, root.Remove(link))
	}
}

func TestFormat(t *testing.T) {
	formatted, diags := schema.Format("a.hcl", []byte("\ufeffparty \"a\" {\r\nname=\"A\" # kept\r\n}\r\n"))
	require.Empty(t, diags)
	assert.Equal(t, "party \"a\" {\r\n  name = \"A\" # kept\r\n}\r\n", string(formatted))
}
