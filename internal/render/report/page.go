package report

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"net/url"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/internal/generic/lists"
	"cantus/internal/render"
	"cantus/schema"
)

// assets are read only when a page is written, so other commands pay nothing for them.
//
//go:embed assets
var assets embed.FS

// The page has one style sheet and one script, which are these files in this order.
var (
	styles  = []string{"theme.css", "layout.css", "marks.css", "overview.css", "tables.css", "work.css", "print.css"}
	scripts = []string{"dom.js", "catalogue.js", "marks.js", "filters.js", "listing.js", "works.js", "shares.js", "work.js", "parties.js", "router.js"}
)

// maxPlainWorks is the most works in the list that is shown where scripts do not run.
const maxPlainWorks = 2_000

// page is what the templates are given.
type page struct {
	*Report
	Data     *data
	Heading  string
	Totals   totals
	Charts   []chart
	Concerns []concern
	Steps    []looseStep
	// Simulated and OnTest name the registries that are not the real ones.
	Simulated, OnTest string
	// MadeUpISWC is how the simulator's ISWCs begin, if a work has one.
	MadeUpISWC string
	PlainWorks []work

	Policy string
	Style  template.CSS
	Script template.JS
	JSON   template.JS
}

// Write writes the page.
func (r *Report) Write(to io.Writer) error {
	d := newData(r)
	p := &page{
		Report: r, Data: d, Heading: r.heading(), Totals: d.totals(), Charts: d.charts(r), Concerns: d.concerns(),
		Steps: looseSteps(r.Standings), Simulated: d.registriesThatAre(simulated), OnTest: d.registriesThatAre(testSystem),
		PlainWorks: d.Works[:min(len(d.Works), maxPlainWorks)],
	}
	if p.Simulated != "" && slices.ContainsFunc(d.Works, func(w work) bool { return strings.HasPrefix(w.ISWC, codes.SimulatedISWC) }) {
		p.MadeUpISWC = codes.SimulatedISWC
	}
	if err := p.embed(); err != nil {
		return err
	}
	templates, err := template.New("page.html").Funcs(template.FuncMap{
		"count": render.Count, "number": number, "moment": moment, "workLink": workLink, "percent": percent, "kindOf": kindOf,
	}).ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	return templates.Execute(to, p)
}

func (r *Report) heading() string {
	if r.Recipient != nil {
		return cmp.Or(r.Title, "Works of "+newParty(r.Recipient).Name)
	}
	return cmp.Or(r.Title, "Catalogue of works")
}

func (d *data) registriesThatAre(rehearsal string) string {
	var names []string
	for _, r := range d.Registries {
		if r.Rehearsal == rehearsal {
			names = append(names, r.Name)
		}
	}
	return lists.InWords(names)
}

// embed gives the page its style, script and data, and a policy that allows nothing else.
func (p *page) embed() error {
	style, styleErr := concatenate("assets/css/", styles)
	script, scriptErr := concatenate("assets/js/", scripts)
	// Marshal escapes <, > and &, so no text of the user's can end the element.
	encoded, dataErr := json.Marshal(p.Data)
	if err := errors.Join(styleErr, scriptErr, dataErr); err != nil {
		return err
	}
	style += segmentSizes(p.Charts)
	p.Style = template.CSS(style)
	p.Script = template.JS(script)
	p.JSON = template.JS(encoded)
	p.Policy = fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'; "+
		"require-trusted-types-for 'script'; trusted-types 'none'", digest(style), digest(script))
	return nil
}

func concatenate(folder string, names []string) (string, error) {
	var text strings.Builder
	for _, name := range names {
		content, err := assets.ReadFile(folder + name)
		if err != nil {
			return "", err
		}
		text.WriteString("\n")
		text.Write(content)
	}
	// A checkout on Windows may have changed the line endings. A browser changes
	// them back before it compares the text with its digest.
	return strings.ReplaceAll(text.String(), "\r\n", "\n"), nil
}

// segmentSizes has a rule for each size, because the policy forbids style attributes.
func segmentSizes(charts []chart) string {
	var rules []string
	for _, c := range charts {
		for _, s := range c.Segments {
			rules = lists.AppendNew(rules, fmt.Sprintf(".size-%d { flex-grow: %[1]d; }\n", s.Count))
		}
	}
	return strings.Join(rules, "")
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func number(n int) string {
	digits, _, _ := strings.Cut(render.Count(n, "work"), " ")
	return digits
}

func percent(figure int64) string { return schema.Share(figure).String() + "%" }

func workLink(code string) string { return "#/work/" + url.PathEscape(code) }

func kindOf(s standing) kind {
	for _, k := range kinds {
		if k.ID == s.Kind {
			return k
		}
	}
	return kind{ID: s.Kind, Label: s.Kind}
}
