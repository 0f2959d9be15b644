package interop

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This file reads CWR by its own column numbers, and takes the countries of each
// territory from CISAC's table, so that it shares no mistake with the product.

const providerBlock = `provider "prs" {
  type        = "cwr"
  environment = "test"
  receiver    = "PRS"
  sender_name = "North Star Music"
  sender_ipi  = "00000000493"
  sender_code = "NS"
  version     = %q
}
`

func TestWhatPRSAcceptedIsExportedUnchanged(t *testing.T) {
	sample := sharedPath(t, "samples/cwr/ackexample.V21")
	territories := readTerritories(t, sharedPath(t, "tables/territories.tsv"))
	content, err := os.ReadFile(sample)
	require.NoError(t, err)
	accepted := readClaims(t, string(content), territories)
	require.Len(t, accepted, 19)

	for _, version := range []string{"2.1", "2.2"} {
		exported := readClaims(t, importAndExport(t, sample, version), territories)
		for code, want := range accepted {
			require.Greater(t, len(want), 100, "%s collects in few countries", code)
			assert.Equal(t, want, exported[code], "work %s in CWR %s", code, version)
		}
	}
}

// TestOurOwnFileIsExportedUnchanged makes the same round trip in a clone without the sample.
func TestOurOwnFileIsExportedUnchanged(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/catalog")))
	file := filepath.Join(t.TempDir(), "CW260001NS_044.V22")
	cantus(t, dir, "export", "--format", "cwr", "--provider", "mcps", "--out", file)
	content, err := os.ReadFile(file)
	require.NoError(t, err)

	territories := map[string][]string{"0124": {"CA"}, "0840": {"US"}, "2136": {"CA", "US", "elsewhere"}}
	want := readClaims(t, string(content), territories)
	assert.Equal(t, 6000, want["NS0001"]["SPU 00000000591 SOUTH STAR as SE collects sync in US"])
	assert.Equal(t, want, readClaims(t, importAndExport(t, file, "2.2"), territories))
}

func importAndExport(t *testing.T, file, version string) string {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "providers.hcl"), fmt.Appendf(nil, providerBlock, version), 0o600))
	cantus(t, dir, "import", file)
	return cantus(t, dir, "export", "--format", "cwr")
}

func sharedPath(t *testing.T, name string) string {
	path, err := filepath.Abs("../../../../shared/" + name)
	require.NoError(t, err)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		t.Skipf("%s is not beside this clone", name)
	}
	return path
}

// readTerritories returns the countries of each territory, by its four digits.
func readTerritories(t *testing.T, path string) map[string][]string {
	table, err := os.ReadFile(path)
	require.NoError(t, err)
	territories := make(map[string][]string)
	for line := range strings.Lines(string(table)) {
		cells := append(strings.Split(strings.TrimRight(line, "\r\n"), "\t"), "", "", "")
		countries := strings.Fields(cells[6])
		if len(countries) == 0 {
			countries = []string{cells[0]}
		}
		territories[fmt.Sprintf("%04s", cells[0])] = countries
	}
	return territories
}

// claims has, in hundredths, each share that is not zero. A key says who owns which
// right, or collects it in which country.
type claims map[string]int

// record is a line of a file.
type record string

// at returns columns, which count from one and include both ends.
func (r record) at(from, to int) string {
	return strings.TrimSpace(string(r[min(from-1, len(r)):min(to, len(r))]))
}

var rights = [3]string{"performing", "mechanical", "sync"}

// shares reads the share of each right, from fields that are some columns apart.
func (r record) shares(t *testing.T, first, step int) (shares [3]int) {
	for i := range shares {
		_, err := fmt.Sscanf(r.at(first+i*step, first+i*step+4), "%d", &shares[i])
		require.NoError(t, err, r)
	}
	return shares
}

// party is one SPU, OPU, SWR or OWR record, with the territories that follow it.
type party struct {
	work, who string
	owns      [3]int
	collects  map[string][3]int
}

// readClaims returns the claims of each work of a file, but for those that a society rejected.
func readClaims(t *testing.T, file string, territories map[string][]string) map[string]claims {
	var parties []*party
	var work, status string
	add := func(r record, ipi, name, role string, owns [3]int) {
		if name == "" {
			ipi = "unknown" // PRS gives an unknown party a number that stands for that.
		}
		who := fmt.Sprintf("%s %s %s as %s", r.at(1, 3), ipi, name, role)
		parties = append(parties, &party{work, who, owns, make(map[string][3]int)})
	}
	collect := func(r record, first int) {
		countries := territories[r.at(first+16, first+19)]
		require.NotEmpty(t, countries, r)
		collects := parties[len(parties)-1].collects
		for _, country := range countries {
			delete(collects, country)
			if r.at(first+15, first+15) == "I" {
				collects[country] = r.shares(t, first, 5)
			}
		}
	}
	for line := range strings.Lines(file) {
		switch r := record(line); r.at(1, 3) {
		case "ACK":
			status = r.at(158, 159)
		case "NWR", "REV":
			if work = r.at(82, 95); status == "RJ" {
				work = ""
			}
		case "SPU", "OPU":
			add(r, r.at(88, 98), r.at(31, 75), r.at(77, 78), r.shares(t, 116, 8))
		case "SWR", "OWR":
			add(r, r.at(116, 126), r.at(74, 103)+r.at(29, 73), r.at(105, 106), r.shares(t, 130, 8))
		case "SPT", "OPT":
			collect(r, 35)
		case "SWT", "OWT":
			collect(r, 29)
		}
	}
	return sumByWork(parties)
}

func sumByWork(parties []*party) map[string]claims {
	works := make(map[string]claims)
	for _, p := range parties {
		if works[p.work] == nil {
			works[p.work] = make(claims)
		}
		add := func(key string, share int) {
			if share != 0 {
				works[p.work][key] += share
			}
		}
		for i, right := range rights {
			add(p.who+" owns "+right, p.owns[i])
			for country, shares := range p.collects {
				add(p.who+" collects "+right+" in "+country, shares[i])
			}
		}
	}
	delete(works, "")
	return works
}
