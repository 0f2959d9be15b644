package socan

import (
	"slices"

	"cantus/schema"
)

// checkControl warns where the workbook would not show whom the member acts for.
// A work that asks to be held is not sent while it claims nothing, so that one
// whose publishers were imported without knowing which is ours waits for that.
func (c *checker) checkControl(mayBeHeld bool) {
	w := c.work
	claimsNothing := !slices.ContainsFunc(w.Publishers, func(publisher schema.Publisher) bool { return publisher.Controlled })
	isControlled := func(writer schema.Writer) bool { return writer.Rights.OrZero().Controlled }
	switch {
	case claimsNothing && mayBeHeld && !slices.ContainsFunc(w.Writers, isControlled):
		advice := "No publisher is marked as yours. Import the file again with --publisher for each of yours, or give yours controlled = true."
		if !slices.ContainsFunc(w.Publishers, func(publisher schema.Publisher) bool { return !publisher.Party.Unknown }) {
			advice = "The work names no publisher. Give it the one that you own or collect for, with controlled = true."
		}
		c.errorf(sharesBlock, "Nothing controlled for SOCAN", "%s", advice)
	case len(w.Publishers) == 0:
		c.warnf(sharesBlock, "No publisher for SOCAN", "SOCAN's workbook is for publishers, and it may refuse a work that has none.")
	case claimsNothing:
		c.warnf(sharesBlock, "Nothing controlled for SOCAN",
			"No publisher has controlled = true, so SOCAN is sent a work in which you claim nothing. "+
				"After a sale that is right, and is how SOCAN learns of it. Otherwise mark yours or, if SOCAN has never had the work, leave \"socan\" out of register_with.")
	}
	for i, publisher := range w.Publishers {
		isItsWriter := func(writer schema.Writer) bool { return slices.Contains(writer.Publishers, publisher.Party) }
		if publisher.Controlled && !slices.ContainsFunc(w.Writers, isItsWriter) {
			c.warnf(lazyPath{"publisher[%d].controlled", i, 0}, "Controlled publisher without a writer",
				"No writer names %s in publishers, so SOCAN is not told whose share it publishes.", publisher.Party.Address())
		}
	}
	for i, writer := range w.Writers {
		if isForeign(writer) {
			c.checkForeignWriter(i, writer)
		}
	}
}

func (c *checker) checkForeignWriter(i int, writer schema.Writer) {
	for _, publisher := range writer.Publishers {
		if masterSubPublisher(c.work, publisher) == nil {
			c.warnf(lazyPath{"writer[%d].publishers", i, 0}, "Foreign writer without a North American sub-publisher",
				"%s belongs to %s, so SOCAN asks for the sub-publisher (SE) in Canada or the US. %s has none there, and is named instead.",
				writer.Party, writer.Party.Society.Name(), publisher)
		}
	}
}
