package socan

import (
	"cmp"
	"slices"

	"cantus/schema"
)

var (
	// homeSocieties are ASCAP, BMI, SOCAN and no society. A writer of any other is foreign.
	homeSocieties = []schema.Society{"010", "021", "101", ""}
	// homeTerritories are those of a North American sub-publisher, nearest first.
	homeTerritories = []string{schema.Canada, schema.World, schema.US}
)

func isForeign(writer schema.Writer) bool {
	return !slices.Contains(homeSocieties, writer.Party.Society)
}

// relinked returns a view in which each controlled foreign writer is linked to
// the publisher's North American sub-publisher, as SOCAN asks. Plans compare
// the links as they are declared, so this is done only on the way to the file.
func relinked(view *schema.Work) *schema.Work {
	w := *view
	w.Writers = slices.Clone(view.Writers)
	for i, writer := range w.Writers {
		if !isForeign(writer) {
			continue
		}
		var links []*schema.Party
		for _, publisher := range writer.Publishers {
			link := cmp.Or(masterSubPublisher(view, publisher), publisher)
			if !slices.ContainsFunc(links, func(other *schema.Party) bool { return identifier(other) == identifier(link) }) {
				links = append(links, link)
			}
		}
		w.Writers[i].Publishers = links
	}
	return &w
}

// masterSubPublisher returns nil for a publisher that has none. The master is
// assumed to be the one in the nearest territory, and of those the one that
// collects most.
func masterSubPublisher(w *schema.Work, publisher *schema.Party) *schema.Party {
	at := slices.IndexFunc(w.Publishers, func(p schema.Publisher) bool { return identifier(p.Party) == identifier(publisher) })
	if at < 0 {
		return nil
	}
	distance := func(sub schema.SubPublisher) int { return slices.Index(homeTerritories, sub.Territory) }
	subs := slices.DeleteFunc(slices.Clone(w.Publishers[at].SubPublishers), func(sub schema.SubPublisher) bool {
		return sub.Role != "SE" || distance(sub) < 0
	})
	if len(subs) == 0 {
		return nil
	}
	return slices.MinFunc(subs, func(a, b schema.SubPublisher) int {
		return cmp.Or(distance(a)-distance(b), cmp.Compare(b.Share, a.Share), cmp.Compare(identifier(a.Party), identifier(b.Party)))
	}).Party
}

// identifier is what a writer's column calls a party.
func identifier(p *schema.Party) string { return cmp.Or(string(p.IPI), p.Code) }
