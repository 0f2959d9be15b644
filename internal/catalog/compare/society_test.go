package compare

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

const ascapHeadings = "Member Name:,Work Title,ASCAP Work ID,Interested Parties,IPI Number,Role,Society,Own%,Collect%,Registration Status,ISWC Number\n"

// atASCAP is the rows of Aurora, as [song] declares it.
func atASCAP(number, iswc string) string {
	start, end := "NORTH STAR,AURORA,"+number+",", ",BMI,50%,50%,Accepted,"+iswc+"\n"
	return start + `"ROY, ADA",199,CA` + end + start + "NORTH STAR,493,E" + end
}

const usualRule = "defaults { publishers_hold = [\"mechanical\"] }\n"

// atTheMLC is a work report in which North Star collects a share of Aurora.
func atTheMLC(share string) string {
	return "MLC Song Code,Primary Title,ISWC,Member Song IDs,Artists,Party Id,Party Name,Party IPI,Party Role,Collectible Share,Chain of Title Id,Chain of Title Parent Id\n" +
		"AA0001,AURORA,,,,1,\"ROY, ADA\",199,Composer/Author,,2,\n" +
		"AA0001,AURORA,,,,P1,NORTH STAR,493,Original Publisher," + share + ",1,2\n"
}

func TestSocieties(t *testing.T) {
	aurora := song("1", "Aurora", "", "")
	check(t, map[string]example{
		"ASCAP says nothing of France": {
			declared: song("1", "Aurora", "", subPublisher25("FR")),
			file:     ascapHeadings + atASCAP("701", ""),
		},
		"our IPI number is listed under a stranger's name": {
			declared: aurora,
			file:     ascapHeadings + strings.Replace(atASCAP("701", ""), "NORTH STAR,493", "BIG BAD SONGS,493", 1),
			want:     []string{"doubtful_party Aurora: publisher North Star: its IPI number is listed there under the name BIG BAD SONGS"},
		},
		"the society has withdrawn the work": {
			declared: aurora,
			file:     ascapHeadings + strings.ReplaceAll(atASCAP("701", ""), "Accepted", "Withdrawn"),
			want:     []string{`conflict Aurora: its status is "Withdrawn"; our share is 100%`},
		},
		"The MLC pays our publisher nothing": {
			declared: usualRule + aurora,
			file:     atTheMLC("0.000"),
			want:     []string{"our_share_lower Aurora: publisher North Star: the mechanical collection in US is 0% there and 100% here, 100 less"},
		},
		"The MLC pays what the usual rule gives": {declared: usualRule + aurora, file: atTheMLC("100.000"), omits: "Ownership shares"},
		"The MLC's shares are not set against performing shares": {
			declared: aurora,
			file:     atTheMLC("10.000"),
			omits:    "Shares of the mechanical right, where the catalogue states none",
		},
		"The MLC's shares are not set against what follows from placeholders": {
			declared: usualRule + song("1", "Aurora", "placeholder_shares = true", ""),
			file:     atTheMLC("10.000"),
			omits:    "Shares of the mechanical right",
		},
		"a cell that cannot be read is named beside its difference": {
			declared: song("1", "Aurora", `iswc = "T0345246801"`, ""),
			file:     ascapHeadings + atASCAP("701", "T1"),
			want: []string{"iswc Aurora: the ISWC is missing there, and T0345246801 here " +
				`(on reading: cell K2 (ISWC Number) is left out: "T1" is not an ISWC, which is T and ten digits, like T-034.524.680-1)`},
			omits: omitWarned,
		},
		"ASCAP lacks our sub-publisher in the US": {
			declared: song("1", "Aurora", "", subPublisher25("US")),
			file:     ascapHeadings + atASCAP("701", ""),
			want:     []string{"our_party_missing Aurora: sub-publisher South Sea, whose performing collection in US is 25% here"},
		},
		"ASCAP need not have a work of BMI's members, unless it has numbered it": {
			declared: aurora + song("2", "Dusk", "", "") + song("3", "Noon", "work_number {\nsociety = \"ASCAP\"\nnumber = \"703\"\n}", ""),
			file:     ascapHeadings + atASCAP("701", ""),
			want:     []string{"missing_work Noon: by Ada Roy; our share is 100%", "elsewhere Dusk: by Ada Roy"},
		},
		"two numbers for a work that has neither": {
			declared: song("1", "Aurora", `iswc = "T0345246801"`, ""),
			file:     ascapHeadings + atASCAP("701", "T0345246801") + atASCAP("702", "T0345246801"),
			want: []string{
				"duplicate AURORA: it has the same ISWC as 701 (rows 2-3)",
				`doubtful_work AURORA: it may be work.w1 "Aurora": they have the same ISWC, but more than one work fits`,
			},
		},
	})
}

func TestAssignedISWCs(t *testing.T) {
	catalog := declare(t, parties+song("1", "Aurora", "", ""))
	always := func(iswc schema.ISWC) func(*schema.Work) schema.ISWC {
		return func(*schema.Work) schema.ISWC { return iswc }
	}
	findings := func(ours Catalogue, iswc string) []string {
		ours.Catalog = catalog
		return lines(Files(ours, read(t, source.Options{}, write(t, "file.csv", ascapHeadings+atASCAP("701", iswc))))[0])
	}
	const assigned = "T0345246801"
	assert.Empty(t, findings(Catalogue{ISWC: always(assigned)}, assigned))
	assert.Equal(t, []string{"iswc Aurora: the ISWC is missing there, and T0345246801 here"}, findings(Catalogue{ISWC: always(assigned)}, ""))
	assert.Empty(t, findings(Catalogue{RehearsedISWC: always(assigned)}, assigned))
	assert.Empty(t, findings(Catalogue{RehearsedISWC: always(assigned)}, ""))
	assert.Empty(t, catalog.Works[0].ISWC)
}
