package schema

// Party is an interested party: a person, a publisher, or somebody unknown.
type Party struct {
	Label string `json:"-"`
	Place Place  `json:"-"`

	// KnownAs is the declared name, kept in a view that omits or respells it
	// so that a plan can still say who is meant. It is never sent or compared.
	KnownAs string `json:"known_as,omitempty"`

	Name      string `json:"name,omitempty"`
	FirstName string `json:"first_name,omitempty"`
	LastName  string `json:"last_name,omitempty"`
	IPI       IPI    `json:"ipi,omitempty"`
	// Society is empty for a party that belongs to none.
	Society Society `json:"society,omitempty"`
	// MechanicalSociety and SyncSociety are those for the other two rights.
	// Neither defaults to Society.
	MechanicalSociety Society `json:"mechanical_society,omitempty" since:"2"`
	SyncSociety       Society `json:"sync_society,omitempty" since:"2"`
	// Code is the submitter's own identifier for the party.
	Code    string `json:"code,omitempty"`
	Unknown bool   `json:"unknown,omitempty"`
	// Group marks a pseudonym that several creators share.
	Group bool `json:"group,omitempty"`
}

// Address is the name by which commands and other blocks refer to the party.
func (p *Party) Address() string { return "party." + p.Label }

// SocietyFor returns the party's society for a right, which may be none.
func (p *Party) SocietyFor(right Right) Society {
	switch right {
	case Mechanical:
		return p.MechanicalSociety
	case Sync:
		return p.SyncSociety
	default:
		return p.Society
	}
}

// FullName is the publisher's name or the person's, and empty if there is none.
func (p *Party) FullName() string {
	if p.Name != "" {
		return p.Name
	}
	return Name{First: p.FirstName, Last: p.LastName}.String()
}

// String names the party for a reader, by the best means that it has.
func (p *Party) String() string {
	switch name := p.FullName(); {
	case p.KnownAs != "":
		return p.KnownAs
	case name != "":
		return name
	case p.IPI != "":
		return "IPI " + string(p.IPI)
	case p.Code != "":
		return p.Code
	}
	return "(unknown)"
}
