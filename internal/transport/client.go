// Package transport carries providers' HTTP requests: to the right host, within
// the rate limit, again only where that is safe, and without showing a secret.
package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"cantus/planner"
)

const (
	maxRetries = 4
	// maxRetryAfter is the longest that a server may keep a run waiting.
	maxRetryAfter = 5 * time.Minute
)

// Client makes the requests of one provider.
type Client struct {
	host     planner.Host
	registry planner.Registry
	base     *url.URL
	// unusable is why no request can be made, or nil.
	unusable error
	secrets  redactor
}

// New returns a client for a registry whose real host is origin, unless the
// environment variable named by override replaces that.
func New(host planner.Host, registry planner.Registry, origin, override string) *Client {
	c := &Client{host: host, registry: registry, base: &url.URL{Scheme: "http", Host: "simulator.invalid"}}
	if registry.Realm != planner.Simulated {
		c.base, c.unusable = endpoint(origin, override, host.Getenv(override))
		if c.unusable == nil && c.base.String() != origin {
			c.registry.Endpoint = &planner.Endpoint{Variable: override, URL: c.base.String()}
		}
	}
	return c
}

// Endpoint returns the host that is called in place of the registry's own, or nil.
// It belongs in the provider's [planner.Registry].
func (c *Client) Endpoint() *planner.Endpoint { return c.registry.Endpoint }

// Request is one call. Body is held whole, so that it can be sent again.
type Request struct {
	Method, Path string
	Query        url.Values
	Header       http.Header
	Body         []byte
	// Safe means that the request changes nothing, and so may be repeated or
	// abandoned at any point.
	Safe bool
	// Busy, if not nil, reports whether a reply asks in its body for a safe
	// request to be made again.
	Busy func(*Reply) bool
	// Private keeps both bodies out of the debug log.
	Private bool
}

// Reply is a whole reply, with any status.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
}

// Do makes a request. A safe one is retried after a server's or the network's
// failure. Any other is retried only when it has certainly had no effect, and
// once sent is seen through even if the context ends.
//
// The error is a [*planner.RequestError], and holds no secret.
func (c *Client) Do(ctx context.Context, request Request) (*Reply, error) {
	if c.unusable != nil {
		return nil, &planner.RequestError{Fault: planner.Refused, Err: c.unusable}
	}
	address := *c.base
	address.Path, address.RawQuery = request.Path, request.Query.Encode()
	// The library must not see the context end, or it would drop a reply that
	// has yet to be recorded. The exchange watches the context instead.
	outgoing, err := retryablehttp.NewRequestWithContext(context.WithoutCancel(ctx), request.Method, address.String(), nil)
	if err == nil && len(request.Body) > 0 {
		err = outgoing.SetBody(request.Body)
	}
	if err != nil {
		return nil, c.fail(planner.Refused, err)
	}
	maps.Copy(outgoing.Header, request.Header)
	outgoing.Header.Set("User-Agent", "cantus")

	x := &exchange{Client: c, ctx: ctx, request: request}
	retrier := &retryablehttp.Client{
		HTTPClient: &http.Client{
			Transport:     x,
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     maxRetries,
		CheckRetry:   x.shouldRetry,
		Backoff:      x.backOff,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}
	response, err := retrier.Do(outgoing)
	if err != nil {
		// The url.Error around the cause holds the query, which may hold a key.
		return nil, x.failure(err)
	}
	defer response.Body.Close()
	return x.reply, nil
}

// Failure returns the error for a reply that is not the one hoped for, with
// the fault that its status implies. said is what the body says, if anything.
func (c *Client) Failure(reply *Reply, said string) error {
	fault, hint := planner.Unanswered, ""
	wait, limited := c.retryAfter(reply.Header)
	switch status := reply.Status; {
	case status == http.StatusRequestTimeout || status == http.StatusGatewayTimeout:
		fault = planner.TimedOut
	case status == http.StatusRequestEntityTooLarge:
		fault = planner.TooLarge
	case status == http.StatusBadRequest || status == http.StatusUnprocessableEntity:
		fault = planner.Malformed
	case status == http.StatusForbidden && limited:
		fault, hint = planner.Refused, fmt.Sprintf("; the quota of requests is spent, and the key is not at fault: try again in %s", wait)
	case status == http.StatusTooManyRequests:
		fault, hint = planner.Refused, "; the rate limit is being exceeded, perhaps by another program with the same key"
		if limited {
			hint += fmt.Sprintf(": try again in %s", wait)
		}
	case status >= 400 && status < 500:
		fault = planner.Refused
	case status >= 300 && status < 400:
		hint = "; redirects are not followed, so that credentials go nowhere else"
	case status < 300:
		hint = "; the reply cannot be understood"
	}
	if said != "" {
		said = ": " + said
	}
	return c.fail(fault, fmt.Errorf("HTTP %d %s%s%s", reply.Status, http.StatusText(reply.Status), said, hint))
}

// Errorf returns an error with the given fault and no secret.
func (c *Client) Errorf(fault planner.Fault, format string, args ...any) error {
	return c.fail(fault, fmt.Errorf(format, args...))
}

func (c *Client) fail(fault planner.Fault, err error) error {
	if text := c.Redact(err.Error()); text != err.Error() {
		err = errors.New(text)
	}
	return &planner.RequestError{Fault: fault, Err: err}
}

// ServerTime returns the time of a reply on the server's clock. Only if the
// reply does not say is our clock taken for the server's.
func (c *Client) ServerTime(header http.Header) time.Time {
	if date, err := http.ParseTime(header.Get("Date")); err == nil {
		return date
	}
	return c.host.Clock.Now()
}

// retryAfter reads the header in either of its forms.
func (c *Client) retryAfter(header http.Header) (time.Duration, bool) {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	if at, err := http.ParseTime(value); err == nil {
		return max(0, at.Sub(c.ServerTime(header)).Round(time.Second)), true
	}
	return 0, false
}

// Response returns the reply as net/http has it.
func (r *Reply) Response() *http.Response {
	return &http.Response{
		StatusCode: r.Status, Status: http.StatusText(r.Status), Header: r.Header,
		Body: io.NopCloser(bytes.NewReader(r.Body)), ContentLength: int64(len(r.Body)),
	}
}
