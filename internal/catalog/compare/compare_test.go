package compare

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/catalog/importer/source"
)

const parties = `
party "ada" {
  first_name = "Ada"
  last_name  = "Roy"
  ipi        = "00000000199"
  society    = "BMI"
}
party "north" {
  name    = "North Star"
  ipi     = "00000000493"
  society = "BMI"
}
party "south" { name = "South Sea" }
`

// song declares a work that Ada Roy and our North Star have half each of.
func song(code, title, inWork, inPublisher string) string {
	return `work "w` + code + `" {
  code  = "` + code + `"
  title = "` + title + `"
  ` + inWork + `
  writer {
    party      = party.ada
    role       = "CA"
    share      = 50
    publishers = [party.north]
  }
  publisher {
    party      = party.north
    share      = 50
    controlled = true
    ` + inPublisher + `
  }
}
`
}

func subPublisher25(territory string) string {
	return "sub_publisher {\nparty = party.south\nrole = \"SE\"\nterritory = \"" + territory + "\"\nshare = 25\n}"
}

const sheetHeadings = "Code,Title,Writer,Writer share,Publisher,Publisher share\n"

func TestSheets(t *testing.T) {
	aurora := song("1", "Aurora", "", "")
	check(t, map[string]example{
		"our placeholders are never compared": {
			declared: song("1", "Aurora", "placeholder_shares = true", ""),
			file:     sheetHeadings + "1,Aurora,Ada Roy,90,North Star,10",
			omits:    omitPlaceholders,
		},
		"the largest loss comes first": {
			declared: aurora + song("2", "Dusk", "", ""),
			file:     sheetHeadings + "1,Aurora,Ada Roy,55,North Star,45\n2,Dusk,Ada Roy,20,North Star,80",
			want: []string{
				"our_share_lower Dusk: writer Ada Roy: the performing share is 20% there and 50% here, 30 less",
				"our_share_lower Aurora: publisher North Star: the performing share is 45% there and 50% here, 5 less",
				"share Dusk: publisher North Star: the performing share is 80% there and 50% here, 30 more",
				"share Aurora: writer Ada Roy: the performing share is 55% there and 50% here, 5 more",
			},
		},
		"manuscript shares are not set against performing shares": {
			declared: aurora,
			file:     "Code,Title,Writer,Share\n1,Aurora,Ada Roy,100",
			omits:    omitManuscript,
		},
		"a list of titles": {
			declared: aurora + song("2", "Dusk", "", ""),
			file:     "Code,Title\n1,AURORA\n3,Noon",
			want:     []string{"missing_work Dusk: by Ada Roy; our share is 100%", "extra_work Noon: no writer is named"},
			omits:    omitNoWriters,
		},
		"a code that has lost its zeros": {
			declared: song("007", "Aurora", "", ""),
			file:     sheetHeadings + "7,Aurora,Ada Roy,50,North Star,50",
		},
		"a work that cannot be read is not missing": {
			declared: aurora,
			file:     sheetHeadings + ",Aurora,Ada Roy,half,North Star,50",
			want: []string{
				`doubtful_work Aurora: it may be work.w1 "Aurora": they have the same title, and this one could not be read`,
				`unread Aurora: cell D2 (Writer share): "half" is not a share, which is a number from 0 to 100`,
			},
		},
		"a doubtful match is neither missing nor extra": {
			declared: aurora,
			file:     sheetHeadings + "9,Aurora,Ada Roy,50,North Star,50",
			want:     []string{`doubtful_work Aurora: it may be work.w1 "Aurora": they have the same title and writers, but they have different work codes`},
		},
		"a doubtful party is said to be so": {
			declared: aurora,
			file:     sheetHeadings + "1,Aurora,A. Roy,50,North Star,50",
			want:     []string{"doubtful_party Aurora: writer Ada Roy is taken for A. Roy there"},
		},
		"an unknown writer has our writer's share": {
			declared: aurora,
			file:     sheetHeadings + "1,Aurora,Unknown,50,North Star,50",
			want: []string{
				"our_party_missing Aurora: writer Ada Roy, whose performing share is 50% here",
				"extra_party Aurora: writer (unknown), whose performing share is 50% there",
			},
		},
		"a removed work is still there": {
			declared: aurora + "removed {\ncode = \"2\"\nreason = \"sold\"\n}\n",
			file:     sheetHeadings + "1,Aurora,Ada Roy,50,North Star,50\n2,Dusk,Ada Roy,50,North Star,50",
			want:     []string{"extra_work Dusk: the removed block at main.hcl:31 has its code"},
		},
		"a sheet without sub-publishers says nothing of them": {
			declared: song("1", "Aurora", "", subPublisher25("US")),
			file:     sheetHeadings + "1,Aurora,Ada Roy,50,North Star,50",
			omits:    "Sub-publishers, and who collects where",
		},
	})
}

// example is a catalogue and a file, with their findings and a part of what is not compared.
type example struct {
	declared, file string
	want           []string
	omits          string
}

func check(t *testing.T, examples map[string]example) {
	for name, c := range examples {
		t.Run(name, func(t *testing.T) {
			r := compareWith(t, declare(t, parties+c.declared), source.Options{}, write(t, "file.csv", c.file))
			assert.Equal(t, c.want, lines(r))
			var omitted strings.Builder
			for _, omission := range r.Omissions {
				omitted.WriteString(omission.Text)
			}
			assert.Contains(t, omitted.String(), c.omits)
		})
	}
}
