package cwr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// partyView is a party as one kind of record has it. Many works share it.
type partyView struct {
	whole schema.Party
	// reference is how a writer refers to it as a publisher.
	reference schema.Party
	problems  []schema.Problem
}

// party returns the view of a writer or a publisher. A person may be both.
func (v *viewer) party(declared *schema.Party, asWriter bool) *partyView {
	type key struct {
		party    *schema.Party
		asWriter bool
	}
	cached, ok := v.parties.Load(key{declared, asWriter})
	if !ok {
		cached, _ = v.parties.LoadOrStore(key{declared, asWriter}, newPartyView(declared, asWriter))
	}
	view := cached.(*partyView)
	v.problems = append(v.problems, view.problems...)
	return view
}

func newPartyView(p *schema.Party, asWriter bool) *partyView {
	s := speller{at: p.Place.At}
	whole := schema.Party{
		KnownAs: p.String(), IPI: p.IPI, Unknown: p.Unknown, Code: s.code(cwr.PublisherCode, partyID(p), "code"),
		Society: p.Society, MechanicalSociety: p.MechanicalSociety, SyncSociety: p.SyncSociety,
	}
	if asWriter {
		whole.FirstName = s.text(cwr.WriterFirstName, p.FirstName, "first_name")
		whole.LastName = s.text(cwr.WriterLastName, p.LastName, "last_name")
	} else {
		whole.Name = s.text(cwr.PublisherName, p.FullName(), "name")
	}
	if derivedID.MatchString(whole.Code) && whole.Code != idFromIPI(p.IPI) {
		s.problems = append(s.problems, p.Place.At("code").Errorf("Party code is reserved",
			"In CWR, %s followed by six letters or digits stands for the party with a certain IPI name number. Choose another code.", derivedIDPrefix))
	}
	return &partyView{whole, schema.Party{KnownAs: whole.KnownAs, IPI: whole.IPI, Code: whole.Code}, s.problems}
}

// partyID returns the nine characters by which receivers know a party, or "". It
// never comes from a label, a name or a position, which can pass to another party.
func partyID(p *schema.Party) string {
	if p.Code != "" {
		return p.Code
	}
	return idFromIPI(p.IPI)
}

const derivedIDPrefix = "IPI"

var derivedID = regexp.MustCompile(`^` + derivedIDPrefix + `[0-9A-Z]{6}$`)

// idFromIPI writes an IPI name number, without its two check digits, in base 36.
// That leaves room for a prefix, which keeps it apart from the catalogue's codes.
func idFromIPI(ipi schema.IPI) string {
	number, err := strconv.ParseInt(string(ipi), 10, 64)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%s%06s", derivedIDPrefix, strings.ToUpper(strconv.FormatInt(number/100, 36)))
}
