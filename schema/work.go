package schema

import (
	"slices"
	"strings"
)

// Work is a musical work.
//
// The same type holds a work as declared, the part of it that one registry is
// sent (a view), and what a registry says it holds, so that one [Diff] serves
// all three. State and plan files store its JSON form.
type Work struct {
	Label string `json:"-"`
	Place Place  `json:"-"`

	// Code is the submitter's work code, and the work's identity.
	Code            string           `json:"code,omitempty"`
	Title           string           `json:"title"`
	SOCANTitle      string           `json:"socan_title,omitempty"`
	ISWC            ISWC             `json:"iswc,omitempty"`
	ISRCs           []string         `json:"isrcs,omitempty"`
	Duration        Duration         `json:"duration,omitempty"`
	Category        string           `json:"category,omitempty"`
	BVLTR           string           `json:"bvltr,omitempty"`
	Instrumentation []string         `json:"instrumentation,omitempty"`
	AlternateTitles []AlternateTitle `json:"alternate_titles,omitempty"`
	Performers      []Name           `json:"performers,omitempty"`
	Writers         []Writer         `json:"writers,omitempty"`
	Publishers      []Publisher      `json:"publishers,omitempty"`
	Origin          *Origin          `json:"origin,omitempty"`
	PublicDomain    *PublicDomain    `json:"public_domain,omitempty"`
	DerivedFrom     *Derivation      `json:"derived_from,omitempty"`
	Disambiguation  *Disambiguation  `json:"disambiguation,omitempty"`

	Classification *Classification `json:"classification,omitempty" since:"2"`
	// Recordings may have ISRCs that ISRCs lacks: see [Work.AllISRCs].
	Recordings  []Recording  `json:"recordings,omitempty" since:"2"`
	WorkNumbers []WorkNumber `json:"work_numbers,omitempty" since:"2"`
	// Notes and Tags are the user's own. No view holds them.
	Notes string   `json:"notes,omitempty" since:"2"`
	Tags  []string `json:"tags,omitempty" since:"2"`
	// Defaults are the catalogue's, or nil. A view holds their result instead.
	Defaults *Defaults `json:"defaults,omitempty" since:"2"`

	// RegisterWith names the providers that are sent the work. Nil means
	// every provider; empty means none.
	RegisterWith []string `json:"register_with,omitzero"`
	// AlreadyRegistered names providers that cannot be searched and hold the
	// work from before Cantus managed it.
	AlreadyRegistered []string `json:"already_registered,omitempty"`
	// HoldUntilValid names the providers whose rules the work may break. It is not
	// sent to one of them for as long as it does.
	HoldUntilValid []string `json:"hold_until_valid,omitempty" since:"2"`
	// PlaceholderShares is set while the shares only stand in for the real ones.
	// They need not make 100, and no registry that takes shares is sent the work.
	PlaceholderShares bool `json:"placeholder_shares,omitempty" since:"2"`
	// Split is where Writers and Publishers come from, if not from the work's
	// own block. They are then shared with other works: do not modify them.
	Split *Split `json:"-"`
}

// Address is the name by which commands and other blocks refer to the work.
func (w *Work) Address() string { return "work." + w.Label }

// RegistersWith reports whether the work goes to the named provider.
func (w *Work) RegistersWith(provider string) bool {
	return w.RegisterWith == nil || slices.Contains(w.RegisterWith, provider)
}

// MayBeHeldFrom reports whether the work is meant for the named provider, but is
// to wait for as long as it breaks that provider's rules.
func (w *Work) MayBeHeldFrom(provider string) bool {
	return slices.Contains(w.HoldUntilValid, provider) && w.RegistersWith(provider)
}

// At returns the place of an attribute or block of the work, such as "title"
// or "writer[1].share". Shares that come from a split are found in the split.
func (w *Work) At(path string) Place {
	if strings.HasPrefix(path, "writer") || strings.HasPrefix(path, "publisher") {
		return w.SharesPlace().At(path)
	}
	return w.Place.At(path)
}

// SharesPlace returns the block that declares the work's shares.
func (w *Work) SharesPlace() Place {
	if w.Split != nil {
		return w.Split.Place
	}
	return w.Place
}

// Refs returns the works that this one is derived from or kept apart from.
func (w *Work) Refs() []Ref {
	var refs []Ref
	if w.DerivedFrom != nil {
		refs = append(refs, w.DerivedFrom.Sources...)
	}
	if w.Disambiguation != nil {
		refs = append(refs, w.Disambiguation.From...)
	}
	return refs
}

// Parties returns the work's writers, and then its publishers, each with the
// rest of its chain.
func (w *Work) Parties() []*Party {
	parties := make([]*Party, 0, len(w.Writers)+len(w.Publishers))
	for _, writer := range w.Writers {
		parties = append(parties, writer.Party)
	}
	for _, publisher := range w.Publishers {
		parties = append(parties, publisher.Party)
		for _, sub := range publisher.SubPublishers {
			parties = append(parties, sub.Party)
		}
		if publisher.Rights != nil {
			parties = publisher.Rights.appendParties(parties)
		}
	}
	return parties
}

// AlternateTitle is another title by which a work is known.
type AlternateTitle struct {
	Title string `json:"title"`
	Type  string `json:"type,omitempty"`
}

// Name is the name of a person, or of a group in Last alone.
type Name struct {
	First string `json:"first_name,omitempty"`
	Last  string `json:"last_name"`
}

func (n Name) String() string {
	if n.First == "" {
		return n.Last
	}
	return n.First + " " + n.Last
}

// Writer is a creator's part in a work.
type Writer struct {
	Party *Party `json:"party"`
	Role  string `json:"role,omitempty"`
	Share Share  `json:"share,omitempty"`
	// Publishers are the controlled publishers of this writer. A writer with
	// none is not controlled, unless Rights says so.
	Publishers []*Party `json:"publishers,omitempty"`
	// Rights is nil in most works. Read its meaning from [Work.Claims].
	Rights *WriterRights `json:"rights,omitempty" since:"2"`
}

// Publisher is an original publisher's part in a work.
type Publisher struct {
	Party *Party `json:"party"`
	// Role is set only in a view that lists an administrator (AM) beside the
	// original publishers.
	Role          string         `json:"role,omitempty"`
	Share         Share          `json:"share,omitempty"`
	Controlled    bool           `json:"controlled,omitempty"`
	SubPublishers []SubPublisher `json:"sub_publishers,omitempty"`
	// Rights is nil in most works. Read its meaning from [Work.Claims].
	Rights *PublisherRights `json:"rights,omitempty" since:"2"`
}

// SubPublisher collects an original publisher's share. Territory and Share are
// the short form, and are empty where Rights has the collection instead.
type SubPublisher struct {
	Party     *Party `json:"party"`
	Role      string `json:"role,omitempty"`
	Territory string `json:"territory,omitempty"`
	Share     Share  `json:"share,omitempty"`
	// Rights is nil in most works. Read its meaning from [Work.Claims].
	Rights *SubPublisherRights `json:"rights,omitempty" since:"2"`
}

// Origin is the production or library for which a work was written.
type Origin struct {
	Purpose         string `json:"purpose,omitempty"`
	ProductionTitle string `json:"production_title,omitempty"`
	Library         string `json:"library,omitempty"`
	CDIdentifier    string `json:"cd_identifier,omitempty"`
	Cut             string `json:"cut,omitempty"`
}

// PublicDomain is the public-domain work that a work arranges.
type PublicDomain struct {
	OriginalTitle string `json:"original_title"`
	Writers       []Name `json:"writers,omitempty"`
}

// Derivation names the works that a version, excerpt or composite is made from.
type Derivation struct {
	Type    string   `json:"type"`
	Sources []Ref    `json:"sources,omitempty"`
	Titles  []string `json:"titles,omitempty"`
}

// Disambiguation keeps a work apart from others that look the same.
type Disambiguation struct {
	Reason string `json:"reason"`
	From   []Ref  `json:"from,omitempty"`
}

// Ref refers to a work: one of the catalogue's, by Label and Code, or any
// work, by ISWC.
type Ref struct {
	Label string `json:"-"`
	Code  string `json:"code,omitempty"`
	ISWC  ISWC   `json:"iswc,omitempty"`
}

func (r Ref) String() string {
	switch {
	case r.Code == "":
		return string(r.ISWC)
	case r.ISWC == "":
		return "work " + r.Code
	}
	return "work " + r.Code + " " + string(r.ISWC)
}
