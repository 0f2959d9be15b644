package source

import (
	"slices"

	"cantus/schema"
)

// inferLinks adds to the links that the file gives those that its shares leave in no
// doubt. A publisher owns no more than its writers do, so one that has as much as all
// the remaining writers together must be theirs.
func (d *Draft) inferLinks() {
	w := d.Work
	if d.hasSoleWriter() && d.links[0] == nil {
		for i := range w.Writers {
			for _, p := range w.Publishers {
				d.links[i] = appendNew(d.links[i], p.Party)
			}
		}
		return
	}
	if d.SharesInvented || d.linkBalanced(func(*schema.Party) bool { return true }) || !societiesBalance(w) {
		return
	}
	for _, p := range w.Publishers {
		d.linkBalanced(func(other *schema.Party) bool { return other.Society == p.Party.Society })
	}
}

// hasSoleWriter reports whether one person, in however many roles, wrote the work. Where
// shares are missing, a writer who has less than half may have a co-writer who is too.
func (d *Draft) hasSoleWriter() bool {
	w := d.Work
	var total schema.Share
	for _, writer := range w.Writers {
		if writer.Party != w.Writers[0].Party {
			return false
		}
		total += writer.Share
	}
	return !w.PlaceholderShares || total+slack >= 50*schema.Percent
}

// linkBalanced looks at some of the parties. If just one publisher among them has a share
// that its links do not explain, and that covers the writers without links, it links them.
func (d *Draft) linkBalanced(among func(*schema.Party) bool) bool {
	w := d.Work
	var unlinked schema.Share
	explained := make(map[*schema.Party]schema.Share)
	for i, writer := range w.Writers {
		if d.links[i] == nil && among(writer.Party) {
			unlinked += writer.Share
		}
		for _, publisher := range d.links[i] {
			explained[publisher] += writer.Share
		}
	}
	open := slices.DeleteFunc(slices.Clone(w.Publishers), func(p schema.Publisher) bool { return !among(p.Party) || p.Share-explained[p.Party] <= slack })
	if len(open) != 1 || open[0].Share-explained[open[0].Party]+slack < unlinked {
		return false
	}
	if w.PlaceholderShares && !isSameShare(open[0].Share-explained[open[0].Party], unlinked) {
		return false
	}
	for i, writer := range w.Writers {
		// Nothing shows whose a writer without a share is.
		if d.links[i] == nil && among(writer.Party) && writer.Share > 0 {
			d.links[i] = []*schema.Party{open[0].Party}
		}
	}
	return true
}

// societiesBalance reports whether everybody belongs to an American society, and each
// society's writers own as much as its publishers. There a writer is published only by
// a member of the same society.
func societiesBalance(w *schema.Work) bool {
	balance := make(map[schema.Society]schema.Share)
	for _, writer := range w.Writers {
		balance[writer.Party.Society] += writer.Share
	}
	for _, p := range w.Publishers {
		balance[p.Party.Society] -= p.Share
	}
	for society, gap := range balance {
		if !hasWord("ASCAP BMI SESAC GMR", society.Name()) || !isSameShare(gap, 0) {
			return false
		}
	}
	return true
}
