package cwr

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
)

// providerBlock returns a sound block for PRS, but for some pairs of a setting and its value.
func providerBlock(pairs ...string) *schema.Provider {
	values := map[string]string{
		"type": "cwr", "environment": "production", "receiver": "PRS",
		"sender_name": "North Star Music", "sender_ipi": "00000000493", "sender_code": "ns",
	}
	for pair := range slices.Chunk(pairs, 2) {
		values[pair[0]] = pair[1]
	}
	block := &schema.Provider{Name: "prs"}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		block.Settings = append(block.Settings, schema.Setting{Name: name, Value: values[name]})
	}
	return block
}

func configured(t testing.TB, pairs ...string) *provider {
	t.Helper()
	p, problems := newProvider(providerBlock(pairs...), planner.Host{Getenv: func(string) string { return "" }})
	for _, problem := range problems {
		require.True(t, problem.Warning, problem.Detail)
	}
	return p
}

func TestRegistry(t *testing.T) {
	registry := configured(t).Registry()
	assert.Equal(t, "prs/production/00000000493-052", registry.Scope.String())
	assert.Equal(t, "PRS", registry.Title)
	assert.Equal(t, planner.Production, registry.Realm)
	assert.Equal(t, 5000, registry.BatchSize)

	registry = configured(t, "receiver", "musicmark", "environment", "Test").Registry()
	assert.Equal(t, "MusicMark [prs]", registry.Title)
	assert.Equal(t, 100, registry.BatchSize)
}

func TestWrongSettings(t *testing.T) {
	for detail, pairs := range map[string][]string{
		"must be simulator, test or production": {"environment", "sandbox"},
		"is not the name or code of a society":  {"receiver", "Nobody"},
		"also set receiver_code":                {"receiver", "000"},
		"must name a society":                   {"receiver", "099"},
		"cannot write":                          {"sender_name", "東京"},
		"must not be blank":                     {"sender_name", " "},
		"wrong check digit":                     {"sender_ipi", "00000000494"},
		"not zeros":                             {"sender_ipi", "0"},
		"two or three letters":                  {"sender_code", "../"},
		`must be "2.1" or "2.2"`:                {"version", "3.0"},
		"from 1 to 9999":                        {"first_sequence", "10000"},
		"from 1 to 10000":                       {"receiver", "The MLC", "works_per_file", "10001"},
		"GEMA asks for CWR 2.2":                 {"receiver", "GEMA"},
		`needs "sender_code"`:                   {"sender_code", ""},
	} {
		_, problems := newProvider(providerBlock(pairs...), planner.Host{Getenv: func(string) string { return "" }})
		if assert.Len(t, problems, 1, detail) {
			assert.Contains(t, problems[0].Detail, detail)
		}
	}
}

func TestFileNames(t *testing.T) {
	// It is still 2026 in UTC.
	created := time.Date(2027, 1, 1, 0, 30, 0, 0, time.FixedZone("", 3600))
	p := configured(t)
	assert.Equal(t, "CW260042NS_052.V21", p.fileName(42, created))
	assert.Equal(t, "CW269999NS_052.V21", p.fileName(9999, created))
	assert.Equal(t, "CW260001NS_052.V21", p.fileName(10_000, created))
	assert.Equal(t, "CW260001NS_034.V22", configured(t, "receiver", "The MLC", "version", "2.2").fileName(1, created))
	assert.Equal(t, "CW260001NS_000.V21", configured(t, "receiver", "707", "receiver_code", "000").fileName(1, created))

	for name, number := range map[string]int{
		"CW260042NS_052.V21": 42, "cw250007ns_052.v22": 7, "CW260042NS_052.zip": 42,
		"CW260042NSX_052.V21": 0, "CW260042NS_101.V21": 0, "CW260042NS_052.V21.part": 0,
	} {
		assert.Equal(t, number, p.fileNumber(name), name)
	}
}
