package socan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

const (
	maxCodeLength = 14
	maxCutLength  = 4
	// maxPublisherShare is the most that publishers hold, or collect in a territory.
	maxPublisherShare = 50 * schema.Percent
)

// writerRoles are those of annex A, and A, which the field's description has.
var writerRoles = []string{"CA", "C", "A", "AR", "AD"}

// checker collects what SOCAN would refuse in one work.
type checker struct {
	work     *schema.Work
	problems []schema.Problem
}

func (p *provider) Check(w *schema.Work) []schema.Problem {
	c := checker{work: w}
	c.identity()
	c.origin()
	c.writers()
	c.publishers()
	return c.problems
}

// step is a path within a work, formatted only if there is a problem there.
type step struct {
	layout string
	i, j   int
}

func (c *checker) at(s step) schema.Place {
	indexes := []any{s.i, s.j}[:strings.Count(s.layout, "%d")]
	return c.work.At(fmt.Sprintf(s.layout, indexes...))
}

func (c *checker) errorf(s step, summary, format string, args ...any) {
	c.problems = append(c.problems, c.at(s).Errorf(summary, format, args...))
}

// most reports a list that the workbook has too few columns for.
func (c *checker) most(s step, what string, n, limit int) {
	if n > limit {
		c.errorf(s, "Too many "+what+" for SOCAN", "There are %d, and SOCAN's workbook has room for %d. Nothing is left out in silence: drop some, or leave \"socan\" out of register_with.", n, limit)
	}
}

// text reports text that has no form in upper-case ASCII. Assumed: that rule
// for the API's fields covers the workbook too.
func (c *checker) text(s step, texts ...string) {
	for _, text := range texts {
		if !hasASCIIForm(text) {
			c.problems = append(c.problems, notASCII(c.at(s), text, "Write it without that."))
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

func (c *checker) identity() {
	w := c.work
	if len(w.Code) > maxCodeLength || strings.ContainsFunc(w.Code, func(r rune) bool { return r > '~' }) {
		c.errorf(step{layout: "code"}, "Work code that SOCAN cannot take", "SOCAN takes at most %d ASCII characters, and this has %d.", maxCodeLength, len([]rune(w.Code)))
	}
	if w.SOCANTitle != "" {
		c.text(step{layout: "socan_title"}, w.SOCANTitle)
	} else if !hasASCIIForm(w.Title) {
		c.problems = append(c.problems, notASCII(w.At("title"), w.Title, "Add socan_title, with the title in plain letters."))
	}
	for i, title := range w.AlternateTitles {
		c.text(step{"alternate_title[%d].title", i, 0}, title.Title)
	}
	if len(w.AlternateTitles) > ebr.MaxAlternateTitles {
		c.most(step{"alternate_title[%d]", ebr.MaxAlternateTitles, 0}, "alternate titles", len(ebr.View(w).AlternateTitles), ebr.MaxAlternateTitles)
	}
	for i, name := range w.Performers {
		c.text(step{"performer[%d]", i, 0}, name.First, name.Last)
	}
	c.most(step{"performer[%d]", ebr.MaxPerformers, 0}, "performers", len(w.Performers), ebr.MaxPerformers)
	if original := w.PublicDomain; original != nil {
		c.text(step{layout: "public_domain.original_title"}, original.OriginalTitle)
		for i, name := range original.Writers {
			c.text(step{"public_domain.writer[%d]", i, 0}, name.First, name.Last)
		}
		c.most(step{"public_domain.writer[%d]", ebr.MaxPublicDomainWriters, 0}, "public-domain writers", len(original.Writers), ebr.MaxPublicDomainWriters)
	}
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

func (c *checker) origin() {
	o := c.work.Origin
	if o == nil {
		return
	}
	c.text(step{layout: "origin"}, o.ProductionTitle, o.Library, o.CDIdentifier, o.Cut)
	for _, rule := range originRules {
		if rule.broken(o) {
			c.errorf(step{layout: "origin"}, "Incomplete origin for SOCAN", "%s", rule.detail)
		}
	}
	if cut, _ := ebr.ASCII(o.Cut); len(cut) > maxCutLength {
		c.errorf(step{layout: "origin.cut"}, "Cut too long for SOCAN", "It has %d characters, and the limit is %d.", len(cut), maxCutLength)
	}
}

// party checks a party's own text, and that a controlled one is identified.
func (c *checker) party(s step, p *schema.Party, controlled bool) {
	for _, field := range [...]struct{ name, text string }{{"name", p.Name}, {"first_name", p.FirstName}, {"last_name", p.LastName}, {"code", p.Code}} {
		if !hasASCIIForm(field.text) {
			c.problems = append(c.problems, notASCII(p.Place.At(field.name), field.text, "Write it without that."))
		}
	}
	if controlled && p.IPI == "" && p.Code == "" {
		c.errorf(s, "Controlled party without an identifier", "SOCAN needs an ipi or a code for each controlled party and each sub-publisher, and %s has neither.", p.Address())
	}
}

func (c *checker) writers() {
	c.most(step{"writer[%d]", ebr.MaxWriters, 0}, "writers", len(c.work.Writers), ebr.MaxWriters)
	for i, writer := range c.work.Writers {
		c.party(step{"writer[%d].party", i, 0}, writer.Party, len(writer.Publishers) > 0)
		c.most(step{"writer[%d].publishers", i, 0}, "publishers of one writer", len(writer.Publishers), ebr.MaxWriterPublishers)
		if !slices.Contains(writerRoles, writer.Role) {
			c.errorf(step{"writer[%d].role", i, 0}, "Role that SOCAN does not take", "SOCAN takes %s, and not %s.", strings.Join(writerRoles, ", "), writer.Role)
		}
	}
}

func (c *checker) publishers() {
	w := c.work
	shares := w.SharesPlace()
	if len(w.Publishers) == 0 {
		c.problems = append(c.problems, shares.Warnf("No publisher for SOCAN", "SOCAN's workbook is for publishers, and it may refuse a work that has none."))
	}
	c.most(step{"publisher[%d]", ebr.MaxPublishers, 0}, "publishers", len(w.Publishers), ebr.MaxPublishers)
	var held schema.Share
	var collected map[string]schema.Share
	for i, publisher := range w.Publishers {
		held += publisher.Share
		c.party(step{"publisher[%d].party", i, 0}, publisher.Party, publisher.Controlled)
		if len(publisher.SubPublishers) > 0 {
			collected = c.subPublishers(i, publisher, collected)
		}
	}
	if held > maxPublisherShare {
		c.problems = append(c.problems, shares.Errorf("Publishers hold too much for SOCAN", "They hold %s together, and SOCAN allows %s.", held, maxPublisherShare))
	}
	if collected == nil {
		return
	}
	for _, territory := range slices.Sorted(maps.Keys(collected)) {
		if collected[territory] > maxPublisherShare {
			c.problems = append(c.problems, shares.Errorf("Sub-publishers collect too much for SOCAN",
				"They collect %s together in territory %s, and SOCAN allows %s.", collected[territory], territory, maxPublisherShare))
		}
	}
}

// subPublishers checks those of the ith publisher, and adds what they collect.
func (c *checker) subPublishers(i int, publisher schema.Publisher, collected map[string]schema.Share) map[string]schema.Share {
	if !publisher.Controlled {
		c.errorf(step{"publisher[%d].sub_publisher[%d]", i, 0}, "Sub-publisher of a publisher that is not controlled",
			"SOCAN takes sub-publishers and administrators only for a publisher with controlled = true.")
	}
	c.most(step{"publisher[%d].sub_publisher[%d]", i, ebr.MaxSubPublishers}, "sub-publishers of one publisher", len(publisher.SubPublishers), ebr.MaxSubPublishers)
	if collected == nil {
		collected = map[string]schema.Share{}
	}
	for j, sub := range publisher.SubPublishers {
		collected[sub.Territory] += sub.Share
		c.party(step{"publisher[%d].sub_publisher[%d].party", i, j}, sub.Party, true)
		if !slices.Contains([]string{schema.World, schema.US, schema.Canada}, sub.Territory) {
			c.problems = append(c.problems, c.at(step{"publisher[%d].sub_publisher[%d].territory", i, j}).Warnf("Territory that SOCAN may refuse",
				"SOCAN lists code %s among its territories, but describes this column as taking World, US or Canada only. The code is sent.", sub.Territory))
		}
	}
	return collected
}
