package schema_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// parser is one of the parsers, giving its result as the text that it stands for.
type parser struct {
	parse   func(string) (string, error)
	good    map[string]string
	refused []string
}

func asText[T any](parse func(string) (T, error)) func(string) (string, error) {
	return func(text string) (string, error) {
		value, err := parse(text)
		return fmt.Sprint(value), err
	}
}

var parsers = map[string]parser{
	"ISWC": {asText(schema.ParseISWC),
		map[string]string{"T0345246801": "T0345246801", "t-034.524 680–1": "T0345246801", "T0000000010": "T0000000010"},
		[]string{"", "0345246801", "T0345246802", "T034524680", "T03452468011", "T03452468O1"}},
	"IPI": {asText(schema.ParseIPI),
		map[string]string{"00458930030": "00458930030", "734812541": "00734812541", "199": "00000000199", "008.71.50.00": "00008715000", "000000000": ""},
		[]string{"", "198", "-199", "000000000199", "I-001631070-4", "4.58930030E+08"}},
	"ISRC": {schema.ParseISRC,
		map[string]string{"EUEDD0104484": "EUEDD0104484", "ca-a1a-26-00001": "CAA1A2600001"},
		[]string{"", "1AAAA2600001", "CAAAA260000", "CAAAA26000A1", "ÇAAAA2600001"}},
	"society": {asText(schema.ParseSociety),
		map[string]string{"socan": "101", "021": "021", "21": "021", "101 - SOCAN": "101", "10 – ASCAP": "010", "akka-laa": "122", "NS": "", "99 – NO SOCIETY": ""},
		[]string{"", "0", "100", "99999999999999999999", "SOCON", "21 - SOCAN"}},
	"territory": {schema.ParseTerritory,
		map[string]string{"world": "World", "2136": "World", "u.s.": "US", "0840": "US", "Canada": "Canada", "250": "250"},
		[]string{"", "251", "Mars"}},
	"share": {asText(schema.ParseShare),
		map[string]string{"16.66": "16.66", "50 %": "50", "100.000": "100", ".5": "0.5", "0.0001": "0.0001", "0": "0"},
		[]string{"", ".", "-1", "100.0001", "0.00001", "1e2", "16,66", "99999999999999999999"}},
	"duration": {asText(schema.ParseDuration),
		map[string]string{"00:03:30": "00:03:30", "3:30": "00:03:30", "010203": "01:02:03", "75:00": "01:15:00"},
		[]string{"", "330", "3.30", "0:60:00", "1:2:3", "100:00:00", "-1:00"}},
}

func TestParsers(t *testing.T) {
	for name, p := range parsers {
		for text, want := range p.good {
			got, err := p.parse(text)
			require.NoError(t, err, name)
			assert.Equal(t, want, got, "%s %q", name, text)
		}
		for _, text := range p.refused {
			_, err := p.parse(text)
			require.Error(t, err, "%s %q", name, text)
		}
	}
}

// Whatever a parser takes has a canonical form, which it takes for itself.
func FuzzParsers(f *testing.F) {
	for _, p := range parsers {
		for text := range p.good {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for name, p := range parsers {
			if canonical, err := p.parse(text); err == nil && canonical != "" {
				again, err := p.parse(canonical)
				require.NoError(t, err, name)
				require.Equal(t, canonical, again, name)
			}
		}
	})
}

func FuzzLoad(f *testing.F) {
	f.Add(work("w", `isrcs = [for i in range(2) : format("CAAAA26%05d", i)]`))
	f.Add("locals { a = { b = [1.5, party.ada] } }\n" + shares(ada("local.a.b[0] * 2"), north("97", "controlled = !false")))
	f.Add("merge \"m\" {\n preferred = work[\"w\"]\n duplicates = toset([\"T0000000010\"])\n}\n" + work("w", `socan_title = "%{if true}a%{endif}"`))
	f.Fuzz(func(t *testing.T, text string) {
		catalog, diags := load(text)
		if diags.HasErrors() {
			return
		}
		for _, w := range catalog.Works {
			require.NotEmpty(t, strings.TrimSpace(w.Title))
			stored, err := json.Marshal(w)
			require.NoError(t, err)
			var back schema.Work
			require.NoError(t, json.Unmarshal(stored, &back))
			require.Empty(t, schema.Diff(w, &back))
		}
	})
}
