// Package allowance caps the requests made on behalf of a context, retries
// included, however deep in a provider they are made.
package allowance

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrSpent means that a request was not made, because no more are allowed.
var ErrSpent = errors.New("no more requests are allowed in this run")

type key struct{}

// With returns a context that allows n requests.
func With(ctx context.Context, n int) context.Context {
	left := new(atomic.Int64)
	left.Store(int64(n))
	return context.WithValue(ctx, key{}, left)
}

// Spend takes one request from the context's allowance, if it has one.
func Spend(ctx context.Context) error {
	if left, ok := ctx.Value(key{}).(*atomic.Int64); ok && left.Add(-1) < 0 {
		return ErrSpent
	}
	return nil
}
