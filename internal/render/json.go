package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode/utf16"
	"unicode/utf8"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// formatVersion changes only when a key is taken away or changes its meaning.
const formatVersion = 1

type jsonChange struct {
	Provider string           `json:"provider"`
	Address  string           `json:"address"`
	Code     string           `json:"code"`
	Title    string           `json:"title"`
	Action   planner.Action   `json:"action"`
	Diff     []JSONDifference `json:"diff"`
	Sends    bool             `json:"sends"`
	Wave     int              `json:"wave"`
	Note     string           `json:"note"`
	Drift    *jsonFinding     `json:"drift"`
}

// JSONDifference is a difference as programs get it. A side that is absent is null.
type JSONDifference struct {
	Path   string  `json:"path"`
	Before *string `json:"before"`
	After  *string `json:"after"`
}

type jsonFinding struct {
	Provider string           `json:"provider"`
	Address  string           `json:"address"`
	Code     string           `json:"code"`
	Kind     state.DriftKind  `json:"kind"`
	Diff     []JSONDifference `json:"diff"`
	Note     string           `json:"note"`
}

type jsonProvider struct {
	Environment string `json:"environment"`
	Account     string `json:"account"`
	Simulated   bool   `json:"simulated"`
	Read        int    `json:"read"`
	Unread      int    `json:"unread"`
	Seconds     int    `json:"seconds"`
	// These are absent where there is nothing to say.
	Endpoint       string   `json:"endpoint,omitempty"`
	UnknownFiles   []string `json:"unknown_files,omitempty"`
	Unconfirmed    []string `json:"unconfirmed,omitempty"`
	Waiting        []string `json:"waiting,omitempty"`
	FilesUnchecked string   `json:"files_unchecked,omitempty"`
}

// PlanJSON writes a plan for a program. A summary has no "changes" at all, so that
// it cannot be taken for a plan that has none.
func PlanJSON(w io.Writer, plan *planner.Plan, detail Detail) error {
	o := newObject(w)
	o.plan(plan, detail)
	return o.close()
}

// DiffJSON writes a comparison with the keys of a plan, and its revisions.
func DiffJSON(w io.Writer, c *Comparison, detail Detail) error {
	o := newObject(w)
	o.field("base", c.Base)
	o.field("head", c.Head)
	o.plan(&planner.Plan{Changes: c.Changes, Warnings: c.Warnings}, detail)
	return o.close()
}

// DriftJSON writes a drift check for a program.
func DriftJSON(w io.Writer, report *planner.DriftReport) error {
	o := newObject(w)
	o.drift(report.Findings)
	o.field("read", report.Read)
	o.field("unread", report.Unread)
	o.field("complete", report.Complete)
	if len(report.Unconfirmed) > 0 {
		o.field("unconfirmed", report.Unconfirmed)
	}
	if report.Selection != nil {
		o.field("notifications", report.Selection)
	}
	o.field("simulated", report.Registry.IsSimulated())
	o.field("warnings", []string{})
	return o.close()
}

func (o *object) changes(changes []*planner.Change) {
	o.array("changes", len(changes), func(i int) any {
		c := changes[i]
		return jsonChange{c.Provider, c.Address, c.Code, c.Title, c.Action, JSONDiff(c.Diff()), c.Sends, c.Wave, c.Note, jsonDrift(c.Drift)}
	})
}

func (o *object) plan(plan *planner.Plan, detail Detail) {
	if detail == Summary {
		o.field("summary", newJSONSummary(plan.Changes))
	} else {
		o.changes(plan.Changes)
	}
	o.dangers(plan)
	o.drift(plan.Findings)
	requests, providers := map[string]int{}, map[string]jsonProvider{}
	for _, p := range plan.Providers {
		r := p.Registry
		requests[r.Scope.Provider] = p.Requests
		providers[r.Scope.Provider] = jsonProvider{
			Environment: r.Scope.Environment, Account: r.Scope.Account, Simulated: r.IsSimulated(),
			Read: p.Read, Unread: p.Unread, Unconfirmed: plan.Unconfirmed[r.Scope.Provider], Seconds: int(math.Ceil(p.Duration.Seconds())),
			Endpoint: r.EndpointURL(), UnknownFiles: plan.UnknownFiles[r.Scope.Provider], FilesUnchecked: p.FilesUnchecked,
			Waiting: plan.Waiting[r.Scope.Provider],
		}
	}
	o.field("requests", requests)
	o.field("providers", providers)
	if plan.Standing != nil {
		o.field("standing", JSONStandings(plan.Standing))
	}
	o.field("warnings", warningTexts(plan.Warnings))
}

func (o *object) drift(findings []planner.Finding) {
	o.array("drift", len(findings), func(i int) any { return jsonDrift(&findings[i]) })
}

func jsonDrift(f *planner.Finding) *jsonFinding {
	if f == nil {
		return nil
	}
	return &jsonFinding{f.Provider, f.Address, f.Code, f.Kind, JSONDiff(f.Differences), f.Note}
}

// JSONDiff converts differences, and never returns nil.
func JSONDiff(differences []schema.Difference) []JSONDifference {
	diff := make([]JSONDifference, len(differences))
	for i := range differences {
		d := &differences[i]
		diff[i].Path = d.Path
		if d.Before != "" {
			diff[i].Before = &d.Before
		}
		if d.After != "" {
			diff[i].After = &d.After
		}
	}
	return diff
}

// object streams a JSON object, holding one element of an array at a time.
type object struct {
	out     printer
	encoded bytes.Buffer
	encoder *json.Encoder
	err     error
}

func newObject(w io.Writer) *object {
	o := &object{out: newPrinter(w, Style{})}
	o.encoder = json.NewEncoder(&o.encoded)
	o.encoder.SetEscapeHTML(false)
	fmt.Fprintf(o.out, "{\n  \"format_version\": %d", formatVersion)
	return o
}

func (o *object) field(key string, value any) {
	o.value(fmt.Sprintf(",\n  %q: ", key), "  ", value)
}

func (o *object) array(key string, n int, element func(i int) any) {
	if n == 0 {
		o.field(key, []string{})
		return
	}
	before := fmt.Sprintf(",\n  %q: [\n    ", key)
	for i := range n {
		o.value(before, "    ", element(i))
		before = ",\n    "
	}
	fmt.Fprint(o.out, "\n  ]")
}

func (o *object) value(before, indent string, value any) {
	o.encoded.Reset()
	o.encoder.SetIndent(indent, "  ")
	if err := o.encoder.Encode(value); err != nil {
		o.err = err
	}
	_, _ = o.out.WriteString(before)
	o.writeEscaped(bytes.TrimSpace(o.encoded.Bytes()))
}

// writeEscaped also escapes what JSON allows in a string but a terminal or a
// CI runner would act on. A decoder reads the same text.
func (o *object) writeEscaped(encoded []byte) {
	start := 0
	for i := 0; i < len(encoded); i++ {
		if b := encoded[i]; b < 0x7f && b != '#' {
			continue
		}
		r, size := utf8.DecodeRune(encoded[i:])
		if hidden(r) || bytes.HasPrefix(encoded[i:], []byte("##")) {
			_, _ = o.out.Write(encoded[start:i])
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(o.out, `\u%04x`, unit)
			}
			start = i + size
		}
		i += size - 1
	}
	_, _ = o.out.Write(encoded[start:])
}

func (o *object) close() error {
	if o.err != nil {
		return o.err
	}
	o.out.line("\n}")
	return o.out.Flush()
}
