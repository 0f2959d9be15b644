package simulator

import (
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const tokenLifetime = time.Hour

type token struct {
	apiKey  string
	expires time.Time
	uses    int
}

func oauthError(status int, code, description string) reply {
	return jsonReply(status, struct {
		Error       string `json:"error"`
		Description string `json:"error_description"`
	}{code, description})
}

// issueToken takes the client's credentials from the form alone, as SOCAN specifies.
func (s *Simulator) issueToken(c *call) reply {
	mediaType, _, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	form, err := url.ParseQuery(string(c.body))
	switch want := s.options.SOCAN; {
	case c.Method != http.MethodPost:
		return oauthError(http.StatusMethodNotAllowed, "invalid_request", "Only POST is allowed")
	case err != nil || mediaType != "application/x-www-form-urlencoded":
		return oauthError(http.StatusBadRequest, "invalid_request", "The body must be a form")
	case !accepts(want.APIKey, form.Get("client_id")) || !accepts(want.APISecret, form.Get("client_secret")):
		return oauthError(http.StatusUnauthorized, "invalid_client", "The API key or secret is wrong")
	case form.Get("grant_type") != "password":
		return oauthError(http.StatusBadRequest, "unsupported_grant_type", "The grant type must be password")
	case !accepts(want.Username, form.Get("username")) || !accepts(want.Password, form.Get("password")):
		return oauthError(http.StatusBadRequest, "invalid_grant", "The user name or password is wrong")
	}
	expires := s.now().Add(tokenLifetime)
	s.mu.Lock()
	defer s.mu.Unlock()
	value := fmt.Sprintf("simulated-token-%06d", len(s.tokens)+1)
	s.tokens[value] = &token{apiKey: form.Get("client_id"), expires: expires}
	return jsonReply(http.StatusOK, struct {
		Token     string `json:"access_token"`
		Type      string `json:"token_type"`
		ExpiresIn int    `json:"expires_in"`
	}{value, "Bearer", int(tokenLifetime.Seconds())})
}

// authorise spends one use of the call's token. It returns 200, 401 for a token
// that is missing or has expired, or 403 for an API key that is not the token's.
func (s *Simulator) authorise(c *call) int {
	now := s.now()
	s.mu.Lock()
	defer s.mu.Unlock()
	value, bearer := strings.CutPrefix(c.Header.Get("Authorization"), "Bearer ")
	t, limit := s.tokens[value], s.options.TokenUses
	switch {
	case !bearer || t == nil || !now.Before(t.expires) || limit > 0 && t.uses >= limit:
		return http.StatusUnauthorized
	case c.URL.Query().Get("apiKey") != t.apiKey:
		return http.StatusForbidden
	}
	t.uses++
	return http.StatusOK
}
