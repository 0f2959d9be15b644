package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/planner"
)

// explain writes a danger as sentences.
func (r *review) explain(d *danger) string {
	c := d.change
	switch d.kind {
	case ipiChanged:
		p := d.party
		return fmt.Sprintf("%s goes from %s to %s %s. The number decides who is paid.",
			p.Party, cmp.Or(p.Before, "none"), cmp.Or(p.After, "none"), r.reach(p))
	case iswcMoved:
		move := c.Differences[slices.IndexFunc(c.Differences, movesISWC)]
		return fmt.Sprintf("%s moves from %s to %s.", labelOf(c), move.Before, move.After)
	case anotherSong:
		return fmt.Sprintf("%s takes the code of %s. %s The ISWC and the royalties stay with the code, so give each song its own.",
			labelOf(c), workName(d.former, ""), d.note)
	case reusedCode:
		text := fmt.Sprintf("%s takes the code of %s. %s", labelOf(c), cmp.Or(d.former, "a removed work"), d.note)
		return strings.TrimSpace(text) + " A registry may still know the old song by it, so give another song its own code."
	case newCode:
		return fmt.Sprintf("%s has the title and a writer of %s, which is removed, and is registered as another work. "+
			"If only the code has changed, use a moved block with from = %[2]q and to = %[3]q, and no removed block: the work then keeps its ISWC and is not registered twice.",
			labelOf(c), d.former, c.Code)
	case unfinished:
		return fmt.Sprintf("%s at %s. %s Nothing reminds you once the work is forgotten, so settle that first.", labelOf(c), r.registry(c.Provider), d.note)
	case returnedISWC:
		return fmt.Sprintf(`%s is registered without an ISWC, and may be given a second one. %s To keep that one, first declare iswc = "%s".`, labelOf(c), d.note, d.former)
	case deletedBefore:
		if d.former != "" {
			return fmt.Sprintf(`%s is registered anew, and may be given a second ISWC. %s To ask for its old one, first declare iswc = "%s".`, labelOf(c), d.note, d.former)
		}
		return fmt.Sprintf("%s is registered anew, and may be given a second ISWC. %s To ask for its old one, which `cantus log %s` shows, declare that as iswc.", labelOf(c), d.note, c.Code)
	case writerLetGo:
		return fmt.Sprintf("%s has no controlled publisher any more in %s: %s.", d.former, Count(d.works, "work"), strings.Join(d.workNames(), ", "))
	case workLetGo:
		return labelOf(c) + " has no controlled publisher any more."
	case accountChanged:
		if d.former != "" {
			return fmt.Sprintf("%s has so far been sent works under account %s, and this plan is for account %s, in %s. Each account has its own registrations.",
				r.registry(c.Provider), d.former, r.account(c.Provider), Count(d.works, "work"))
		}
	default:
	}
	return r.explainAction(d)
}

// explainAction words a danger that lies in the change itself.
func (r *review) explainAction(d *danger) string {
	c := d.change
	text := labelOf(c)
	if c.Provider != "" && d.kind != accountChanged {
		text += " at " + r.registry(c.Provider)
	}
	return strings.TrimSpace(text + actionDetails(d) + ". " + c.Note)
}

// actionDetails are a dangerous change's differences, to follow its label.
func actionDetails(d *danger) string {
	var details []string
	for _, x := range d.change.Differences {
		// A deleted work is known by its ISWC, whatever else goes with it.
		if d.kind != deleted || x.Path == "iswc" {
			details = append(details, x.Path+" "+values(x))
		}
	}
	if details == nil {
		return ""
	}
	return ": " + strings.Join(details, ", ")
}

// userTexts are the titles and names that a danger's explanation may have.
func (d *danger) userTexts() []string {
	if d.party != nil {
		return []string{d.party.Party}
	}
	texts := []string{workName(d.change.Title, "")}
	if d.kind == anotherSong {
		texts = append(texts, workName(d.former, ""))
	}
	for _, x := range d.change.Differences {
		texts = append(texts, x.Before, x.After)
	}
	// A merge's values quote titles of their own, and so are looked for first.
	slices.SortStableFunc(texts, func(a, b string) int { return len(b) - len(a) })
	return texts
}

// jsonDanger is a danger as programs get it. Address and Code are empty unless
// it concerns one block.
type jsonDanger struct {
	Kind    planner.DangerKind `json:"kind"`
	Address string             `json:"address"`
	Code    string             `json:"code"`
	Text    string             `json:"text"`
}

func (o *object) dangers(plan *planner.Plan) {
	r := newReview(plan.Changes, registriesOf(plan))
	o.array("dangers", len(r.dangers), func(i int) any {
		d := r.dangers[i]
		element := jsonDanger{Kind: dangerKinds[d.kind].name, Text: r.explain(d)}
		switch {
		case d.change == nil:
		case d.kind == accountChanged && d.former != "":
			element.Address = "provider." + d.change.Provider
		case d.works <= 1:
			element.Address = d.change.Address
			element.Code = d.change.Code
		}
		return element
	})
}
