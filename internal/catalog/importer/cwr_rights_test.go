package importer

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// cwrLine writes a record with each text at its column.
func cwrLine(kind string, texts map[int]string) string {
	line := []byte(fmt.Sprintf("%-400s", kind+strings.Repeat("0", 16)))
	for column, text := range texts {
		copy(line[column-1:], text)
	}
	return strings.TrimRight(string(line), " ") + "\r\n"
}

// The shares of these records are three figures of five digits, with spaces between.
func spu(chain, name, role, shares, agreement string) string {
	s := strings.Fields(shares)
	return cwrLine("SPU", map[int]string{20: chain + name, 31: name, 77: role, 113: "101" + s[0] + "088" + s[1] + "   " + s[2], 167: agreement})
}

func spt(name, shares, territory string) string {
	return cwrLine("SPT", map[int]string{20: name, 35: strings.ReplaceAll(shares, " ", "") + territory})
}

const (
	ownsNothing = "00000 00000 00000"
	ownsHalf    = "02500 05000 05000"
	ownsAll     = "05000 10000 10000"
)

// cwrWork has one writer, published by NORTH, who collects in Europe.
func cwrWork(code string, records ...string) string {
	return cwrLine("NWR", map[int]string{20: "SONG " + code, 80: "FR" + code, 127: "JAZ", 143: "ORI"}) + strings.Join(records, "") +
		cwrLine("SWR", map[int]string{20: "W", 29: "ROY", 105: "CA", 116: "00000000199101" + "05000"}) +
		cwrLine("SWT", map[int]string{20: "W", 29: "050000000000000I2120"}) +
		cwrLine("PWR", map[int]string{20: "NORTH", 88: "0042", 102: "W"})
}

func cwrFile(works ...string) string {
	return "HDRPB000000297NORTH\r\nGRHNWR0000102.20\r\n" + strings.Join(works, "") + "GRT\r\nTRL\r\n"
}

func abroad(shares string) string {
	return spu("01", "SOUTH", "SE", ownsNothing, "77") + spt("SOUTH", shares, "I2136") + spt("SOUTH", ownsNothing, "E2114") + spt("SOUTH", shares, "I0124") +
		spu("01", "EAST", "AM", ownsNothing, "") + spt("EAST", shares, "I0356")
}

func publishersOf(w *schema.Work) (lines []string) {
	for _, chain := range w.Claims().Chains {
		for _, c := range chain {
			in := func(country string) string {
				s := c.Collects.In(country)
				return fmt.Sprintf("%s/%s/%s", s.Performing, s.Mechanical, s.Sync)
			}
			lines = append(lines, fmt.Sprintf("%s %s owns %s; Canada %s, India %s, UK %s", c.Role, c.Party, c.Owns.Mechanical, in("Canada"), in("356"), in("826")))
		}
	}
	return lines
}

func TestCWRChainsAndDeals(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	sold := cwrWork("1", spu("01", "NORTH", "E", ownsNothing, ""), spu("01", "BUYER", "AQ", ownsAll, "9"), abroad(ownsAll),
		cwrLine("REC", map[int]string{20: "20260331", 99: "DAWN", 250: "CAAAA2600001"}), cwrLine("XRF", map[int]string{20: "052PRS1", 37: "WY"}))
	twice := cwrWork("2", spu("01", "NORTH", "E", ownsHalf, ""), abroad(ownsHalf),
		spu("02", "NORTH", "E", ownsHalf, ""), spt("NORTH", ownsHalf, "I0826"))
	other := cwrWork("3", spu("01", "NORTH", "E", ownsHalf, ""), abroad(ownsHalf), spu("02", "WEST", "PA", ownsHalf, ""))
	r := b.run(cwrFile(sold, twice, other))
	require.Len(t, r.Added, 3, details(r.Rejected))

	works := b.load().Works
	assert.Equal(t, []string{
		"E NORTH owns 0; Canada 0/0/0, India 0/0/0, UK 0/0/0",
		"AQ BUYER owns 100; Canada 0/0/0, India 0/0/0, UK 0/0/0",
		"SE SOUTH owns 0; Canada 50/100/100, India 0/0/0, UK 0/0/0",
		"AM EAST owns 0; Canada 0/0/0, India 50/100/100, UK 0/0/0",
	}, publishersOf(works[0]))
	assert.Equal(t, []string{
		"E NORTH owns 100; Canada 0/0/0, India 0/0/0, UK 25/50/50",
		"SE SOUTH owns 0; Canada 25/50/50, India 0/0/0, UK 0/0/0",
		"AM EAST owns 0; Canada 0/0/0, India 25/50/50, UK 0/0/0",
	}, publishersOf(works[1]))
	assert.Contains(t, publishersOf(works[2]), "PA WEST owns 50; Canada 0/0/0, India 0/0/0, UK 0/0/0")

	buyer := works[0].Publishers[0].Party
	assert.Equal(t, []schema.WriterAgreement{{Publisher: buyer, Number: "0042"}}, works[0].Writers[0].Rights.Agreements)
	assert.Equal(t, "50 performing in Europe", works[0].Claims().Writers[0].Collects.String())
	assert.Equal(t, "CMRRA", buyer.MechanicalSociety.Name())
	assert.Equal(t, &schema.Classification{Language: "FR", DistributionCategory: "JAZ"}, works[0].Classification)
	assert.Equal(t, []schema.Recording{{ISRC: "CAAAA2600001", Album: "DAWN", ReleaseDate: "2026-03-31"}}, works[0].Recordings)
	assert.Equal(t, []schema.WorkNumber{{Society: "052", Number: "PRS1"}}, works[0].WorkNumbers)

	// The first and third works have different shares, and one deal.
	assert.Equal(t, 1, r.AddedDeals)
	assert.Equal(t, 2, strings.Count(b.text("works.hcl"), "= deal.south_77"))
	r = b.run(cwrFile(cwrWork("4", spu("01", "NORTH", "E", ownsAll, ""), abroad(ownsAll))))
	assert.Zero(t, r.AddedDeals)
	assert.Equal(t, 3, strings.Count(b.text("works.hcl"), "= deal.south_77"))
}

func TestFileWithoutARightDoesNotGiveItUp(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	work := func(shares string) string {
		return cwrFile(cwrWork("1", spu("01", "NORTH", "E", shares, ""), spt("NORTH", shares, "I2136")))
	}
	b.run(work(ownsAll))
	r := b.run(work("05000 00000 00000"))
	assert.Len(t, r.Unchanged, 1)
	assert.Contains(t, details(r.Warnings), "the file has no mechanical shares")

	r = b.run("code,title,writer_ipi_1,writer_share_1,publisher_name_1,publisher_share_1,publisher_sync_1,writer_sync_1\n1,SONG 1,00000000199,50,NORTH,50,60,40\n")
	require.Len(t, r.Updated, 1, details(r.Rejected))
	claims := b.load().Works[0].Claims()
	assert.Equal(t, "50 performing, 100 mechanical and 60 sync", claims.Chains[0].Owner().Owns.String())
	assert.Equal(t, "50 performing in Europe", claims.Writers[0].Collects.String())
}

func TestReorderedChainIsWritten(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	owner := spu("01", "NORTH", "E", ownsAll, "")
	sub := spu("01", "SOUTH", "SE", ownsNothing, "") + spt("SOUTH", ownsAll, "I0840")
	admin := spu("01", "EAST", "AM", ownsNothing, "") + spt("EAST", ownsAll, "I0124")
	b.run(cwrFile(cwrWork("1", owner, sub, admin)))
	require.Len(t, b.run(cwrFile(cwrWork("1", owner, admin, sub))).Updated, 1)
	assert.Equal(t, "EAST", b.load().Works[0].Publishers[0].SubPublishers[0].Party.Name)
}

// A catalogue from before rights could be declared must be able to learn them,
// even where a registry cannot be told.
func TestRightsThatARegistryRefusesHoldTheWork(t *testing.T) {
	b := newBench(t, t.TempDir(), "")
	b.run("code,title,writer_last_name_1,writer_ipi_1,writer_share_1,publisher_name_1,publisher_share_1\n1,SONG 1,ROY,00000000199,50,NORTH,50\n")
	picky := Check{"socan", func(w *schema.Work) (problems []schema.Problem) {
		if w.Publishers[0].Rights.OrZero().CollectsNothing {
			problems = append(problems, w.Place.Errorf("No collection", "Nobody collects."))
		}
		return problems
	}}
	file, err := b.open(cwrFile(cwrWork("1", spu("01", "NORTH", "E", ownsAll, ""))))
	require.NoError(t, err)
	r, err := Import(Target{Catalog: b.load(), FS: b.files, Checks: []Check{picky}}, []*source.File{file}, Options{})
	require.NoError(t, err)
	require.Len(t, r.Updated, 1, details(r.Rejected))
	assert.Contains(t, r.Updated[0].Differences, schema.Difference{Path: "hold_until_valid", After: "socan"})
}

func TestBadTerritoryRecordRejectsItsWork(t *testing.T) {
	for record, want := range map[string]string{
		spt("NORTH", ownsAll, "I9999"):             `SPT record on line 5: "9999" is not a territory`,
		spt("NORTH", ownsAll, "X2136"):             `line 5 has "X" in columns 50 to 50 (one of I, E)`,
		spt("NORTH", ownsAll, " 2136"):             "line 5 does not include (I) or exclude (E)",
		spt("NORTH", "05000 1000X 10000", "I2136"): "SPT record on line 5",
		spt("OTHER", ownsAll, "I2136"):             "does not come before it",
	} {
		r := newBench(t, t.TempDir(), "").run(cwrFile(cwrWork("1", spu("01", "NORTH", "E", ownsAll, ""), record)))
		assert.Contains(t, details(r.Rejected), want)
	}
}
