package socan

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/schema"
)

var (
	reply = transporttest.Reply

	granted = reply(200, `{"access_token": "5ecre7-token", "token_type": "Bearer", "expires_in": 3600}`, "Content-Type", "application/json")
	noFiles = reply(200, `{"fileListResponse": [], "Error": ""}`)
)

// newWorld gives the answers in turn. Every credential holds "5ecre7".
func newWorld(answers ...transporttest.Answer) *transporttest.World {
	return &transporttest.World{Answers: answers, Env: map[string]string{
		keyVariable: "5ecre7+key", secretVariable: "5ecre7-secret", userVariable: "5ecre7-user", passwordVariable: "5ecre7 pass&word",
	}}
}

func configure(w *transporttest.World, settings ...string) (planner.Provider, []schema.Problem) {
	usual := []string{"environment=sandbox", "member_no=0012345", "contact_name=Zoé Lalonde", "contact_email=rights@example.com"}
	return New(transporttest.Block("socan", append(usual, settings...)...), w.Host())
}

func connect(t testing.TB, w *transporttest.World, settings ...string) planner.Inbox {
	p, problems := configure(w, settings...)
	require.Empty(t, problems)
	return p.(planner.Inbox)
}

// calls returns the last part of each request's path.
func calls(w *transporttest.World) string {
	var names []string
	for _, request := range w.Requests {
		names = append(names, request.URL.Path[strings.LastIndex(request.URL.Path, "/")+1:])
	}
	return strings.Join(names, " ")
}

func work() *schema.Work {
	north := &schema.Party{Label: "north", Name: "North Star", IPI: "00000000395", Society: "101"}
	return &schema.Work{
		Code: "0017", Title: "Cœur d’hiver", ISWC: "T9000000011", ISRCs: []string{"CAAAA3000001", "CAAAA3000002"},
		Writers: []schema.Writer{{
			Party: &schema.Party{Label: "ada", FirstName: "Ada", LastName: "Roy", IPI: "00000000199", Society: "101"},
			Role:  "CA", Share: 50 * schema.Percent, Publishers: []*schema.Party{north},
		}},
		Publishers: []schema.Publisher{{Party: north, Share: 50 * schema.Percent, Controlled: true}},
	}
}

func sub(code, role, territory string, percent schema.Share) schema.SubPublisher {
	return schema.SubPublisher{Party: &schema.Party{Name: "Star " + code, Code: code}, Role: role, Territory: territory, Share: percent * schema.Percent}
}

func TestSettings(t *testing.T) {
	for setting, want := range map[string]string{
		"environment=uat":                         "simulator, sandbox or production",
		"member_no=12345":                         "7 digits",
		"member_no=00000000000":                   "7 digits",
		"member_no=00000000198":                   "not the check digits",
		"contact_name=Зоя":                        "Latin alphabet",
		"contact_name=" + strings.Repeat("Œ", 38): "at most 75",
		"contact_email=rights@example":            "an address like",
		"contact_email=":                          `needs "contact_email"`,
		"language=DE":                             "E for English",
		"rows_per_file=20001":                     "from 1 to 20000",
		"template=../socan.xlsx":                  "inside the catalogue's folder",
		"template=missing.xlsx":                   "inside the catalogue's folder",
		"password=x":                              "environment variables only",
	} {
		_, problems := configure(newWorld(), setting)
		require.Len(t, problems, 1, setting)
		assert.Contains(t, problems[0].Detail, want)
	}
	assert.Equal(t, "00000000199", connect(t, newWorld(), "member_no=00000000199").Registry().Scope.Account)
}

func TestEnvironments(t *testing.T) {
	for environment, want := range map[string]string{
		"simulator":  "POST http://simulator.invalid/sandbox/getStatus?apiKey=simulated",
		"sandbox":    "POST https://api.socan.ca/sandbox/getStatus?apiKey=5ecre7%2Bkey",
		"Production": "POST https://api.socan.ca/api/getStatus?apiKey=5ecre7%2Bkey",
	} {
		w := newWorld(granted, noFiles)
		require.NoError(t, connect(t, w, "environment="+environment).Probe(t.Context()))
		assert.Equal(t, want, w.Requests[1].Line())
		assert.Equal(t, w.Requests[1].URL.Host, w.Requests[0].URL.Host, "the token comes from the same host")
	}
}

func TestReadyNamesEachMissingCredential(t *testing.T) {
	w := newWorld()
	p := connect(t, w)
	require.NoError(t, p.Ready())
	delete(w.Env, secretVariable)
	delete(w.Env, passwordVariable)
	require.ErrorContains(t, p.Ready(), "set CANTUS_SOCAN_API_SECRET, CANTUS_SOCAN_PASSWORD")
}
