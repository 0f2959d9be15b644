package cwr

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
)

const testParties = `
party "ada"    { first_name = "Ada"; last_name = "Roy"; ipi = "199"; society = "SOCAN" }
party "ben"    { first_name = "Ben"; last_name = "Öst"; ipi = "297"; society = "ASCAP"; code = "w2" }
party "cy"     { last_name = "Cy"; ipi = "395"; society = "PRS" }
party "north"  { name = "North Star Music, Inc."; ipi = "493"; society = "SOCAN"; mechanical_society = "CMRRA"; code = "P1" }
party "south"  { name = "South Star"; ipi = "591"; society = "BMI"; code = "P2" }
party "west"   { name = "West Star"; ipi = "689"; society = "ASCAP"; code = "P3" }
party "nobody" { unknown = true }
`

// The blocks of a sound work. A test may leave one open and add to it.
const (
	openAda   = `writer { party = party.ada; role = "CA"; share = 50; publishers = [party.north];`
	openNorth = `publisher { party = party.north; share = 50; controlled = true;`
	ada       = openAda + "}"
	north     = openNorth + "}"
)

// here marks, in a test's HCL, the line that a problem should be reported at.
const here = "/*here*/"

// expand turns HCL that is written on one line, with semicolons, into the real thing.
var expand = strings.NewReplacer(";", "\n", "{", "{\n", "}", "\n}\n", "@", here).Replace

// fixture is a catalogue of one work, and a provider for it.
type fixture struct {
	*provider
	catalog *schema.Catalog
	work    *schema.Work
	text    string
	diags   hcl.Diagnostics
}

// load takes the body of the work, other blocks, and the provider's settings.
func load(t *testing.T, body, others string, settings ...string) *fixture {
	t.Helper()
	if !strings.Contains(body, `code = "`) {
		body = `code = "w1"; title = "Aurora";` + body
	}
	f := &fixture{provider: configured(t, settings...), text: expand(testParties + others + `work "aurora" {` + body + "}")}
	f.catalog, f.diags = schema.Load(fstest.MapFS{"main.hcl": {Data: []byte(f.text)}}, schema.Options{})
	require.NotEmpty(t, f.catalog.Works, "%v", f.diags)
	for _, w := range f.catalog.Works {
		if w.Label == "aurora" {
			f.work = w
		}
	}
	f.host.Work = f.catalog.WorkAnyCase
	return f
}

// sound is as load, for a work in which neither the language nor CWR finds an error.
func sound(t *testing.T, body, others string, settings ...string) *fixture {
	t.Helper()
	f := load(t, body, others, settings...)
	require.False(t, f.diags.HasErrors(), "%v", f.diags)
	require.Empty(t, f.Check(f.work))
	return f
}

var testTime = time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)

// records returns the work's lines of some types, without their numbers and with
// each run of spaces as one.
func (f *fixture) records(t *testing.T, types string) (records []string) {
	t.Helper()
	file, err := f.PackFile(planner.Packing{Sequence: 1, Created: testTime, Views: []*schema.Work{f.View(f.work)}, Revised: []bool{false}})
	require.NoError(t, err)
	for line := range strings.Lines(string(file.Content)) {
		if strings.Contains(types, line[:3]) {
			records = append(records, line[:3]+" "+strings.Join(strings.Fields(line[19:]), " "))
		}
	}
	return records
}
