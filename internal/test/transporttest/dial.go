package transporttest

import (
	"context"
	"errors"
	"net"
	"net/netip"
)

// DialLoopback is a planner.Host's Dial that can reach no other machine.
func DialLoopback(ctx context.Context, network, address string) (net.Conn, error) {
	if parsed, err := netip.ParseAddrPort(address); err != nil || !parsed.Addr().IsLoopback() {
		return nil, errors.New("tests may call loopback only")
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}
