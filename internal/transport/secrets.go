package transport

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	redacted = "[redacted]"
	// minSecret is the shortest secret that is looked for in text. A shorter
	// one would match by chance, and so show itself by where it matched.
	minSecret     = 4
	maxLoggedBody = 64 << 10
	maxExcerpt    = 300
)

type redactor struct {
	mu    sync.Mutex
	forms []string
}

// Hide keeps a secret out of errors and the debug log, in each form in which
// a server might repeat it.
func (c *Client) Hide(secret string) {
	// A header loses the spaces around its value.
	if secret = strings.TrimSpace(secret); len(secret) < minSecret {
		return
	}
	c.secrets.mu.Lock()
	defer c.secrets.mu.Unlock()
	if slices.Contains(c.secrets.forms, secret) {
		return
	}
	for _, form := range spellings(secret) {
		if !slices.Contains(c.secrets.forms, form) {
			c.secrets.forms = append(c.secrets.forms, form)
		}
	}
	// One secret may begin with another.
	slices.SortFunc(c.secrets.forms, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
}

// spellings returns a secret as it stands in text, a URL, a page and JSON. JSON
// writers differ in what they escape, and URL writers in the case of digits.
func spellings(secret string) []string {
	marshalled, _ := json.Marshal(secret) // Any string can be marshalled.
	quoted, inQuery := string(marshalled[1:len(marshalled)-1]), url.QueryEscape(secret)
	lowerDigits := []byte(inQuery)
	for i, b := range lowerDigits {
		if b == '%' {
			copy(lowerDigits[i:], strings.ToLower(inQuery[i:i+3]))
		}
	}
	var dotNET strings.Builder
	for _, unit := range utf16.Encode([]rune(secret)) {
		switch r := rune(unit); {
		case r == '\\':
			dotNET.WriteString(`\\`)
		case r > '~' || strings.ContainsRune("\"&'+<>`", r):
			fmt.Fprintf(&dotNET, `\u%04X`, unit)
		default:
			dotNET.WriteRune(r)
		}
	}
	return []string{
		secret, inQuery, string(lowerDigits), url.PathEscape(secret), html.EscapeString(secret),
		quoted, strings.ReplaceAll(quoted, "/", `\/`), dotNET.String(), strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(secret),
	}
}

// Redact returns text without any secret.
func (c *Client) Redact(text string) string {
	c.secrets.mu.Lock()
	defer c.secrets.mu.Unlock()
	for _, form := range c.secrets.forms {
		text = strings.ReplaceAll(text, form, redacted)
	}
	return text
}

// Excerpt returns the start of what a server said, on one line and without any
// secret, for a message or for state.
func (c *Client) Excerpt(text string) string {
	return shorten(strings.Join(strings.Fields(printable(c.Redact(text))), " "), maxExcerpt)
}

// printable keeps a server from sending commands to the user's terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func shorten(text string, limit int) string {
	if len(text) > limit {
		text = text[:limit] + "…"
	}
	return strings.ToValidUTF8(text, "")
}

// publicHeaders are logged with their values, and all others without.
var publicHeaders = []string{"Accept", "Content-Length", "Content-Type", "Date", "Retry-After", "User-Agent"}

func (c *Client) logRequest(outgoing *http.Request, request Request) {
	if c.host.Debug == nil {
		return
	}
	address, query := *outgoing.URL, outgoing.URL.Query()
	for name := range query {
		if strings.Contains(strings.ToLower(name), "key") {
			query.Set(name, "redacted")
		}
	}
	address.RawQuery = query.Encode()
	c.log(">", request.Method+" "+address.String(), outgoing.Header, request.Body, request.Private)
}

func (c *Client) logReply(reply *Reply, err error, request Request) {
	switch {
	case c.host.Debug == nil:
	case err != nil:
		c.log("<", "no reply: "+err.Error(), nil, nil, false)
	default:
		c.log("<", fmt.Sprintf("%d %s", reply.Status, http.StatusText(reply.Status)), reply.Header, reply.Body, request.Private)
	}
}

func (c *Client) log(direction, first string, header http.Header, body []byte, private bool) {
	lines := []string{first}
	for _, name := range slices.Sorted(maps.Keys(header)) {
		value := redacted
		if slices.Contains(publicHeaders, name) {
			value = header.Get(name)
		}
		lines = append(lines, name+": "+value)
	}
	switch {
	case len(body) == 0:
	case private || !utf8.Valid(body):
		lines = append(lines, fmt.Sprintf("(%d bytes, not shown)", len(body)))
	default:
		lines = append(lines, shorten(c.Redact(strings.TrimSpace(string(body))), maxLoggedBody))
	}
	var out strings.Builder
	for _, line := range lines {
		fmt.Fprintf(&out, "debug: %s %s %s\n", c.registry.Scope.Provider, direction, printable(c.Redact(line)))
	}
	fmt.Fprint(c.host.Debug, out.String())
}
