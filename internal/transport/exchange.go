package transport

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"cantus/internal/allowance"
	"cantus/planner"
)

const (
	// Timeout is the longest that one attempt may take.
	Timeout = 2 * time.Minute
	// MaxReplySize is the largest reply that is read.
	MaxReplySize = 64 << 20
)

var errReplyTooLarge = fmt.Errorf("the reply is larger than %d MiB", MaxReplySize>>20)

// exchange is one request with its retries. It sits below the retrying, so
// that every attempt is paced and counted.
type exchange struct {
	*Client
	ctx     context.Context
	request Request

	// pause is what to wait before the next attempt, and why.
	pause  time.Duration
	reason string
	// The last attempt was held back, or failed with err, or had a reply.
	held  bool
	err   error
	reply *Reply
}

// RoundTrip makes one attempt.
func (x *exchange) RoundTrip(request *http.Request) (*http.Response, error) {
	x.reply, x.err = nil, x.admit()
	if x.held = x.err != nil; x.held {
		return nil, x.err
	}
	x.logRequest(request, x.request)
	x.reply, x.err = x.send(request)
	x.logReply(x.reply, x.err, x.request)
	if x.err != nil {
		return nil, x.err
	}
	return x.reply.Response(), nil
}

// admit waits until an attempt may be made.
func (x *exchange) admit() error {
	if err := errors.Join(x.ctx.Err(), allowance.Spend(x.ctx)); err != nil {
		return err
	}
	if err := x.wait(x.ctx, x.pause, x.reason); err != nil {
		return err
	}
	if err := x.pace(x.ctx); err != nil {
		return err
	}
	// The window may be behind a lock, and the context may have ended there.
	return x.ctx.Err()
}

func (x *exchange) send(request *http.Request) (*Reply, error) {
	ctx := x.ctx
	if !x.request.Safe {
		ctx = context.WithoutCancel(ctx)
	}
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	carrier := x.host.Network
	if x.registry.Realm == planner.Simulated {
		carrier = x.host.Simulator(x.registry)
	}
	response, err := carrier.RoundTrip(request.WithContext(ctx))
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if err := x.noteSimulator(response.Header); err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, MaxReplySize+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("the reply was cut short: %w", err)
	case len(body) > MaxReplySize:
		return nil, errReplyTooLarge
	}
	return &Reply{Status: response.StatusCode, Header: response.Header, Body: body}, nil
}

func (x *exchange) shouldRetry(context.Context, *http.Response, error) (bool, error) {
	return !x.held && x.ctx.Err() == nil && x.repeatable(), nil
}

// repeatable reports whether another attempt is both safe and worth making.
func (x *exchange) repeatable() bool {
	if x.err != nil {
		return x.request.Safe && x.fault() != planner.TimedOut && !untrusted(x.err) && !errors.Is(x.err, planner.ErrSimulator)
	}
	if wait, _ := x.retryAfter(x.reply.Header); wait > maxRetryAfter {
		return false
	}
	if x.request.Safe && x.request.Busy != nil && x.request.Busy(x.reply) {
		return true
	}
	status := x.reply.Status
	return status == http.StatusTooManyRequests || x.request.Safe && status >= 500 && status != http.StatusGatewayTimeout
}

// backOff sets the pause for admit to take, on the host's clock, and leaves
// the library none.
func (x *exchange) backOff(_, _ time.Duration, attempt int, _ *http.Response) time.Duration {
	x.pause, x.reason = time.Second<<attempt, "the last attempt failed"
	if x.reply == nil {
		return 0
	}
	if x.reply.Status == http.StatusTooManyRequests {
		x.pause, x.reason = window, "the registry asked for a pause"
	}
	if wait, ok := x.retryAfter(x.reply.Header); ok {
		x.pause = wait
	}
	return 0
}

// fault is what became of the last attempt, which had no reply. The earlier
// attempts of a write were all refused, or there would have been no more.
func (x *exchange) fault() planner.Fault {
	if x.held || unconnected(x.err) || untrusted(x.err) || errors.Is(x.err, planner.ErrSimulator) {
		return planner.Refused
	}
	if timeout, ok := errors.AsType[net.Error](x.err); ok && timeout.Timeout() || errors.Is(x.err, errReplyTooLarge) {
		return planner.TimedOut
	}
	return planner.Unanswered
}

func unconnected(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && (op.Op == "dial" || op.Op == "proxyconnect")
}

func untrusted(err error) bool {
	_, ok := errors.AsType[*tls.CertificateVerificationError](err)
	return ok
}

func (x *exchange) failure(err error) error {
	switch {
	case x.held || errors.Is(x.err, planner.ErrSimulator):
		return &planner.RequestError{Fault: planner.Refused, Err: x.err}
	case x.err == nil:
		return x.fail(planner.Unanswered, cmp.Or(errors.Unwrap(err), err))
	}
	return x.fail(x.fault(), fmt.Errorf("%s %s%s: %w", x.request.Method, x.base.Host, x.request.Path, x.err))
}
