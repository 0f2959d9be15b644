package socan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"cantus/internal/transport"
	"cantus/planner"
)

const tokenPath = "/auth/oauth/v2/token"

// token is an OAuth access token. Its expiry is zero if SOCAN gave none.
type token struct {
	value  string
	expiry time.Time
}

// post makes an authorised call. If the token has expired on the way, it gets
// another and calls again, which is safe even for an upload: a call that is
// refused for its token has done nothing.
func (p *provider) post(ctx context.Context, operation, contentType string, body []byte, safe bool) (*transport.Reply, error) {
	for renewed := false; ; renewed = true {
		if err := p.ensureToken(ctx); err != nil {
			return nil, err
		}
		reply, err := p.client.Do(ctx, transport.Request{
			Method: http.MethodPost, Path: p.prefix + "/" + operation, Body: body, Safe: safe,
			Query:  url.Values{"apiKey": {p.client.Credential(keyVariable)}},
			Header: http.Header{"Authorization": {"Bearer " + p.token.value}, "Content-Type": {contentType}},
		})
		if err != nil || !isUnauthorised(reply) {
			return reply, err
		}
		p.token = token{}
		if renewed {
			return reply, nil
		}
	}
}

// isUnauthorised reports whether a call was refused for its credentials. An expired
// token is assumed to give HTTP 401, or one of the errors for credentials.
func isUnauthorised(reply *transport.Reply) bool {
	code := errorIn(reply.Body)
	refused := reply.Status == http.StatusUnauthorized || code == "9900002" || code == "9920000"
	return refused && confirmationIn(reply.Body) == ""
}

// ensureToken signs in, unless the provider has a token that has not expired.
func (p *provider) ensureToken(ctx context.Context) error {
	now := p.clock.Now()
	if p.token.value != "" && (p.token.expiry.IsZero() || now.Before(p.token.expiry)) {
		return nil
	}
	config := oauth2.Config{
		ClientID: p.client.Credential(keyVariable), ClientSecret: p.client.Credential(secretVariable),
		Endpoint: oauth2.Endpoint{TokenURL: origin + tokenPath, AuthStyle: oauth2.AuthStyleInParams},
	}
	exchange := &tokenTransport{client: p.client}
	ctx = context.WithValue(ctx, oauth2.HTTPClient, &http.Client{
		Transport:     exchange,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	})
	granted, err := config.PasswordCredentialsToken(ctx, p.client.Credential(userVariable), p.client.Credential(passwordVariable))
	if err != nil {
		// Whatever became of this request, the call that needs it was not made.
		return &planner.RequestError{Fault: planner.Refused, Err: p.signInError(exchange, err)}
	}
	p.client.Hide(granted.AccessToken)
	p.token = token{value: granted.AccessToken}
	// It is assumed that expires_in is in seconds. The token is renewed a tenth early.
	if granted.ExpiresIn > 0 {
		p.token.expiry = now.Add(time.Duration(granted.ExpiresIn) * time.Second * 9 / 10)
	}
	return nil
}

// signInError explains why there is no token. The library's own error is not shown,
// because it may hold the whole reply.
func (p *provider) signInError(exchange *tokenTransport, err error) error {
	if exchange.reply == nil {
		return fmt.Errorf("cannot sign in: %w", cmp.Or(exchange.err, err))
	}
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok && refusal.ErrorCode != "" {
		reason := p.client.Excerpt(refusal.ErrorCode+", "+refusal.ErrorDescription) + checkCredentials
		return p.client.Errorf(planner.Refused, "cannot sign in: %s", reason)
	}
	return p.client.Errorf(planner.Refused, "cannot sign in: %w", p.client.Failure(exchange.reply, "no token was given"))
}

// tokenTransport sends the library's request through the provider's client, which
// chooses the host and keeps the request out of the debug log.
type tokenTransport struct {
	client *transport.Client
	reply  *transport.Reply
	err    error
}

func (c *tokenTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	defer request.Body.Close()
	form, err := io.ReadAll(request.Body)
	if err != nil {
		return nil, err
	}
	c.reply, c.err = c.client.Do(request.Context(), transport.Request{
		Method: request.Method, Path: tokenPath, Header: request.Header, Body: form, Safe: true, Private: true,
	})
	if c.err != nil {
		return nil, c.err
	}
	// The library goes by the media type, and does not expect a byte-order mark.
	if text := replyText(c.reply.Body); strings.HasPrefix(text, "{") {
		c.reply.Header = http.Header{"Content-Type": {"application/json"}}
		c.reply.Body = []byte(text)
	}
	return c.reply.Response(), nil
}
