package compare

import (
	"fmt"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// layoutLimits are the things that a layout may have no place for.
var layoutLimits = []struct {
	applies func(*source.Carries) bool
	text    string
}{
	{func(c *source.Carries) bool { return !c.Shares }, "Ownership shares: the file has none."},
	{func(c *source.Carries) bool { return c.Shares && !c.Rights }, "Ownership of mechanical and synchronisation rights: the file has only performing shares."},
	{func(c *source.Carries) bool { return !c.Publishers }, "Publishers: the file names none."},
	{
		func(c *source.Carries) bool {
			return c.Publishers && !c.Rights && c.SubPublishers == nil && c.Collection == source.Scope{}
		},
		"Sub-publishers, and who collects where: the file does not say.",
	},
	{func(c *source.Carries) bool { return c.OmitsIPIs }, "IPI numbers: the file has none, so parties are told by their names."},
	{func(c *source.Carries) bool { return !c.Roles }, "Writers' roles: the file has none."},
	{func(c *source.Carries) bool { return c.OmitsAdministrators }, "Whether administrators are missing: the file need not list them."},
	{func(c *source.Carries) bool { return c.OmitsParties }, "Whether other parties are missing: the file need not list everybody."},
}

// The things that may be left out of one work's comparison.
const (
	omitPlaceholders  = "Shares, where the catalogue has only placeholders for them."
	omitNoShares      = "Shares, where the file leaves them out."
	omitBlank         = "A party's share, where the file leaves it blank."
	omitCollectedHere = "What a party of ours collects of the %s right, where the catalogue does not say."
	omitManuscript    = "Shares, where the work has publishers that the file has no columns for."
	omitNoWriters     = "Parties and shares, where the file names no writer."
	omitNoControl     = "What a difference costs us, where the catalogue marks no party as controlled."
	omitAssumed       = "Who collects where, where the file gives no territories."
	omitRightHere     = "Shares of the %s right, where the catalogue states none."
	omitRightThere    = "Shares of the %s right, where the file states none."
	omitRoles         = "Writers' roles, where the file leaves one out."
	omitWarned        = "What could be read only in part, of which `cantus import --dry-run` would warn."
	omitISWCs         = "ISWCs: the file has none."
)

// learnLayout notes what a layout cannot say, the first time that it is met.
func (c *comparison) learnLayout(carries *source.Carries) {
	if _, known := c.collectionAreas[carries]; known {
		return
	}
	for _, limit := range layoutLimits {
		if limit.applies(carries) {
			c.omit(limit.text)
		}
	}
	area := collectionArea(carries)
	c.collectionAreas[carries] = area
	collectors := "sub-publishers, administrators and our own parties"
	if !carries.Shares {
		collectors = "publishers"
	}
	if !area.IsEmpty() && !carries.Rights {
		c.omit(fmt.Sprintf("Collection, except what %s collect of the %s right in %s.", collectors, collectedRight(carries), area))
	}
}

// collectionArea returns the countries of which a layout says who collects.
func collectionArea(carries *source.Carries) (area schema.Countries) {
	world := schema.CountriesOf(schema.World)
	switch {
	case carries.Rights:
		return world
	case carries.Collection.Territory != "":
		return schema.CountriesOf(carries.Collection.Territory)
	case carries.SubPublishers == nil:
		return area
	case carries.SOCANTitle:
		// SOCAN's workbook is told of a deal only what holds in these two.
		return schema.CountriesOf("CA", "US")
	}
	for _, country := range world.List() {
		if carries.SubPublishers(country) {
			area = area.Union(schema.CountriesOf(country))
		}
	}
	return area
}

// collectedRight is the one right whose collection a layout without Rights gives.
func collectedRight(carries *source.Carries) schema.Right {
	if carries.Collection.Right != "" {
		return carries.Collection.Right
	}
	return schema.Performing
}
