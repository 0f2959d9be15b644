package audit

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/internal/test/gittest"
)

const shared = `provider "iswc" {}
party "ada" { last_name = "Roy" }
split "solo" {
  writer {
    party = party.ada
    role  = "CA"
    share = 100
  }
}
`

func work(label, more string) string {
	return fmt.Sprintf("work %q {\n  code = \"%[1]s1\"\n  title = \"Song\"\n  split = split.solo\n%s}\n", label, more)
}

func TestExcerptsCompareAsWholeCataloguesDo(t *testing.T) {
	for name, c := range map[string]struct {
		file, before, after string
		// read is how many of the five works it takes.
		read int
	}{
		"title":             {"a.hcl", "Song", "Tune", 3},
		"code of a source":  {"source.hcl", "source1", "source2", 2},
		"new reference":     {"a.hcl", "}", "disambiguation {\nreason = \"DIT\"\nfrom = [work.b]\n}\n}", 4},
		"unforeseen syntax": {"a.hcl", "}", "disambiguation {\nreason = \"DIT\"\nfrom = [work /**/ .b]\n}\n}", 5},
		"party":             {"shared.hcl", "Roy", "Rey", 5},
		"block among works": {"a.hcl", "work", "party new { name = \"New\" }\nwork", 5},
	} {
		t.Run(name, func(t *testing.T) {
			r := gittest.New(t)
			r.Write("shared.hcl", shared)
			for _, label := range []string{"a", "b", "c", "source"} {
				r.Write(label+".hcl", work(label, ""))
			}
			r.Write("version.hcl", work("version", "derived_from {\ntype = \"Excerpt\"\nsources = [work.source]\n}\n"))
			first := r.Commit("Start")
			r.Replace(c.file, c.before, c.after)
			second := r.Commit("Edit")

			repository, err := git.Open(t.Context(), r.Dir)
			require.NoError(t, err)
			defer repository.Close()
			h, err := openHistory(t.Context(), Sources{Repository: repository})
			require.NoError(t, err)
			before, err := h.at(t.Context(), first)
			require.NoError(t, err)
			after, err := h.at(t.Context(), second)
			require.NoError(t, err)

			versions, want := h.versions(before, after), revision.Compare(before.version(), after.version(), nil)
			require.Empty(t, after.version().FirstError())
			require.NotEmpty(t, want.Changes)
			assert.Equal(t, want, revision.Compare(versions[0], versions[1], nil))
			assert.Len(t, versions[1].Works, c.read)
		})
	}
}
