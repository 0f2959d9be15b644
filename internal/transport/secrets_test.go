package transport

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestASecretIsHiddenHoweverItIsEchoed(t *testing.T) {
	const secret = `zebra+/ "é&=`
	for _, echo := range []string{
		secret, `zebra%2B%2F+%22%C3%A9%26%3D`, `zebra%2b%2f+%22%c3%a9%26%3d`, `zebra+%2F%20%22%C3%A9&=`, `zebra+/ &#34;é&amp;=`,
		`zebra+/ \"é&=`, `zebra+/ \"é\u0026=`, `zebra+\/ \"é\u0026=`, `zebra\u002B/ \u0022\u00E9\u0026=`,
	} {
		for _, a := range []answer{
			reply(400, "bad key "+echo, "X-Echo", echo, "Content-Type", echo), fail(errors.New("proxy says " + echo)),
			reply(400, strings.Repeat(".", maxExcerpt-6)+echo), reply(400, strings.Repeat(".", maxLoggedBody-6)+echo),
		} {
			w := &world{Env: map[string]string{"KEY": secret + " "}, Answers: []answer{a}}
			c := connect(w.Host(), 0)
			key := c.Credential("KEY")
			err := outcome(t.Context(), c, Request{Method: http.MethodPost, Path: "/", Query: url.Values{"apiKey": {key}}, Header: http.Header{"Key": {key}}})
			require.Error(t, err)
			for ; err != nil; err = errors.Unwrap(err) {
				assert.NotContains(t, err.Error(), "zebra", echo)
			}
			assert.NotContains(t, w.Debug.String(), "zebra", echo)
		}
	}
}

func TestOneSecretMayBeginWithAnother(t *testing.T) {
	c := connect((&world{}).Host(), 0)
	c.Hide("lantern")
	c.Hide("lantern-keeper")
	assert.Equal(t, "[redacted] and [redacted]", c.Redact("lantern-keeper and lantern"))
}

func TestTheDebugLog(t *testing.T) {
	w := &world{Answers: []answer{reply(200, "one\n::two\x1b[2J", "Set-Cookie", "session"), reply(200, "a token")}}
	c := connect(w.Host(), 0)
	request := Request{Method: http.MethodPost, Path: "/works", Query: url.Values{"apiKey": {"k"}, "code": {"W1"}}, Body: []byte("a work")}
	require.NoError(t, outcome(t.Context(), c, request))
	request.Private, request.Query = true, nil
	require.NoError(t, outcome(t.Context(), c, request))
	assert.Equal(t, `debug: registry > POST https://registry.invalid/works?apiKey=redacted&code=W1
debug: registry > User-Agent: cantus
debug: registry > a work
debug: registry < 200 OK
debug: registry < Set-Cookie: [redacted]
debug: registry < one ::two [2J
debug: registry > POST https://registry.invalid/works
debug: registry > User-Agent: cantus
debug: registry > (6 bytes, not shown)
debug: registry < 200 OK
debug: registry < (7 bytes, not shown)
`, w.Debug.String())
}

func TestAnExcerptIsOneShortPrintableLine(t *testing.T) {
	c := connect((&world{}).Host(), 0)
	assert.Equal(t, "one [0m two", c.Excerpt(" one\x1b[0m\r\n\ttwo "))
	assert.Equal(t, "a"+strings.Repeat("é", 149)+"…", c.Excerpt("a"+strings.Repeat("é", 200)))
}
