package socan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

const (
	maxCodeLength = 14
	maxCutLength  = 4
)

// writerRoles are those of annex A, and A, which the field's description has.
var writerRoles = []string{"CA", "C", "A", "AR", "AD"}

// publicDomainRoles are the arranger and the adapter.
var publicDomainRoles = []string{"AR", "AD"}

// checker collects what SOCAN would refuse in one work, and what it may.
type checker struct {
	work     *schema.Work
	errors   []schema.Problem
	warnings []schema.Problem
}

func (p *provider) Check(w *schema.Work) []schema.Problem {
	c := checker{work: asSent(w), errors: w.CheckSharesAreReal()}
	c.checkCodeAndTitles()
	c.checkPerformers()
	c.checkPublicDomain()
	c.checkOrigin()
	c.checkWriters()
	c.checkPublishers()
	c.checkOwnership()
	c.checkCollection()
	c.checkOwnCollection(w)
	c.checkControl(w.MayBeHeldFrom(p.registry.Scope.Provider))
	if !p.layout.IsComplete() {
		c.errors = append(c.errors, p.missingColumns(w)...)
	}
	// Only a work's first problems are shown, and a warning must not hide an error.
	return append(c.errors, c.warnings...)
}

// lazyPath is a path within a work. It is formatted only if there is a problem
// there, so that checking a sound work allocates nothing.
type lazyPath struct {
	format string
	i, j   int
}

// sharesBlock stands for the work or the split that declares the shares.
var sharesBlock = lazyPath{}

func (p lazyPath) String() string {
	indexes := []any{p.i, p.j}[:strings.Count(p.format, "%d")]
	return fmt.Sprintf(p.format, indexes...)
}

func (c *checker) at(path lazyPath) schema.Place {
	if path == sharesBlock {
		return c.work.SharesPlace()
	}
	return c.work.At(path.String())
}

func (c *checker) errorf(path lazyPath, summary, format string, args ...any) {
	c.errors = append(c.errors, c.at(path).Errorf(summary, format, args...))
}

func (c *checker) warnf(path lazyPath, summary, format string, args ...any) {
	c.warnings = append(c.warnings, c.at(path).Warnf(summary, format, args...))
}

// checkLength reports a list that the workbook has too few columns for.
func (c *checker) checkLength(path lazyPath, what string, n, limit int) {
	if n > limit {
		c.errorf(path, "Too many "+what+" for SOCAN", "There are %d, and SOCAN's workbook has room for %d. Nothing is left out in silence, so drop some.", n, limit)
	}
}

// checkText reports text that has no form in upper-case ASCII. It is assumed
// that this rule for the API's fields covers the workbook too.
func (c *checker) checkText(path lazyPath, texts ...string) {
	for _, text := range texts {
		if !hasASCIIForm(text) {
			c.errors = append(c.errors, notASCII(c.at(path), text, "Write it without that."))
		}
	}
}

func hasASCIIForm(text string) bool {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		return true
	}
	ascii, ok := ebr.ASCII(text)
	return ok && ascii != ""
}

func notASCII(place schema.Place, text, advice string) schema.Problem {
	foreign := strings.Map(func(r rune) rune {
		if _, ok := ebr.ASCII(string(r)); ok {
			return -1
		}
		return r
	}, text)
	return place.Errorf("Text that SOCAN cannot take", "SOCAN takes ASCII only, and %q has no such form for %q. %s", text, cmp.Or(foreign, text), advice)
}

func (c *checker) checkCodeAndTitles() {
	w := c.work
	if len(w.Code) > maxCodeLength || strings.ContainsFunc(w.Code, func(r rune) bool { return r > '~' }) {
		c.errorf(lazyPath{format: "code"}, "Work code that SOCAN cannot take", "SOCAN takes at most %d ASCII characters, and this has %d.", maxCodeLength, len([]rune(w.Code)))
	}
	if w.SOCANTitle != "" {
		c.checkText(lazyPath{format: "socan_title"}, w.SOCANTitle)
	} else if !hasASCIIForm(w.Title) {
		c.errors = append(c.errors, notASCII(w.At("title"), w.Title, "Add socan_title, with the title in plain letters."))
	}
	for i, title := range w.AlternateTitles {
		c.checkText(lazyPath{"alternate_title[%d].title", i, 0}, title.Title)
	}
	if len(w.AlternateTitles) > ebr.MaxAlternateTitles {
		c.checkLength(lazyPath{"alternate_title[%d]", ebr.MaxAlternateTitles, 0}, "alternate titles", len(ebr.View(w).AlternateTitles), ebr.MaxAlternateTitles)
	}
}

func (c *checker) checkPerformers() {
	w := c.work
	for i, name := range w.Performers {
		c.checkText(lazyPath{"performer[%d]", i, 0}, name.First, name.Last)
	}
	c.checkLength(lazyPath{"performer[%d]", ebr.MaxPerformers, 0}, "performers", len(w.Performers), ebr.MaxPerformers)
}

func (c *checker) checkPublicDomain() {
	original := c.work.PublicDomain
	if original == nil {
		return
	}
	c.checkText(lazyPath{format: "public_domain.original_title"}, original.OriginalTitle)
	for i, name := range original.Writers {
		c.checkText(lazyPath{"public_domain.writer[%d]", i, 0}, name.First, name.Last)
	}
	c.checkLength(lazyPath{"public_domain.writer[%d]", ebr.MaxPublicDomainWriters, 0}, "public-domain writers", len(original.Writers), ebr.MaxPublicDomainWriters)
}

// originRules are the workbook's conditional fields.
var originRules = []struct {
	broken func(*schema.Origin) bool
	detail string
}{
	{func(o *schema.Origin) bool {
		return (o.Purpose == "FIL" || o.Purpose == "TEL") && o.ProductionTitle == ""
	},
		"A work for film or television needs a production_title."},
	{func(o *schema.Origin) bool {
		return (o.Purpose == "LIB" || o.Purpose == "THR") && o.ProductionTitle == "" && o.Library == ""
	}, "A work with a purpose needs a production_title or a library."},
	{func(o *schema.Origin) bool { return o.Purpose == "LIB" && o.CDIdentifier == "" },
		"A library work needs a cd_identifier, which is \"INTERNET\" if it is on no CD."},
	{func(o *schema.Origin) bool {
		return o.Purpose == "LIB" && o.CDIdentifier != "" && !strings.EqualFold(o.CDIdentifier, "INTERNET") && o.Cut == ""
	}, "A library work that is on a CD needs its cut."},
}

func (c *checker) checkOrigin() {
	o := c.work.Origin
	if o == nil {
		return
	}
	c.checkText(lazyPath{format: "origin"}, o.ProductionTitle, o.Library, o.CDIdentifier, o.Cut)
	for _, rule := range originRules {
		if rule.broken(o) {
			c.errorf(lazyPath{format: "origin"}, "Incomplete origin for SOCAN", "%s", rule.detail)
		}
	}
	if cut, _ := ebr.ASCII(o.Cut); len(cut) > maxCutLength {
		c.errorf(lazyPath{format: "origin.cut"}, "Cut too long for SOCAN", "It has %d characters, and the limit is %d.", len(cut), maxCutLength)
	}
}

// checkParty checks a party's own text, and that a controlled one is identified.
func (c *checker) checkParty(path lazyPath, p *schema.Party, controlled bool) {
	for _, field := range [...]struct{ name, text string }{{"name", p.Name}, {"first_name", p.FirstName}, {"last_name", p.LastName}, {"code", p.Code}} {
		if !hasASCIIForm(field.text) {
			c.errors = append(c.errors, notASCII(p.Place.At(field.name), field.text, "Write it without that."))
		}
	}
	c.checkSociety(p)
	if controlled && p.IPI == "" && p.Code == "" {
		c.errorf(path, "Controlled party without an identifier", "SOCAN needs an ipi or a code for each controlled party and each sub-publisher, and %s has neither.", p.Address())
	}
}

func (c *checker) checkWriters() {
	c.checkLength(lazyPath{"writer[%d]", ebr.MaxWriters, 0}, "writers", len(c.work.Writers), ebr.MaxWriters)
	for i, writer := range c.work.Writers {
		c.checkParty(lazyPath{"writer[%d].party", i, 0}, writer.Party, len(writer.Publishers) > 0)
		c.checkLength(lazyPath{"writer[%d].publishers", i, 0}, "publishers of one writer", len(writer.Publishers), ebr.MaxWriterPublishers)
		if !slices.Contains(writerRoles, writer.Role) {
			c.errorf(lazyPath{"writer[%d].role", i, 0}, "Role that SOCAN does not take", "SOCAN takes %s, and not %s.", strings.Join(writerRoles, ", "), writer.Role)
		}
		if slices.Contains(publicDomainRoles, writer.Role) && c.work.PublicDomain == nil {
			c.warnf(lazyPath{"writer[%d].role", i, 0}, "Arranger outside the public domain",
				"SOCAN defines role %s for a work in the public domain. Add a public_domain block if the original is one, or ask SOCAN how to credit %s.", writer.Role, writer.Party)
		}
	}
}

func (c *checker) checkPublishers() {
	c.checkLength(lazyPath{"publisher[%d]", ebr.MaxPublishers, 0}, "publishers", len(c.work.Publishers), ebr.MaxPublishers)
	for i, publisher := range c.work.Publishers {
		c.checkParty(lazyPath{"publisher[%d].party", i, 0}, publisher.Party, publisher.Controlled)
		c.checkSubPublishers(i, publisher)
	}
}

// checkSubPublishers checks those of the ith publisher.
func (c *checker) checkSubPublishers(i int, publisher schema.Publisher) {
	if len(publisher.SubPublishers) > 0 && !publisher.Controlled {
		c.errorf(lazyPath{"publisher[%d].sub_publisher[%d]", i, 0}, "Sub-publisher of a publisher that is not controlled",
			"SOCAN takes sub-publishers and administrators only for a publisher with controlled = true.")
	}
	c.checkLength(lazyPath{"publisher[%d].sub_publisher[%d]", i, ebr.MaxSubPublishers}, "sub-publishers of one publisher", len(publisher.SubPublishers), ebr.MaxSubPublishers)
	for j, sub := range publisher.SubPublishers {
		c.checkParty(lazyPath{"publisher[%d].sub_publisher[%d].party", i, j}, sub.Party, true)
		switch at := (lazyPath{"publisher[%d].sub_publisher[%d].territory", i, j}); {
		case slices.Contains(unlistedTerritories, sub.Territory):
			c.errorf(at, "Territory that SOCAN does not list",
				"SOCAN's specification has no code for %s. Give this collection in a collects block, which SOCAN is not sent.", schema.TerritoryName(sub.Territory))
		case !slices.Contains(homeTerritories, sub.Territory):
			c.warnf(at, "Territory that SOCAN may refuse",
				"SOCAN lists code %s among its territories, but describes this column as taking World, US or Canada only. The code is sent.", sub.Territory)
		}
	}
}
