package socan

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
)

func TestSignIn(t *testing.T) {
	for _, grant := range []transporttest.Answer{
		granted, reply(200, `{"access_token": "5ecre7-token"}`, "Content-Type", "text/plain"), reply(200, "\ufeff"+`{"access_token": "5ecre7-token", "expires_in": "60"}`),
	} {
		w := newWorld(grant, noFiles)
		p := connect(t, w)
		require.NoError(t, errors.Join(p.Probe(t.Context()), p.Probe(t.Context())))
		require.Equal(t, "token getStatus getStatus", calls(w))
		assert.Equal(t, "POST https://api.socan.ca/auth/oauth/v2/token", w.Requests[0].Line())
		assert.Equal(t, "application/x-www-form-urlencoded", w.Requests[0].Header.Get("Content-Type"))
		assert.Equal(t, "client_id=5ecre7%2Bkey&client_secret=5ecre7-secret&grant_type=password&password=5ecre7+pass%26word&username=5ecre7-user", w.Requests[0].Body)
		assert.Equal(t, "Bearer 5ecre7-token", w.Requests[2].Header.Get("Authorization"))
	}
}

func TestWithoutATokenNothingIsUploaded(t *testing.T) {
	const refusal = `{"error": "invalid_client", "error_description": "Not you"}`
	for _, c := range []struct {
		answer transporttest.Answer
		want   string
	}{
		{reply(401, refusal), "invalid_client, Not you; check the four"},
		{reply(200, refusal), "invalid_client, Not you; check the four"},
		{reply(200, `{}`), "no token was given"},
		{reply(200, `<html>Welcome</html>`), "no token was given"},
		{reply(307, ``, "Location", "/elsewhere"), "redirects are not followed"},
		{transporttest.Fail(io.EOF), "EOF"},
	} {
		w := newWorld(c.answer)
		_, err := connect(t, w).Upload(t.Context(), file)
		require.ErrorContains(t, err, c.want)
		assert.Equal(t, planner.Refused, transporttest.Fault(t, err))
		assert.Empty(t, strings.TrimSpace(strings.ReplaceAll(calls(w), "token", "")))
	}
}

func TestATokenIsRenewedBeforeItExpires(t *testing.T) {
	w := newWorld(granted, noFiles, noFiles, granted, noFiles)
	p := connect(t, w)
	for _, idle := range []time.Duration{0, 50 * time.Minute, 9 * time.Minute} {
		w.Advance(idle)
		require.NoError(t, p.Probe(t.Context()))
	}
	assert.Equal(t, "token getStatus getStatus token getStatus", calls(w))
}

func TestATokenThatExpiresMidRunIsRenewedOnce(t *testing.T) {
	for _, expired := range []transporttest.Answer{reply(401, ""), reply(200, "ERREUR : : 9900002"), reply(403, `{"Error": "9920000"}`)} {
		w := newWorld(granted, expired, reply(200, `{"access_token": "renewed"}`), reply(200, acceptance))
		_, err := connect(t, w).Upload(t.Context(), file)
		require.NoError(t, err)
		require.Equal(t, "token SubmitWork token SubmitWork", calls(w))
		assert.Equal(t, "Bearer renewed", w.Requests[3].Header.Get("Authorization"))
		assert.Equal(t, w.Requests[1].Body, w.Requests[3].Body)

		w = newWorld(granted, expired, granted, expired)
		_, err = connect(t, w).Upload(t.Context(), file)
		require.ErrorContains(t, err, "check the four CANTUS_SOCAN_ credentials")
		assert.Equal(t, planner.Refused, transporttest.Fault(t, err))
		assert.Len(t, w.Requests, 4)
	}
}

func TestEchoedSecretsAreNeverShown(t *testing.T) {
	const all = "5ecre7+key 5ecre7%2Bkey 5ecre7-secret 5ecre7-user 5ecre7 pass&word 5ecre7+pass%26word"
	echoes := func(text string) (answers []transporttest.Answer) {
		for _, form := range []string{`%s`, `{"error": "invalid_client", "error_description": "%s"}`, `{"fileListResponse": [{"Code": "%s", "Status": 1}]}`} {
			for _, status := range []int{200, 401, 500} {
				answers = append(answers, reply(status, fmt.Sprintf(form, text), "X-Echo", text))
			}
		}
		return append(answers, transporttest.Fail(errors.New(text)), reply(302, "", "Location", "http://[?apiKey=5ecre7%2Bkey"))
	}
	var worlds []*transporttest.World
	for i, echo := range echoes(all) {
		worlds = append(worlds, newWorld(echo), newWorld(granted, echoes(all + " 5ecre7-token")[i]))
	}
	for _, w := range worlds {
		p := connect(t, w)
		receipts, listErr := p.Receipts(t.Context())
		_, uploadErr := p.Upload(t.Context(), file)
		require.Error(t, uploadErr)
		assert.NotContains(t, fmt.Sprint(receipts, listErr, uploadErr, &w.Debug), "5ecre7")
	}
}
