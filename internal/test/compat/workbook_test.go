//go:build unix

package compat

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// crowdedWork fills the columns that French words in two ways: a writer's third
// publisher, and the sub-publishers after the third.
func crowdedWork() string {
	var parties, publishers, subPublishers strings.Builder
	for i := range 6 {
		fmt.Fprintf(&parties, "party \"p%d\" {\n name = \"House %[1]d\"\n code = \"H%[1]d\"\n society = \"BMI\"\n}\n", i)
		fmt.Fprintf(&subPublishers, "sub_publisher {\n party = party.p%d\n territory = \"US\"\n share = 1\n}\n", i)
	}
	for i := range 3 {
		fmt.Fprintf(&publishers, "publisher {\n party = party.p%d\n share = 10\n controlled = true\n%s}\n", i, &subPublishers)
	}
	return parties.String() + `work "crowded" {
  code  = "NS0100"
  title = "Crowded"
  writer {
    party      = party.ada_roy
    role       = "CA"
    share      = 70
    publishers = [party.p0, party.p1, party.p2]
  }
` + publishers.String() + "}\n"
}

func TestReleasedWorkbooksImportAsTodaysDo(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		d := newDesk(t, "")
		today := todaysProgram(t)
		writeFile(t, filepath.Join(d.Dir, "crowded.hcl"), crowdedWork())
		d.Replace("providers.hcl", "contact_name", "language = \"F\"\n  contact_name")
		providers, err := os.ReadFile(filepath.Join(d.Dir, "providers.hcl"))
		require.NoError(t, err)

		var imported []string
		for _, program := range []string{released, today} {
			workbook := filepath.Join(t.TempDir(), "works.xlsx")
			d.succeed(program, "export", "--format", "ebr", "--out", workbook)
			empty := t.TempDir()
			writeFile(t, filepath.Join(empty, "providers.hcl"), string(providers))
			d.succeed(today, "-C", empty, "import", workbook)
			imported = append(imported, d.succeed(today, "-C", empty, "export", "--format", "csv"))
		}
		assert.Equal(t, imported[0], imported[1])
		assert.Equal(t, 3*6+3, strings.Count(imported[0], "HOUSE "), "each publisher and sub-publisher is there")
	})
}
