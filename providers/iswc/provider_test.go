package iswc

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

const (
	testKey = "5ecre7-subscription-key"
	uat     = "https://cisaciswcuat.azure-api.net"

	first, second, third schema.ISWC = "T9000000011", "T9000000022", "T9000000033"
)

var (
	reply = transporttest.Reply

	ada   = &schema.Party{Label: "ada", FirstName: "Ada", LastName: "Roy", IPI: "00000000199", Society: "101"}
	ben   = &schema.Party{Label: "ben", FirstName: "Ben", LastName: "Oake", IPI: "00000000297"}
	north = &schema.Party{Label: "north", Name: "North Star", IPI: "00000000395"}
	south = &schema.Party{Label: "south", Name: "South Star", IPI: "00000000493"}
	east  = &schema.Party{Label: "east", Name: "East Star", IPI: "00000000591"}
)

// connect returns agency 021's provider, in a world that gives one answer.
func connect(t testing.TB, answer transporttest.Answer, settings ...string) (*Provider, *transporttest.World) {
	w := &transporttest.World{Env: map[string]string{keyVariable: testKey}, Answers: []transporttest.Answer{answer}}
	p, problems := New(transporttest.Block("iswc", append([]string{"environment=uat", "agency=BMI"}, settings...)...), w.Host())
	require.Empty(t, problems)
	return p.(*Provider), w
}

// sent asserts that exactly one request was made, and what it was.
func sent(t *testing.T, w *transporttest.World, method, target, body string) {
	t.Helper()
	require.Len(t, w.Requests, 1)
	request := w.Requests[0]
	assert.Equal(t, method+" "+uat+target, request.Line())
	assert.Equal(t, testKey, request.Header.Get("Ocp-Apim-Subscription-Key"))
	if body == "" {
		assert.Empty(t, request.Body+request.Header.Get("Content-Type"))
		return
	}
	assert.Equal(t, "application/json", request.Header.Get("Content-Type"))
	assert.JSONEq(t, body, request.Body)
}

func plainWork(code string) *schema.Work {
	return &schema.Work{Code: code, Title: "Thaw", Category: "DOM", Writers: []schema.Writer{{Party: ada, Role: "CA"}}}
}

// fullWork has everything that the service takes, and much that it does not.
func fullWork() *schema.Work {
	return &schema.Work{
		Code: "W1", Title: "Große Débâcle", ISWC: first, Category: "INT", BVLTR: "Theme", SOCANTitle: "DEBACLE", Duration: 200,
		ISRCs: []string{"CAAAA3000001", "CAAAA3000002", "CAAAA3000001"}, Instrumentation: []string{"PNO", "VLN"},
		AlternateTitles: []schema.AlternateTitle{{Title: "Ice Out", Type: "TT"}, {Title: "Coda", Type: "PT"}, {Title: "Melt", Type: "AT"}},
		Performers:      []schema.Name{{Last: "The Lanterns"}, {First: "Ida", Last: "Voss"}},
		Writers:         []schema.Writer{{Party: ada, Role: "CA", Share: 25 * schema.Percent}, {Party: ben, Role: "AR", Share: 25 * schema.Percent}},
		Publishers: []schema.Publisher{
			{Party: north, Share: 50 * schema.Percent, SubPublishers: []schema.SubPublisher{{Party: south, Role: "AM"}, {Party: east, Role: "SE"}}},
			{Party: &schema.Party{Unknown: true}}, {Party: &schema.Party{Name: "No Number"}},
		},
		Origin:         &schema.Origin{Purpose: "FIL"},
		DerivedFrom:    &schema.Derivation{Type: "Composite", Sources: []schema.Ref{{Code: "W2", ISWC: second}}, Titles: []string{"Old Air"}},
		Disambiguation: &schema.Disambiguation{Reason: "DIT", From: []schema.Ref{{Code: "W3", ISWC: third}}},
	}
}

// held returns a work as a reply has it, with more members that replace its own.
func held(agency, code string, more ...string) string {
	quoted, _ := json.Marshal(code)
	return `{` + strings.Join(append([]string{
		`"id": 7, "agency": "` + agency + `", "sourcedb": 21, "workcode": ` + string(quoted) + `, "category": "DOM", "originalTitle": "THAW", "deleted": false`,
		`"interestedParties": [{"nameNumber": 199, "role": "C", "name": "ROY ADA", "lastName": "ROY", "affiliation": "SOCAN", "baseNumber": "I-000000001-0"}]`,
	}, more...), ", ") + `}`
}

func TestSettings(t *testing.T) {
	for setting, want := range map[string]string{
		"environment=prod":      "environment: Unknown environment",
		"agency=NOBODY":         "agency: Unknown agency",
		"agency=NS":             "agency: Unknown agency",
		"agency=":               ": Missing required argument",
		"source_db=1000":        "source_db: Invalid value for source_db",
		"local_iswcs=T9, 910":   "local_iswcs: Invalid value for local_iswcs",
		"batch_size=0":          "batch_size: Invalid value for batch_size",
		"requests_per_minute=x": "requests_per_minute: Invalid value for requests_per_minute",
		"endpoint=elsewhere":    "endpoint: Unsupported argument",
	} {
		p, problems := New(transporttest.Block("iswc", "environment=uat", "agency=21", setting), new(transporttest.World).Host())
		assert.Equal(t, []string{want}, transporttest.Findings(problems))
		assert.NotNil(t, p)
	}
}

func TestEnvironments(t *testing.T) {
	for environment, want := range map[string]struct {
		host  string
		realm planner.Realm
		rate  int
	}{
		"simulator":  {"simulator.invalid", planner.Simulated, 0},
		"UAT":        {"cisaciswcuat.azure-api.net", planner.Test, 10},
		"production": {"cisaciswcprod.azure-api.net", planner.Production, 10},
	} {
		p, w := connect(t, reply(207, "[]"), "environment="+environment)
		require.NoError(t, p.Probe(t.Context()))
		assert.Equal(t, want.host, w.Requests[0].URL.Host)
		assert.Equal(t, want.realm, p.Registry().Realm)
		assert.Equal(t, want.rate, p.Registry().RequestsPerMinute)
		assert.Equal(t, want.realm != planner.Simulated, w.Requests[0].Header.Get("Ocp-Apim-Subscription-Key") == testKey)
	}
}

func TestReadyNeedsTheKey(t *testing.T) {
	p, w := connect(t, nil)
	require.NoError(t, p.Ready())
	clear(w.Env)
	require.ErrorContains(t, p.Ready(), "set CANTUS_ISWC_KEY")
}
