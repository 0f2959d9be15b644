package cwr

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// breach is a work that breaks a rule. The @ in its HCL marks the line to be blamed.
type breach struct {
	summary, body, others string
	settings              []string
}

var version22 = []string{"version", "2.2"}

func to(receiver string) []string { return []string{"receiver", receiver, "version", "2.2"} }

func manyPublishers() (b breach) {
	b = breach{summary: "Too many publishers (CWR rule SPU)", body: ada + north}
	b.body += strings.Repeat(`publisher { party = party.nobody; share = 0 }`, 98) + `publisher { @party = party.nobody; share = 0 }`
	return b
}

// inSplit puts the shares into a split, whose first line is to be blamed.
func inSplit(summary, shares string, settings ...string) breach {
	return breach{summary, "split = split.shares", `@split "shares" {` + shares + "}", settings}
}

const (
	southInFrance = `sub_publisher { @party = party.south; territory = "France"; share = 50 }`
	unknownWriter = `writer { @party = party.nobody; role = "C"; share = 0 }`
)

var breaches = []breach{
	inSplit("Ownership does not total 100 (CWR rule T11)", ada+openNorth+`mechanical = 60 }`),
	{summary: "Publishers own more than half (CWR rule T4)", body: `writer { party = party.ada; role = "CA"; share = 40 }
		publisher { party = party.north; @share = 30; controlled = true } publisher { party = party.south; share = 30 }`},
	{summary: "Writers own less than half (CWR rule T9)", body: `writer { party = party.ada; role = "CA"; @share = 49.93 }` + north},
	{summary: "Publisher owns more than 50 (CWR rule SPU)", body: ada + `publisher { party = party.north; @share = 50.01; controlled = true }`},
	{summary: "Publisher collects more than 50 (CWR rule SPT)", body: ada + openNorth + `@collects { territories = ["US"]; share = 50.01 } }`},
	inSplit("Controlled parties collect more than 100 (CWR rule T14)", openAda+`collects { territories = ["US"]; share = 60 } }`+north),
	inSplit("All parties collect more than 100 (CWR rule T44)",
		ada+north+`writer { party = party.cy; role = "C"; share = 0; collects { territories = ["US"]; share = 1 } }`, version22...),
	{summary: "Chain does not collect what it owns (CWR rule T27)",
		body: ada + `publisher { party = party.north; @share = 50; controlled = true; collects { territories = ["US"]; share = 40 } }`},
	{summary: "Public-domain work is owned (CWR rule T24)",
		body: `writer { @party = party.trad; role = "C"; share = 50 }` + north, others: `party "trad" { last_name = "Traditional" }`},

	{summary: "Controlled chain owns nothing (CWR rule T25)", body: ada + north + `publisher { party = party.south; @share = 0; controlled = true }`},
	{summary: "Income participant owns a share (CWR rule T25)",
		body: ada + `publisher { party = party.north; @share = 50; controlled = true; income_participant = true }`},
	{summary: "Unknown party in a controlled chain (CWR rule T16)", body: ada + openNorth + `sub_publisher { @party = party.nobody; territory = "US"; share = 50 } }`},
	manyPublishers(),
	{summary: "Collecting publisher without an IPI name number (CWR rule SPU)", settings: version22,
		body: ada + openNorth + `sub_publisher { party = party.east; territory = "US"; share = 50 } }`, others: `@party "east" { name = "East"; code = "P4" }`},
	{summary: "Sender is not controlled (CWR rule SPU)",
		body: `writer { party = party.ada; role = "CA"; share = 100; controlled = true } @publisher { party = party.north; share = 0 }`},
	{summary: "Party without an ID (CWR rule SPU/SWR)",
		body: `writer { party = party.di; role = "CA"; share = 50; publishers = [party.north] }` + north, others: `@party "di" { last_name = "Di" }`},
	{summary: "Party without an ID (CWR rule SPU/SWR)", settings: version22,
		body: `writer { @party = party.nobody; role = "CA"; share = 50; collects { territories = ["US"]; share = 50 } }` + north},
	inSplit("Nobody is controlled (CWR rule SPU/SWR)", `writer { party = party.ada; role = "CA"; share = 100 }`),

	{summary: "No composer or author (CWR rule T15)", body: `music_arrangement = "ARR"; writer { party = party.ada; @role = "AR"; share = 50 }` + north},
	{summary: "Controlled writer without a publisher (CWR rule PWR)", body: `writer { party = party.ada; role = "CA"; share = 50; @controlled = true }` + north},
	{summary: "Version without an arranger (CWR rule T10)", body: `lyric_adaptation = "TRA";` + ada + north, others: "@"},
	{summary: "Original work with an arranger (CWR rule T23)", body: ada + north + `writer { party = party.cy; @role = "TR"; share = 0 }`},
	{summary: "Music with an author (CWR rule T45)", settings: version22, body: `text_music = "MUS"; writer { party = party.ada; @role = "CA"; share = 50 }` + north},

	{summary: "Serious work without a duration (CWR rule NWR)", body: `@distribution_category = "SER"; instrumentation = ["SQU"];` + ada + north},
	{summary: "Serious work without instrumentation (CWR rule INS)", body: `@distribution_category = "SER"; duration = "09:00";` + ada + north},
	{summary: "Unknown instrument (CWR rule IND)", body: `@instrumentation = ["ZZZ"];` + ada + north},
	{summary: "Composite without its components (CWR rule NWR)", body: `@composite_type = "MED";` + ada + north},
	{summary: "Film music without a production (CWR rule T39)", body: `@work_type = "FM";` + ada + north},
	{summary: "Incomplete origin (CWR rule ORN)", body: `@origin { production_title = "North" }` + ada + north},
	{summary: "Incomplete origin (CWR rule ORN)", body: `@origin { purpose = "LIB"; library = "North" }` + ada + north},
	{summary: "Incomplete origin (CWR rule ORN)", body: `@origin { purpose = "TEL"; library = "North" }` + ada + north},
	{summary: "Incomplete origin (CWR rule ORN)", body: `@origin { purpose = "THR" }` + ada + north},

	inSplit("US collection is not 100 (ASCAP rule T52)", `writer { party = party.cy; role = "CA"; share = 50 }`+north, to("ASCAP")...),
	inSplit("US collection is not 100 (MusicMark rule T52)",
		`writer { party = party.ben; role = "CA"; share = 25; publishers = [party.north] } writer { party = party.cy; role = "CA"; share = 25 }`+north, to("MusicMark")...),
	{summary: "Jazz without a duration (BMI rule NWR)", settings: to("BMI"), body: `@distribution_category = "JAZ";` + ada + north},
	{summary: "Writer and publisher in different US societies (MusicMark rule PWR)", settings: to("MusicMark"),
		body: `writer { party = party.ben; role = "CA"; share = 50; @publishers = [party.south] } publisher { party = party.south; share = 50; controlled = true }`},
	{summary: "Chain in two US societies (MusicMark rule SPU)", settings: to("MusicMark"),
		body: ada + openNorth + `sub_publisher { party = party.west; territory = "US"; share = 50 }` + southInFrance + "}"},
	inSplit("Nothing is collected in Canada (SOCAN rule SPT)", openAda+`collects_nothing = true }`+openNorth+`collects { territories = ["US"]; share = 50 } }`, to("SOCAN")...),
	inSplit("No mechanical claim in the US (The MLC rule SPT)", ada+north, to("The MLC")...),
	{summary: "Writer without an agreement number (ICE rule PWR)", settings: to("ICE"),
		body: `writer { party = party.ada; role = "CA"; share = 50; @publishers = [party.north] }` + north},
	{summary: "Publisher without an agreement number (ICE rule SPU)", settings: to("ICE"), body: ada + openNorth + southInFrance + "}"},
	{summary: "Local sub-publisher without an agreement number (SACEM rule SPU)", settings: to("SACEM"), body: ada + openNorth + southInFrance + "}"},
	{summary: "Local sub-publisher without an agreement number (SGAE rule SPU)", settings: to("SGAE"),
		body: ada + openNorth + `sub_publisher { @party = party.south; territory = "Europe"; share = 50 } }`},
	{summary: "Sub-publisher without its agreement's start date (UBC rule SPU)", settings: to("UBC"),
		body: ada + openNorth + `sub_publisher { @party = party.south; territory = "Brazil"; share = 50; agreement_number = "A1" } }`},
	{summary: "Unknown writer (SGAE rule OWR)", settings: to("SGAE"), body: ada + north + unknownWriter},
	{summary: "Unknown writer (SACEM rule OWR)", settings: to("SACEM"), body: ada + north + unknownWriter},

	{summary: doesNotFit, body: `@code = "123456789012345"; title = "A";` + ada + north},
	{summary: doesNotFit, body: `@code = "É1"; title = "A";` + ada + north},
	// Sixty characters become sixty-one.
	{summary: doesNotFit, body: `code = "1"; @title = "Ö` + strings.Repeat("a", 59) + `";` + ada + north},
	{summary: doesNotFit, body: `code = "1"; @title = "Зима";` + ada + north},
	{summary: doesNotFit, body: `alternate_title { title = "Fine" } alternate_title { @title = "A|B" }` + ada + north},
	{summary: doesNotFit, body: `performer { @last_name = "*NSYNC" }` + ada + north},
	{summary: doesNotFit, body: `recording { @album = "冬" }` + ada + north},
	{summary: doesNotFit, body: `origin { purpose = "FIL"; production_title = "North"; @cut = "1A" }` + ada + north},
	{summary: doesNotFit, body: ada + openNorth + `@agreement_number = "123456789012345" }`},
	{summary: doesNotFit, body: ada + north + `writer { party = party.di; role = "C"; share = 0 }`, others: `party "di" { @last_name = "冬" }`},
	{summary: doesNotFit, body: ada + north + `writer { party = party.di; role = "C"; share = 0 }`, others: `party "di" { last_name = "Di"; @code = "1234567890" }`},
	{summary: "Party code is reserved", body: ada + north + `writer { party = party.di; role = "C"; share = 0 }`, others: `party "di" { last_name = "Di"; @code = "ipi000001" }`},
}

const doesNotFit = "Text does not fit CWR"

func TestEachBreachIsReportedAtItsLine(t *testing.T) {
	for _, b := range breaches {
		t.Run(b.summary, func(t *testing.T) {
			f := load(t, b.body, b.others, b.settings...)
			before, _, marked := strings.Cut(f.text, here)
			require.True(t, marked)
			var found []string
			for _, d := range f.catalog.Diagnostics(f.Check(f.work)) {
				require.NotNil(t, d.Subject, d.Summary)
				assert.NotContains(t, d.Detail, "%!")
				found = append(found, fmt.Sprint(d.Summary, ", line ", d.Subject.Start.Line))
			}
			assert.Contains(t, found, fmt.Sprint(b.summary, ", line ", 1+strings.Count(before, "\n")))
		})
	}
}

func TestEachRuleHasABreach(t *testing.T) {
	all := rules
	for _, r := range receivers {
		all = append(all[:len(all):len(all)], r.rules...)
	}
	for _, r := range all {
		tested := false
		for _, b := range breaches {
			tested = tested || strings.HasPrefix(b.summary, r.summary+" (") && strings.HasSuffix(b.summary, " rule "+r.number+")")
		}
		assert.True(t, tested, "no work breaks %q", r.summary)
	}
}

func TestRulesLetThrough(t *testing.T) {
	for name, b := range map[string]breach{
		"totals within the tolerance": {body: `writer { party = party.ada; role = "CA"; share = 49.94; publishers = [party.north] }` + north},
		"a chain that collects in only some countries": {
			body: ada + openNorth + `collects_nothing = true; sub_publisher { party = party.south; territory = "US"; share = 50 } }`},
		"writers who own everything": {body: `writer { party = party.ada; role = "CA"; share = 100; controlled = true }`},
		"an income participant": {body: ada + openNorth + `collects { territories = ["World"]; share = 40 } }
			publisher { party = party.south; share = 0; controlled = true; income_participant = true; collects { territories = ["World"]; share = 10 } }`},
		"a rule of 2.2 in 2.1":            {body: `text_music = "MUS";` + ada + north},
		"jazz through MusicMark":          {body: `distribution_category = "JAZ";` + ada + north, settings: to("MusicMark")},
		"an unknown writer at PRS":        {body: ada + north + unknownWriter},
		"a foreign sub-publisher at SGAE": {body: ada + openNorth + southInFrance + "}", settings: to("SGAE")},
		"the usual rule at The MLC":       {body: ada + north, others: `defaults { publishers_hold = ["mechanical"] }`, settings: to("The MLC")},
		"agreements at ICE": {settings: to("ICE"), body: openAda + `agreement { publisher = party.north; number = "1" } }` +
			openNorth + `sub_publisher { party = party.south; territory = "US"; share = 50; agreement_number = "2" } }`},
	} {
		t.Run(name, func(t *testing.T) { sound(t, b.body, b.others, b.settings...) })
	}
}
