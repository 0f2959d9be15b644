package transport

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"unicode"

	"cantus/planner"
)

// Network returns what carries requests to real hosts.
func Network() http.RoundTripper {
	network := http.DefaultTransport.(*http.Transport).Clone()
	network.TLSClientConfig = &tls.Config{MinVersion: tls.VersionTLS12}
	return network
}

// endpoint returns the scheme and host to call. Its errors do not repeat the
// value, which could hold a password.
func endpoint(origin, variable, value string) (*url.URL, error) {
	u, err := url.Parse(cmp.Or(strings.TrimSpace(value), origin))
	switch {
	case err != nil || u.Hostname() == "" || u.Scheme != "https" && u.Scheme != "http":
		return nil, fmt.Errorf("%s must be a URL like https://host or http://127.0.0.1:8080", variable)
	case u.User != nil || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.Fragment != "":
		return nil, fmt.Errorf("%s must hold a scheme and a host, and no user, path or query", variable)
	case u.Scheme == "http" && !IsLoopback(u.Hostname()):
		return nil, fmt.Errorf("%s must use https: credentials are sent by plain HTTP to loopback only", variable)
	}
	return &url.URL{Scheme: u.Scheme, Host: u.Host}, nil
}

// simulatorHeader is in every reply of Cantus's simulator.
const simulatorHeader = "Cantus-Simulator"

// noteSimulator labels the simulator's answers as such, whatever environment the
// catalogue names, and refuses them in production.
func (c *Client) noteSimulator(reply http.Header) error {
	endpoint := c.registry.Endpoint
	switch {
	case reply.Get(simulatorHeader) == "":
	case c.registry.Realm == planner.Production && endpoint != nil:
		return fmt.Errorf("%w. %s is set to %s: unset it, or choose another environment", planner.ErrSimulator, endpoint.Variable, endpoint.URL)
	case c.registry.Realm == planner.Production:
		return planner.ErrSimulator
	case endpoint != nil:
		endpoint.Simulator = true
	}
	return nil
}

// IsLoopback reports whether a host name or address is this machine's own.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback() || strings.EqualFold(host, "localhost")
}

// Credential returns the value of an environment variable, and keeps it out
// of all output. The simulator is never given a real one.
func (c *Client) Credential(variable string) string {
	if c.registry.Realm == planner.Simulated {
		return "simulated"
	}
	value := strings.TrimRight(c.host.Getenv(variable), "\r\n")
	c.Hide(value)
	return value
}

// Ready reports an unusable endpoint, or credentials that are not set.
func (c *Client) Ready(variables ...string) error {
	var missing []string
	for _, variable := range variables {
		switch value := c.Credential(variable); {
		case value == "":
			missing = append(missing, variable)
		case strings.ContainsFunc(value, unicode.IsControl):
			return fmt.Errorf("%s holds a control character; set it again", variable)
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the %s environment needs credentials: set %s", c.registry.Scope.Environment, strings.Join(missing, ", "))
	}
	return c.unusable
}
