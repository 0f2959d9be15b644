package downloads_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/test/downloads"
	"cantus/schema"
)

func cantus(t *testing.T, args ...string) string {
	t.Helper()
	var output bytes.Buffer
	system := cli.NewSystem()
	system.Args, system.Stdout, system.Stderr = args, &output, &output
	require.Zero(t, cli.Run(t.Context(), system), "cantus %s\n%s", args, &output)
	return output.String()
}

// shown is what a layout shows of a work.
type shown struct{ ipis, roles, shares, administrators, ours bool }

// describe writes one party. Its name is its words in order, since not every layout divides names.
func (s shown) describe(name, ipi, role string, hundredths int) string {
	parts := []string{strings.Join(slices.Sorted(strings.FieldsSeq(strings.ToUpper(name))), " ")}
	if s.ipis {
		parts = append(parts, ipi)
	}
	if s.roles {
		parts = append(parts, role)
	}
	if s.shares {
		parts = append(parts, fmt.Sprint(hundredths))
	}
	return strings.Join(parts, "/")
}

func (s shown) invented(w downloads.Work) (parties []string) {
	for _, writer := range w.Writers {
		parties = append(parties, s.describe(writer.FullName(), writer.IPI, writer.Role, int(writer.Share)))
	}
	for _, p := range w.Publishers {
		parties = append(parties, s.describe(p.Name, p.IPI, "E", int(p.Share)))
		if s.administrators && p.Administrator.Name != "" {
			parties = append(parties, p.Administrator.IPI+" AM for "+p.IPI)
		}
	}
	return parties
}

func (s shown) imported(w *schema.Work) (parties []string) {
	const hundredth = schema.Percent / 100
	for _, writer := range w.Writers {
		parties = append(parties, s.describe(writer.Party.FullName(), string(writer.Party.IPI), writer.Role, int(writer.Share/hundredth)))
	}
	for _, chain := range w.Claims().Chains {
		owner := chain.Owner()
		parties = append(parties, s.describe(owner.Party.Name, string(owner.Party.IPI), owner.Role, int(owner.Owns.Performing/hundredth)))
		for _, collector := range chain.Collectors() {
			parties = append(parties, fmt.Sprint(collector.Party.IPI, " ", collector.Role, " for ", owner.Party.IPI))
		}
	}
	return parties
}

func TestThousandWorksImportWithNoFlags(t *testing.T) {
	t.Setenv("CANTUS_CACHE_DIR", t.TempDir())
	shows := map[*downloads.Layout]shown{
		downloads.ASCAP:       {ipis: true, roles: true, shares: true, administrators: true, ours: true},
		downloads.BMI:         {ipis: true, shares: true},
		downloads.SESAC:       {shares: true},
		downloads.MLCReport:   {ipis: true, roles: true, administrators: true},
		downloads.MLCBulk:     {ipis: true, roles: true, administrators: true},
		downloads.SourceAudio: {ipis: true, roles: true, shares: true},
		downloads.Harvest:     {ipis: true, roles: true, shares: true, administrators: true},
	}
	works := downloads.Works(7, 1000)
	for _, layout := range downloads.Layouts {
		t.Run(layout.Name, func(t *testing.T) {
			t.Parallel()
			s := shows[layout]
			folder := t.TempDir()
			file, out := filepath.Join(folder, "download.csv"), filepath.Join(folder, "catalog")
			require.NoError(t, layout.WriteFile(file, works))

			report := cantus(t, "import", file, "--out", out)
			assert.Contains(t, report, "1000 added")
			assert.Less(t, strings.Count(report, "\n"), 60, report)
			cantus(t, "-C", out, "validate")

			catalog, diags := schema.Load(os.DirFS(out), schema.Options{})
			require.False(t, diags.HasErrors(), "%v", diags)
			byTitle := make(map[string]*schema.Work)
			for _, w := range catalog.Works {
				byTitle[strings.ToUpper(w.Title)] = w
			}
			for want := range works {
				got := byTitle[strings.ToUpper(want.Title)]
				require.NotNil(t, got, want.Title)
				require.ElementsMatch(t, s.invented(want), s.imported(got), want.Title)
				require.Equal(t, want.ISWC, string(got.ISWC))
				require.Equal(t, !s.shares, got.PlaceholderShares, want.Title)
				require.True(t, s.ours || got.MayBeHeldFrom("socan"), want.Title)
				for i, writer := range got.Writers {
					require.True(t, writer.Publishers == nil || want.Writers[i].Publisher == downloads.Ours.Name, "%s has a false link", want.Title)
				}
				for _, p := range got.Publishers {
					require.Equal(t, s.ours && string(p.Party.IPI) == downloads.Ours.IPI, p.Controlled, want.Title)
				}
			}
		})
	}
}
