package transport

import (
	"crypto/tls"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
)

func TestEndpointsThatAreUsed(t *testing.T) {
	for value, want := range map[string]string{
		"":                           "https://registry.invalid",
		"https://gateway.invalid/\n": "https://gateway.invalid",
		"http://127.0.0.1:8080":      "http://127.0.0.1:8080",
		"http://[::1]:8080":          "http://[::1]:8080",
		"http://localhost:8080":      "http://localhost:8080",
	} {
		w := &world{Env: map[string]string{"ENDPOINT": value}, Answers: []answer{reply(200, "")}}
		require.NoError(t, outcome(t.Context(), connect(w.Host(), 0), read))
		assert.Equal(t, "GET "+want+"/works", w.Requests[0].Line())
	}
}

func TestEndpointsThatAreRefused(t *testing.T) {
	for value, want := range map[string]string{
		"http://gateway.invalid":               "must use https",
		"http://127.0.0.1.invalid":             "must use https",
		"http://localhost.invalid":             "must use https",
		"ftp://gateway.invalid":                "must be a URL",
		"gateway.invalid":                      "must be a URL",
		"https://ada:hunter2@gateway.invalid":  "no user, path or query",
		"https://gateway.invalid/hunter2":      "no user, path or query",
		"https://gateway.invalid/?key=hunter2": "no user, path or query",
	} {
		w := &world{Env: map[string]string{"ENDPOINT": value}}
		c := connect(w.Host(), 0)
		require.ErrorContains(t, c.Ready(), want, value)
		err := outcome(t.Context(), c, read)
		assert.Equal(t, planner.Refused, transporttest.Fault(t, err))
		assert.NotContains(t, err.Error(), "hunter2")
		assert.Empty(t, w.Requests)
	}
}

func TestReadyNamesWhatIsWrongWithCredentials(t *testing.T) {
	c := connect((&world{Env: map[string]string{"KEY": "from-a-file\r\n", "BROKEN": "two\nlines"}}).Host(), 0)
	require.NoError(t, c.Ready("KEY"))
	assert.Equal(t, "from-a-file", c.Credential("KEY"))
	require.EqualError(t, c.Ready("USER", "KEY", "PASSWORD"), "the test environment needs credentials: set USER, PASSWORD")
	require.EqualError(t, c.Ready("BROKEN"), "BROKEN holds a control character; set it again")
}

func TestTheSimulatorGetsNoCredentialAndNoNetwork(t *testing.T) {
	w := &world{Answers: []answer{reply(200, "")}}
	host := w.Host()
	host.Getenv, host.Network = nil, nil
	c := New(host, planner.Registry{Realm: planner.Simulated}, "https://registry.invalid", "ENDPOINT")
	require.NoError(t, c.Ready("KEY"))
	require.NoError(t, outcome(t.Context(), c, read))
	assert.Equal(t, "simulator.invalid", w.Requests[0].URL.Host)
}

func TestTheNetworkInsistsOnTLS12(t *testing.T) {
	assert.EqualValues(t, tls.VersionTLS12, Network().(*http.Transport).TLSClientConfig.MinVersion)
}
