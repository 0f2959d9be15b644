package transport

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// window is the registry's sliding minute, and a second more: it counts a
// request when that arrives, and we when it leaves.
const window = time.Minute + time.Second

// pace waits for a place in the rate window, and takes it. The window is kept
// by the host, so that runs which follow or overlap each other share it.
func (c *Client) pace(ctx context.Context) error {
	limit := c.registry.RequestsPerMinute
	for limit > 0 {
		var wait time.Duration
		err := c.host.Window(ctx, c.registry.Scope, func(times []time.Time) []time.Time {
			now := c.host.Clock.Now()
			for i, t := range times {
				if t.After(now) { // Another machine's clock is ahead of ours.
					times[i] = now
				}
			}
			times = slices.DeleteFunc(times, func(t time.Time) bool { return now.Sub(t) >= window })
			slices.SortFunc(times, time.Time.Compare)
			if len(times) < limit {
				wait = 0
				return append(times, now)
			}
			wait = window - now.Sub(times[len(times)-limit])
			return times
		})
		if err != nil {
			return fmt.Errorf("cannot keep count of recent requests: %w", err)
		}
		if wait == 0 {
			break
		}
		if err := c.wait(ctx, wait, fmt.Sprintf("the limit is %d requests a minute", limit)); err != nil {
			return err
		}
	}
	return nil
}

func (c *Client) wait(ctx context.Context, d time.Duration, reason string) error {
	if d == 0 {
		return nil
	}
	if c.host.Waiting != nil {
		c.host.Waiting(c.registry, d, reason)
	}
	return c.host.Clock.Sleep(ctx, d)
}
