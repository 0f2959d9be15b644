package importer

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// bench is a catalogue in memory, and a place for the files to import into it.
type bench struct {
	t       require.TestingT
	scratch string
	files   fstest.MapFS
	read    source.Options
	options Options
}

const providers = "provider \"iswc\" {}\nprovider \"socan\" {}\n"

func newBench(t require.TestingT, scratch, declared string) *bench {
	return &bench{t: t, scratch: scratch, files: fstest.MapFS{"main.hcl": {Data: []byte(providers + declared)}}}
}

// checks stand in for the providers: one of them needs writers' IPI numbers.
func checks() []Check {
	return []Check{
		{"iswc", func(w *schema.Work) (problems []schema.Problem) {
			for _, writer := range w.Writers {
				if writer.Party.IPI == "" {
					problems = append(problems, w.Place.Errorf("No IPI", "%s has none.", writer.Party))
				}
			}
			return problems
		}},
		{"socan", func(*schema.Work) []schema.Problem { return nil }},
	}
}

func (b *bench) load() *schema.Catalog {
	catalog, diags := schema.Load(b.files, schema.Options{})
	require.False(b.t, diags.HasErrors(), "%v", diags)
	return catalog
}

func (b *bench) open(data string) (*source.File, error) {
	path := filepath.Join(b.scratch, "input")
	require.NoError(b.t, os.WriteFile(path, []byte(data), 0o600))
	file, err := source.Read(path, b.read)
	if err == nil {
		file.Name = "input"
	}
	return file, err
}

func (b *bench) apply(files ...*source.File) *Report {
	r, err := Import(Target{Catalog: b.load(), FS: b.files, Checks: checks()}, files, b.options)
	require.NoError(b.t, err)
	require.Len(b.t, listInputs(files), len(r.Added)+len(r.Updated)+len(r.Unchanged)+len(r.Repeated)+len(r.Joined)+len(r.Rejected))
	for _, change := range r.Changes {
		b.files[change.Name] = &fstest.MapFile{Data: change.After}
	}
	return r
}

// run imports data, and checks that the result loads and that a repeat changes nothing.
func (b *bench) run(data string) *Report {
	var reports [2]*Report
	for i := range reports {
		file, err := b.open(data)
		require.NoError(b.t, err)
		reports[i] = b.apply(file)
	}
	for _, change := range reports[1].Changes {
		require.Equal(b.t, string(change.Before), string(change.After), "a repeat changed %s", change.Name)
	}
	require.Empty(b.t, reports[1].Changes)
	return reports[0]
}

func (b *bench) text(name string) string {
	data, err := fs.ReadFile(b.files, name)
	require.NoError(b.t, err)
	return string(data)
}

func details(outcomes []Outcome) string {
	var lines []string
	for _, o := range outcomes {
		lines = append(lines, o.Where+" "+o.Code+": "+o.Detail)
	}
	return strings.Join(lines, "\n")
}

func TestNewCatalogue(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	b.options.AlreadyRegistered = []string{"socan"}
	r := b.run("Code,Title,Writer,IPI,Role,Share\n" +
		"007,${x},Ada Roy,,CA,60\n007,${x},Ada Roy,199,CA,40\n008,Dusk,Ben Li,,C,100\n009,Broken,Cy Wu,,C,90\n,Nameless,Cy Wu,,C,100")
	assert.Equal(t, `party "ada_roy" {
  first_name = "Ada"
  last_name  = "Roy"
  ipi        = "00000000199"
}

party "ben_li" {
  first_name = "Ben"
  last_name  = "Li"
}
`, b.text("parties.hcl"))
	assert.Equal(t, `work "x" {
  code               = "007"
  title              = "$${x}"
  already_registered = ["socan"]

  writer {
    party = party.ada_roy
    role  = "CA"
    share = 100
  }
}

work "dusk" {
  code               = "008"
  title              = "Dusk"
  already_registered = ["socan"]
  hold_until_valid   = ["iswc"]

  writer {
    party = party.ben_li
    role  = "C"
    share = 100
  }
}
`, b.text("works.hcl"))
	assert.Contains(t, details(r.Warnings), "row 4 008: hold_until_valid keeps the work back until it is corrected. Held from iswc: No IPI: Ben Li has none.")
	assert.Contains(t, details(r.Rejected), "row 5 009: writers' shares add up to 90")
	assert.Contains(t, details(r.Rejected), "row 6 : there is no work code")
}

func TestPartyConflicts(t *testing.T) {
	b := newBench(t, t.TempDir(), "party \"cy\" {\n  last_name = \"Wu\" # ours\n}\nparty \"north\" {\n  name = \"North\"\n  ipi = 591\n}\n")
	r := b.run("Code,Title,Writer,Writer IPI,Writer ID,Society,Share\n" +
		"1,A,Ada Roy,199,W1,SOCAN,100\n2,B,A Roy,199,,BMI,100\n3,C,Ada Roy,297,W1,,100\n4,D,Ada Roy,,,,100\n5,E,Wu,395,,,100\n6,F,Li,591,,,100")
	for _, want := range []string{
		`row 3 2: "A Roy" has the IPI number 00000000199, which is that of "Ada Roy"`,
		"row 3 2: Ada Roy belongs to BMI here, and to SOCAN elsewhere",
		"row 4 3: Ada Roy has the code W1, which is that of Ada Roy",
		"row 5 4: several parties are called Ada Roy",
		"row 6 5: party.cy gains the IPI number 00000000395",
	} {
		assert.Contains(t, details(r.Warnings), want)
	}
	assert.Equal(t, "row 7 6: writer Li has the IPI number 00000000591, which is that of the publisher North", details(r.Rejected))
	assert.Equal(t, 3, r.AddedParties)
	assert.Contains(t, b.text("main.hcl"), "last_name = \"Wu\" # ours\n  ipi       = \"00000000395\"")
}

const declared = `
party "ada" {
  last_name = "Roy"
  ipi       = 199
}
party "north" { name = "Étoile" }
party "south" { name = "South" }

# Do not lose this.
work "aurora" {
  code  = "007"
  title = "Aurore boréale"
  isrcs = ["CAAAA2600001", "CAAAA2600002"]
  alternate_title {
    title = "Cœur"
    type  = "TT"
  }
  derived_from {
    type   = "Excerpt"
    titles = ["Dawn"]
  }
  writer {
    party      = party.ada
    role       = "C"
    share      = 50 # agreed
    publishers = [party.north]
  }
  publisher {
    party      = party.north
    share      = 50
    controlled = true
    sub_publisher {
      party     = party.south
      territory = 250
      share     = 40
    }
  }
}
removed {
  code   = "GONE"
  forget = true
}
`

func TestUpdateKeepsWhatTheFormatCannotCarry(t *testing.T) {
	const header = "Submitter Work ID,Work Title,ISRC,Alt Title 1,Writer LN 1,Writer Share 1,Writer IPI Name# 1,Original Pub Name 1,Original Pub World Own Share 1\n"
	b := newBench(t, t.TempDir(), declared)
	r := b.run(header + "7,AURORE BOREALE,CAAAA2600001,COEUR,ROY,50,199,ETOILE,50")
	assert.Len(t, r.Unchanged, 1)
	assert.Contains(t, details(r.Warnings), "has lost its leading zeros")

	r = b.run("Code,Title,Writer,Share\n007,,Roy,100")
	assert.Len(t, r.Unchanged, 1)
	assert.Contains(t, details(r.Warnings), "has publishers that the file has no place for")

	r = b.run(header + "007,AURORE BOREALE,,,ROY,60,199,ETOILE,40")
	assert.Len(t, r.Updated, 1)
	assert.Equal(t, providers+strings.NewReplacer("= 50 #", "= 60 #", "= 50", "= 40").Replace(declared), b.text("main.hcl"))
}

func TestUpdatesThatAreRefused(t *testing.T) {
	b := newBench(t, t.TempDir(), declared)
	r := b.run("Submitter Work ID,Work Title,Writer LN 1,Writer Share 1,Original Pub Name 1\n" +
		"007,Aurore boréale,Li,100\n7,Other,Roy,100\ngone,Back,Roy,100\nA,Twice,Roy,100\nA,Twice,Li,100\nB,Same,Roy,100\nB,Same,Roy,100\nC,Caf\ufffd,Roy,100")
	for _, want := range []string{
		"row 2 007: work.aurora is registered with iswc, which would refuse it",
		"row 3 7: the code may be that of work.aurora",
		"row 4 gone: the removed block",
		"row 5 A: input, row 6 has the same work code",
		"row 6 A: input, row 5 has the same work code",
		"has a character that was lost",
	} {
		assert.Contains(t, details(r.Rejected), want)
	}
	assert.Equal(t, "row 8 B: the same as input, row 7", details(r.Repeated))
	assert.Len(t, r.Added, 1)
}

func TestGeneratedCodesDoNotDependOnTheRow(t *testing.T) {
	b := newBench(t, t.TempDir(), declared)
	b.options.CodePrefix = "ns"
	first := b.run("Title,Writer,Share\nDusk,Roy,100\nAurore Boreale,Roy,100")
	assert.Regexp(t, "^NS[0-9A-V]{10}$", first.Added[0].Code)
	assert.Contains(t, details(first.Rejected), "work 007 has the same ISWC, or the same title and writers")
	second := b.run("Title,Writer,Share\nNoon,Roy,100\nDusk,Roy,100")
	assert.Equal(t, first.Added[0].Code, second.Unchanged[0].Code)
}

func TestFromRegistry(t *testing.T) {
	creator := func(name string, ipi schema.IPI) schema.Writer {
		return schema.Writer{Party: &schema.Party{LastName: name, IPI: ipi}, Role: "C"}
	}
	trio := &schema.Work{Title: "TRIO", ISWC: "T0000000010", Writers: []schema.Writer{
		creator("ROY A", "00000000199"), creator("LI", "00000000297"), creator("", "00000000395"),
	}}
	b := newBench(t, t.TempDir(), declared)
	r := b.apply(source.FromRegistry("ISWC Database", "iswc", []source.Found{
		{Code: "NEW", Work: trio}, {Code: "ABSENT"},
		{Code: "007", Work: &schema.Work{Title: "AURORE BOREALE", ISWC: "T0345246801", Writers: trio.Writers[:2]}},
	}))
	assert.Contains(t, details(r.Rejected), "ABSENT: the registry has no work")
	assert.Equal(t, []schema.Difference{{Path: "iswc", After: "T0345246801"}}, r.Updated[0].Differences)
	assert.Contains(t, details(r.Warnings), "the writers are not those of work.aurora")
	assert.Contains(t, b.text("works.hcl"), "# The shares are placeholders")
	w := b.load().Work("NEW")
	assert.Equal(t, []string{"iswc"}, w.RegisterWith)
	assert.Equal(t, "ada", w.Writers[0].Party.Label)
	assert.Equal(t, "33.33 33.34", w.Writers[0].Share.String()+" "+w.Writers[2].Share.String())

	r = b.run("Code,Title,Writer,IPI,Share\nNEW,Trio,Cy Wu,395,100")
	assert.Contains(t, details(r.Warnings), "party.ipi_00000000395 gains the name Cy Wu")
	assert.Contains(t, details(r.Warnings), "register_with still leaves out socan")
}

func TestLargeImportsAreDivided(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	b.files["works/0001.hcl"] = &fstest.MapFile{Data: []byte("# Taken.\n")}
	assert.Len(t, b.run(generatedSheet(500)).Added, 500)
	assert.Equal(t, "# Taken.\n", b.text("works/0001.hcl"))
	assert.Contains(t, b.files, "works/0003.hcl")
	for name, file := range b.files {
		assert.LessOrEqual(t, len(file.Data), maxFileSize, name)
	}
}

func TestPublicSamples(t *testing.T) {
	for name, want := range map[string][2]int{"cwr/ackexample.V21": {20, 0}, "cwr/revexample.V21": {2, 0}, "csv/dataimport.csv": {9, 11}} {
		data, err := os.ReadFile("../../../../shared/samples/" + name)
		if err != nil {
			t.Skip("the public samples are not beside this checkout")
		}
		b := newBench(t, t.TempDir(), "")
		b.read = source.Options{Publisher: &schema.Party{Name: "North", Code: "P1"}, PublisherShare: 50 * schema.Percent}
		r := b.run(string(data))
		assert.Equal(t, want, [2]int{len(r.Added), len(r.Rejected)}, details(r.Rejected))
	}
}

func TestCollidingPartyCodes(t *testing.T) {
	r := newBench(t, t.TempDir(), "").run("Work Title,Submitter Work ID,Writer LN 1,Writer Internal ID 1,Writer Share 1\nA,1,Beethoven,W1,100\nB,2,Roy,W1,100")
	assert.Len(t, r.Added, 1)
	assert.Contains(t, details(r.Rejected), `"Roy" has the code W1, which is that of "Beethoven"`)
}

func TestCollidingIPINumbers(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	r := b.run("Code,Title,Writer,IPI,Society,Share\n" +
		"1,A,Ludwig van Beethoven,297,,100\n2,B,Ada Roy,297,SOCAN,100\n3,C,L. BÉETHOVEN,297,,100\n4,D,L. Roy,297,,100")
	assert.Len(t, r.Rejected, 2)
	assert.Contains(t, details(r.Rejected), `row 3 2: cell D3: "Ada Roy" has the IPI number 00000000297, which is that of "Ludwig van Beethoven"`)
	assert.Contains(t, details(r.Warnings), `row 4 3: "L. BÉETHOVEN" has the IPI number`)
	assert.NotContains(t, b.text("parties.hcl"), "society")
}
