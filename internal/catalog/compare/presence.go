package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/match"
	"cantus/schema"
)

// statuses finds the works of which the society itself says that something is wrong.
func (c *comparison) statuses() (found []Finding) {
	for _, e := range c.entries {
		if !e.Conflict && !e.Refused {
			continue
		}
		f := e.finding(Refused, fmt.Sprintf("its status is %q", e.Status))
		if e.Conflict {
			f.Kind = Conflict
		}
		f.Field, f.Theirs = "status", e.Status
		if share := ourShare(e.declared); share > 0 {
			f.Ours = share.String()
			f.Detail += fmt.Sprintf("; our share is %s%%", share)
		}
		found = append(found, f)
	}
	return found
}

// ourShare is the performing share of a declared work's controlled parties. It is
// zero if that is not known.
func ourShare(w *schema.Work) (total schema.Share) {
	if w == nil || hasStandInShares(w) {
		return 0
	}
	for _, claim := range w.Claims().All() {
		if claim.Controlled {
			total += claim.Owns.Performing
		}
	}
	return total
}

// duplicates finds the works that the file lists more than once. It matches the file
// with itself, since a catalogue that was imported from it has both copies.
func (c *comparison) duplicates() (found []Finding) {
	readable := slices.DeleteFunc(slices.Clone(c.entries), func(e *entry) bool { return e.Fault != "" })
	report := func(first, second *entry, why string) {
		if first.declared == nil && second.declared != nil {
			first, second = second, first
		}
		second.isCopy = true
		other := first.Where
		if first.part != second.part {
			other = first.part.Name + ", " + other
		}
		if name := cmp.Or(first.number, first.Work.Code); name != "" {
			other = fmt.Sprintf("%s (%s)", name, other)
		}
		f := second.finding(Duplicate, fmt.Sprintf("it has the same %s as %s", why, other))
		f.Theirs = cmp.Or(first.number, first.Work.Code)
		found = append(found, f)
	}
	firstOf := make(map[*schema.Work]*entry)
	for i, group := range match.Works(nil, worksOf(readable)) {
		e := readable[i]
		first := cmp.Or(firstOf[e.declared], e)
		if e.declared != nil {
			firstOf[e.declared] = first
		}
		switch doubt := group.Doubt; {
		case e.number != "" && e.number == first.number && e != first:
			// Two parts of a download differ about one registration, and each is compared.
		case group.Read[0] != i:
			report(readable[group.Read[0]], e, string(group.By))
		case doubt != nil && isDuplicate(doubt, e, readable[doubt.Other.Read[0]]):
			report(readable[doubt.Other.Read[0]], e, string(doubt.By))
		case e != first && !first.isCopy:
			report(first, e, "work in the catalogue")
		}
	}
	return found
}

// isDuplicate reports whether two entries that the file keeps apart look like one
// work. A title and writers are not enough where the user has given each a code.
func isDuplicate(doubt *match.Doubt, a, b *entry) bool {
	if doubt.By == match.ByISWC {
		return true
	}
	return doubt.Reason == match.TwoNumbers && (a.declared == b.declared || !hasOwnCode(a.declared) || !hasOwnCode(b.declared))
}

func hasOwnCode(w *schema.Work) bool {
	if w == nil {
		return false
	}
	_, standsIn := match.CodeSource(w)
	return !standsIn
}

// unmatched accounts for the entries that are not compared with a declared work.
func (c *comparison) unmatched() (found []Finding) {
	removed := make(map[string]*schema.Removal)
	for _, r := range c.ours.Removals {
		removed[strings.ToUpper(r.Code)] = r
	}
	for _, e := range c.entries {
		switch removal := removed[strings.ToUpper(cmp.Or(e.Work.Code, e.FallbackCode))]; {
		case e.Fault != "":
			found = append(found, e.finding(Unread, e.Fault))
		case e.declared != nil, e.isCopy:
		case removal != nil:
			found = append(found, e.finding(ExtraWork, fmt.Sprintf("the removed block at %s has its code", removal.Place)))
		case e.doubt != nil:
			other := e.doubt.Other.Declared
			f := e.finding(DoubtfulWork, fmt.Sprintf("it may be %s %q: %s", other.Address(), other.Title, e.doubt))
			f.Ours = other.Address()
			found = append(found, f)
		default:
			found = append(found, e.finding(ExtraWork, describeWriters(e.Work)))
		}
	}
	return found
}

func describeWriters(w *schema.Work) string {
	if len(w.Writers) == 0 {
		return "no writer is named"
	}
	names := make([]string, len(w.Writers))
	for i, writer := range w.Writers {
		names[i] = writer.Party.String()
	}
	return "by " + strings.Join(names, ", ")
}

// missing finds the declared works that the file neither has nor may have.
func (c *comparison) missing() (found []Finding) {
	if slices.ContainsFunc(c.entries, func(e *entry) bool { return e.Answers }) {
		c.omit("Whether the society has our other works: an acknowledgement answers for some works alone.")
		return nil
	}
	accounted := make(map[*schema.Work]bool, len(c.entries))
	unreadTitles := make(map[string]*entry)
	for _, e := range c.entries {
		accounted[e.declared] = true
		switch {
		case e.declared != nil:
		case e.Fault != "":
			unreadTitles[e.Work.TitleKey()] = e
		case e.doubt != nil:
			accounted[e.doubt.Other.Declared] = true
		}
	}
	for _, w := range c.declared {
		if accounted[w] {
			continue
		}
		f := Finding{Kind: MissingWork, Address: w.Address(), Code: w.Code, Title: w.Title, Detail: describeWriters(w)}
		switch unread, share := unreadTitles[w.TitleKey()], ourShare(w); {
		case unread != nil:
			f = unread.finding(DoubtfulWork, fmt.Sprintf("it may be %s %q: they have the same title, and this one could not be read", w.Address(), w.Title))
			f.Ours = w.Address()
		case belongsElsewhere(w, c.result.Society):
			f.Kind = Elsewhere
		case share > 0:
			f.Ours, f.Gap = share.String(), -share
			f.Detail += fmt.Sprintf("; our share is %s%%", share)
		}
		found = append(found, f)
	}
	return found
}

// rivals are ASCAP, BMI, SESAC and GMR. They license one right in one country, and
// each lists only the works of its own members.
var rivals = []schema.Society{"010", "021", "071", "778"}

// belongsElsewhere reports whether a society has no cause to list a work for us: it
// has given the work no number, and each of our parties is a member of a rival. In
// a work with no controlled party, any party may be ours.
func belongsElsewhere(w *schema.Work, society schema.Society) bool {
	if !slices.Contains(rivals, society) || slices.ContainsFunc(w.WorkNumbers, func(n schema.WorkNumber) bool { return n.Society == society }) {
		return false
	}
	claims := w.Claims().All()
	controlKnown := slices.ContainsFunc(claims, func(claim *schema.Claim) bool { return claim.Controlled })
	return !slices.ContainsFunc(claims, func(claim *schema.Claim) bool {
		mayBeOurs := claim.Controlled || !controlKnown
		return mayBeOurs && (claim.Party.Society == society || !slices.Contains(rivals, claim.Party.Society))
	})
}
