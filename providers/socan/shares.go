package socan

import (
	"slices"

	"cantus/schema"
)

// maxPublisherShare is the most that publishers hold, or collect in a territory.
const maxPublisherShare = 50 * schema.Percent

func (c *checker) checkOwnership() {
	var owned schema.Share
	for _, publisher := range c.work.Publishers {
		owned += publisher.Share
	}
	if owned > maxPublisherShare {
		c.errorf(sharesBlock, "Publishers hold too much for SOCAN", "They hold %s together, and SOCAN allows %s.", owned, maxPublisherShare)
	}
}

// checkCollection checks each territory that a sub-publisher names.
func (c *checker) checkCollection() {
	var territories []string
	for _, publisher := range c.work.Publishers {
		for _, sub := range publisher.SubPublishers {
			if !slices.Contains(territories, sub.Territory) {
				territories = append(territories, sub.Territory)
			}
		}
	}
	for _, territory := range territories {
		c.checkTerritory(territory)
	}
}

// checkTerritory reports only the gravest fault, because each implies the next.
func (c *checker) checkTerritory(territory string) {
	var total collection
	for _, publisher := range c.work.Publishers {
		collected := collectedIn(territory, publisher)
		total.named += collected.named
		total.overlapping += collected.overlapping
	}
	switch {
	case total.named > maxPublisherShare:
		c.errorf(sharesBlock, "Sub-publishers collect too much for SOCAN",
			"They collect %s together in territory %s, and SOCAN allows %s.", total.named, territory, maxPublisherShare)
	case total.sum() > maxPublisherShare:
		c.warnf(sharesBlock, "Territories overlap above SOCAN's limit",
			"Sub-publishers collect %s in territory %s, and %s more for the world. That makes %s, and SOCAN allows %s.",
			total.named, territory, total.overlapping, total.sum(), maxPublisherShare)
	default:
		for i, publisher := range c.work.Publishers {
			// A publisher that does not name this territory is checked in those that it does.
			if collected := collectedIn(territory, publisher); collected.named > 0 && collected.sum() > publisher.Share {
				c.warnf(lazyPath{"publisher[%d].share", i, 0}, "Sub-publishers collect more than is owned",
					"%s owns %s, and its sub-publishers collect %s in territory %s.", publisher.Party, publisher.Share, collected.sum(), territory)
			}
		}
	}
}

// collection is what sub-publishers collect in one territory.
type collection struct {
	// named is from those that name the territory, and overlapping from those
	// that name the world. SOCAN's column takes no other group of countries.
	named, overlapping schema.Share
}

func (c collection) sum() schema.Share { return c.named + c.overlapping }

func collectedIn(territory string, publisher schema.Publisher) (collected collection) {
	for _, sub := range publisher.SubPublishers {
		switch sub.Territory {
		case territory:
			collected.named += sub.Share
		case schema.World:
			collected.overlapping += sub.Share
		}
	}
	return collected
}
