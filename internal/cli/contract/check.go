package contract

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"cantus/internal/suggest"
)

// Report is what [Check] found.
type Report struct {
	// Operations are those that Cantus uses, as "METHOD /path".
	Operations []string
	Mismatches []Mismatch
	// BasePath is what the definition's server puts before paths that Cantus
	// calls from the root of the host. It is empty if there is no such thing.
	BasePath string
}

// Mismatch is one way in which requests depart from the definition.
type Mismatch struct {
	// Subject is what is at fault, such as "Submission.workcode", and Problem
	// is the rest of a sentence about it.
	Subject, Problem string
	// Operations are all those that have the mismatch.
	Operations []string
}

func (m Mismatch) String() string { return m.Subject + " " + m.Problem }

// Check holds every request that Cantus can send to the ISWC Database against
// an API definition. It makes no request, and reads nothing else.
func Check(definition io.Reader) (*Report, error) {
	api, err := readDefinition(definition)
	if err != nil {
		return nil, err
	}
	requests, err := everyRequest()
	if err != nil {
		return nil, err
	}
	c := checker{api: api}
	for _, sent := range requests {
		c.operation = sent.method + " " + sent.path
		if !slices.Contains(c.Operations, c.operation) {
			c.Operations = append(c.Operations, c.operation)
		}
		if err := c.request(sent); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(c.Mismatches, func(a, b Mismatch) int { return cmp.Compare(a.Subject, b.Subject) })
	return &c.Report, nil
}

type checker struct {
	Report
	api *openapi3.T
	// operation is that of the request in hand.
	operation string
}

func (c *checker) mismatch(subject, format string, args ...any) {
	problem := fmt.Sprintf(format, args...)
	at := slices.IndexFunc(c.Mismatches, func(m Mismatch) bool { return m.Subject == subject && m.Problem == problem })
	if at < 0 {
		at = len(c.Mismatches)
		c.Mismatches = append(c.Mismatches, Mismatch{Subject: subject, Problem: problem})
	}
	if m := &c.Mismatches[at]; !slices.Contains(m.Operations, c.operation) {
		m.Operations = append(m.Operations, c.operation)
	}
}

func (c *checker) request(sent request) error {
	item := c.path(sent.path)
	if item == nil || item.GetOperation(sent.method) == nil {
		hint := ""
		if item == nil {
			hint = suggest.Clause(sent.path, slices.Sorted(maps.Keys(c.api.Paths.Map())))
		}
		c.mismatch("operation "+c.operation, "is not in the definition%s", hint)
		return nil
	}
	operation := item.GetOperation(sent.method)
	c.parameters(sent, slices.Concat(item.Parameters, operation.Parameters))
	c.key(sent)
	return c.body(sent, operation.RequestBody)
}

// path finds a path, whether or not it includes the server's base path.
func (c *checker) path(sent string) *openapi3.PathItem {
	base, _ := c.api.Servers.BasePath() // A server that cannot be read has none.
	base = strings.TrimSuffix(base, "/")
	for _, prefix := range []string{base, ""} {
		items := map[string]*openapi3.PathItem{}
		for path, item := range c.api.Paths.Map() {
			items[prefix+strings.TrimSuffix(path, "/")] = item
		}
		if path, ok := spelt(c, "path "+sent, sent, items); ok {
			if prefix != base {
				c.BasePath = base
			}
			return items[path]
		}
	}
	return nil
}

// spelt returns a name as the definition has it, and reports one that is there
// only in another letter case.
func spelt[T any](c *checker, subject, name string, defined map[string]T) (string, bool) {
	if _, ok := defined[name]; ok {
		return name, true
	}
	for _, other := range slices.Sorted(maps.Keys(defined)) {
		if strings.EqualFold(other, name) {
			c.mismatch(subject, "differs in letter case from the definition's %q", other)
			return other, true
		}
	}
	return "", false
}

func (c *checker) parameters(sent request, defined openapi3.Parameters) {
	// An operation's parameter replaces its path's.
	query := map[string]*openapi3.Parameter{}
	for _, ref := range defined {
		switch p := ref.Value; {
		case p.In == openapi3.ParameterInQuery:
			query[p.Name] = p
		case p.Required && (p.In != openapi3.ParameterInHeader || sent.header.Get(p.Name) == ""):
			c.mismatch(p.In+" parameter "+p.Name, "is required, and is not sent")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sent.query)) {
		subject := "query parameter " + name
		if known, ok := spelt(c, subject, name, query); ok {
			c.parameter(subject, sent.query[name], query[known])
			delete(query, known)
		} else {
			c.mismatch(subject, "is not in the definition")
		}
	}
	for name, p := range query {
		if p.Required {
			c.mismatch("query parameter "+name, "is required, and is not sent")
		}
	}
}

func (c *checker) parameter(subject string, texts []string, p *openapi3.Parameter) {
	defined := shapeOf(nil, p.Schema)
	list := defined.is(openapi3.TypeArray)
	if list {
		defined = shapeOf(nil, defined.items()...)
	}
	if len(texts) > 1 && (!list || p.Explode != nil && !*p.Explode) {
		c.mismatch(subject, "is repeated, and the definition takes it once")
	}
	for _, text := range texts {
		if _, err := strconv.ParseUint(text, 10, 64); err == nil && (defined.is(openapi3.TypeInteger) || defined.is(openapi3.TypeNumber)) {
			c.value(subject, json.Number(text), defined)
		} else {
			c.value(subject, text, defined)
		}
	}
}

// key reports a definition that takes keys, but none where Cantus puts its own.
func (c *checker) key(sent request) {
	if c.api.Components == nil {
		return
	}
	var places []string
	for _, ref := range c.api.Components.SecuritySchemes {
		if scheme := ref.Value; scheme.Type == "apiKey" {
			if scheme.In == openapi3.ParameterInHeader && sent.header.Get(scheme.Name) != "" {
				return
			}
			places = append(places, scheme.In+" "+scheme.Name)
		}
	}
	slices.Sort(places)
	if places != nil {
		c.mismatch("the subscription key", "is not sent where the definition takes it: %s", strings.Join(places, ", or "))
	}
}

func (c *checker) body(sent request, defined *openapi3.RequestBodyRef) error {
	mediaType := sent.header.Get("Content-Type")
	switch {
	case len(sent.body) == 0:
		if defined != nil && defined.Value.Required {
			c.mismatch("body", "is required, and is not sent")
		}
	case defined == nil:
		c.mismatch("body", "is not in the definition")
	case defined.Value.Content.Get(mediaType) == nil:
		c.mismatch("body", "is sent as %s, which the definition does not take", mediaType)
	default:
		var body any
		decoder := json.NewDecoder(bytes.NewReader(sent.body))
		decoder.UseNumber()
		if err := decoder.Decode(&body); err != nil {
			return err
		}
		c.value("body", body, shapeOf(body, defined.Value.Content.Get(mediaType).Schema))
	}
	return nil
}
