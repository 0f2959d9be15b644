package importer

import (
	"fmt"
	"slices"
	"strings"

	"cantus/schema"
)

// resolve returns an item's work with the catalogue's parties in place of the
// file's. Where that leaves a party in a work twice, its shares are summed.
func (d *directory) resolve(it *item) *schema.Work {
	party := func(p *schema.Party, writer bool) *schema.Party {
		found := d.matches[mention{p, writer}]
		if found.collision && it.IPICell(p) != "" {
			it.fail("cell %s: %s", it.IPICell(p), found.fault)
		}
		if found.fault != "" {
			it.fail("%s", found.fault)
			return p
		}
		return found.party
	}
	w := *it.Work
	w.Writers, w.Publishers = nil, nil
	for _, from := range it.Work.Writers {
		writer := schema.Writer{Party: party(from.Party, true), Role: from.Role}
		into := slot(&w.Writers, writer, func(o schema.Writer) bool {
			return o.Party == writer.Party && o.Role == writer.Role && !o.Party.Unknown
		})
		into.Share += from.Share
		for _, p := range from.Publishers {
			if p = party(p, false); !slices.Contains(into.Publishers, p) {
				into.Publishers = append(into.Publishers, p)
			}
		}
	}
	for _, from := range it.Work.Publishers {
		publisher := schema.Publisher{Party: party(from.Party, false), Controlled: from.Controlled}
		into := slot(&w.Publishers, publisher, func(o schema.Publisher) bool { return o.Party == publisher.Party && !o.Party.Unknown })
		if into.Controlled != from.Controlled {
			it.fail("publisher %s is listed twice, as controlled and as not, and a catalogue has it one way or the other", into.Party)
		}
		into.Share += from.Share
		for _, sub := range from.SubPublishers {
			share := sub.Share
			sub.Party, sub.Share = party(sub.Party, false), 0
			total := slot(&into.SubPublishers, sub, func(o schema.SubPublisher) bool { return o.Party == sub.Party && o.Territory == sub.Territory })
			total.Share += share
			checkShare(it, total.Party, total.Share)
		}
		checkShare(it, into.Party, into.Share)
	}
	for _, writer := range w.Writers {
		checkShare(it, writer.Party, writer.Share)
	}
	return &w
}

// checkShare catches a sum that the tolerance on a work's total would let by.
func checkShare(it *item, p *schema.Party, share schema.Share) {
	if share > 100*schema.Percent {
		it.fail("the shares of %s add up to %s", p, share)
	}
}

// slot returns the item of a list that is the same as the given one, which it
// adds if there is none.
func slot[T any](list *[]T, item T, same func(T) bool) *T {
	i := slices.IndexFunc(*list, same)
	if i < 0 {
		i, *list = len(*list), append(*list, item)
	}
	return &(*list)[i]
}

// use records that a work is imported, so that its parties are declared. It
// returns what has not yet been said about them.
func (d *directory) use(it *item, w *schema.Work) (warnings []string) {
	for _, m := range mentionsOf(it.Work) {
		found := d.matches[m]
		warnings, found.conflicts = append(warnings, found.conflicts...), nil
	}
	for _, m := range mentionsOf(w) {
		if d.used[m.Party] {
			continue
		}
		d.used[m.Party] = true
		if before, gained := d.declared[m.Party]; gained {
			warnings = append(warnings, fmt.Sprintf("%s gains %s, in all its works", m.Address(), gains(before, *m.Party)))
		}
		if isNew(m.Party) {
			d.added = append(d.added, m.Party)
		}
	}
	return warnings
}

func gains(before, after schema.Party) string {
	var gained []string
	if before.FullName() != after.FullName() {
		gained = append(gained, "the name "+after.FullName())
	}
	if before.IPI != after.IPI {
		gained = append(gained, "the IPI number "+string(after.IPI))
	}
	if before.Society != after.Society {
		gained = append(gained, "the society "+after.Society.Name())
	}
	if before.Code != after.Code {
		gained = append(gained, "the code "+after.Code)
	}
	return strings.Join(gained, " and ")
}
