package source

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/internal/format/ebr"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

const noteUnlinked = "The sheet does not say which writers your publishers represent. Add publishers to those writer blocks."

// own returns the one of the user's publishers that a party is, or nil.
func (o Options) own(p *schema.Party) *schema.Party {
	if isOwn(p, o.Publisher) {
		return o.Publisher
	}
	if i := slices.IndexFunc(o.OtherPublishers, func(own *schema.Party) bool { return isOwn(p, own) }); i >= 0 {
		return o.OtherPublishers[i]
	}
	return nil
}

// completed gives a publisher the details that the user has given for it.
func (o Options) completed(p schema.Party) schema.Party {
	if own := o.own(&p); own != nil {
		p.IPI = cmp.Or(p.IPI, own.IPI)
		p.Code = cmp.Or(p.Code, own.Code)
		p.Society = cmp.Or(p.Society, own.Society)
		p.Name = cmp.Or(p.Name, own.Name)
	}
	return p
}

// partySet finds a company by its IPI number or, if either side has none, by its name.
type partySet struct {
	ipis map[schema.IPI]bool
	// names holds whether every party of a name has an IPI number.
	names map[string]bool
}

func newPartySet(parties []*schema.Party) partySet {
	set := partySet{make(map[schema.IPI]bool), make(map[string]bool)}
	for _, p := range parties {
		name := ebr.Key(p.FullName())
		numbered, seen := set.names[name]
		set.names[name] = p.IPI != "" && (numbered || !seen)
		set.ipis[p.IPI] = true
	}
	return set
}

func (s partySet) has(p *schema.Party) bool {
	if p.Unknown || p.IPI != "" && s.ipis[p.IPI] {
		return !p.Unknown
	}
	numbered, named := s.names[ebr.Key(p.FullName())]
	return named && (p.IPI == "" || !numbered)
}

// noteAbsentPublishers says which of the publishers that the flags name had no effect on the file.
func (f *File) noteAbsentPublishers(options Options) {
	for _, own := range append([]*schema.Party{options.Publisher}, options.OtherPublishers...) {
		if own != nil && !f.hasParty(own) {
			f.note("", fmt.Sprintf("--publisher names %q, which is in none of this file's works.", own.Name))
		}
	}
}

func (f *File) hasParty(own *schema.Party) bool {
	for _, p := range f.parties {
		if p.Name != "" && isOwn(p, own) {
			return true
		}
	}
	return false
}

// findControl decides who is the user's in the works of known layouts: the publishers
// that the flags name or, without those, the member for whom the download was made.
func (f *File) findControl(options Options) {
	isAccount := func(p *schema.Party) bool {
		return options.Publisher == nil && slices.ContainsFunc(f.accounts, func(name string) bool { return identifies(p, name) })
	}
	for _, p := range f.parties {
		if p.Name != "" && (options.own(p) != nil || isAccount(p)) {
			f.ours = append(f.ours, p)
		}
	}
	if options.Publisher != nil {
		f.ownFlags = []string{publisherFlags(*options.Publisher)}
		for _, other := range options.OtherPublishers {
			f.ownFlags = appendNew(f.ownFlags, publisherFlags(schema.Party{Name: other.Name}))
		}
	} else if len(f.ours) > 0 {
		for _, p := range f.ours {
			f.ownFlags = appendNew(f.ownFlags, publisherFlags(schema.Party{Name: p.Name}))
		}
		f.note("", fmt.Sprintf("The download is that of %s, so what it publishes or administers is controlled. With --publisher, name it too if it is yours.", lists.InWords(f.accounts)))
	}
	f.namesPublisher = options.Publisher != nil
	f.notesBeforeControl = len(f.Notes)
	f.control(newPartySet(f.ours))
}

// ShareControl carries what is known of the user's publishers to the files in known
// layouts: those that another of the files shows, and those that the declared works do.
func ShareControl(files []*File, declared []*schema.Work) {
	ours := alwaysControlled(declared)
	var ownFlags []string
	for _, f := range files {
		ours = append(ours, f.ours...)
		for _, flags := range f.ownFlags {
			ownFlags = appendNew(ownFlags, flags)
		}
	}
	set := newPartySet(ours)
	for _, f := range files {
		if f.hasKnownLayout {
			f.ownFlags = ownFlags
			f.control(set)
		}
	}
}

// alwaysControlled returns the publishers that works control in their own right, and
// never list as somebody else's beside one of ours. A publisher that is controlled only
// with an administrator may be a client, whose other works are not ours.
func alwaysControlled(works []*schema.Work) (ours []*schema.Party) {
	verdicts := make(map[*schema.Party]bool)
	isControlled := func(p schema.Publisher) bool { return p.Controlled }
	mayBeUs := func(sub schema.SubPublisher) bool { return sub.Role == "AM" || sub.Territory == "" }
	for _, w := range works {
		for _, p := range w.Publishers {
			_, judged := verdicts[p.Party]
			switch {
			case !p.Controlled && slices.ContainsFunc(w.Publishers, isControlled):
				verdicts[p.Party] = false
			case p.Controlled && !judged && !slices.ContainsFunc(p.SubPublishers, mayBeUs):
				verdicts[p.Party] = true
			}
		}
	}
	for p, isOurs := range verdicts {
		if isOurs {
			ours = append(ours, p)
		}
	}
	return ours
}

// control marks the chains that have one of our parties, and links their writers. It
// may be called again with more parties, and then replaces its notes.
func (f *File) control(ours partySet) {
	for _, note := range f.Notes[f.notesBeforeControl:] {
		delete(f.noteIndex, note.Text)
	}
	f.Notes = f.Notes[:f.notesBeforeControl]
	verdicts := make(map[*schema.Party]bool, len(f.parties))
	for _, p := range f.parties {
		verdicts[p] = p.Name != "" && ours.has(p)
	}
	// To be a work's sub-publisher in one country is too little to assume control of it.
	isOurs := func(sub schema.SubPublisher) bool {
		return verdicts[sub.Party] && (sub.Role == "AM" || f.namesPublisher)
	}
	var unclaimed []*Draft
	for i := range f.Drafts {
		d := &f.Drafts[i]
		if d.links == nil {
			continue
		}
		d.ControlUnknown = true
		for j, p := range d.Work.Publishers {
			if !p.Party.Unknown && (verdicts[p.Party] || slices.ContainsFunc(p.SubPublishers, isOurs)) {
				d.Work.Publishers[j].Controlled = true
				d.ControlUnknown = false
			}
		}
		d.ControlNamed = f.namesPublisher && !d.ControlUnknown
		d.linkControlled()
		d.lacksLinks = hasUnlinkedPublisher(d.Work)
		if d.lacksLinks {
			f.note(d.Where, noteUnlinked)
		}
		if d.ControlUnknown {
			unclaimed = append(unclaimed, d)
		}
	}
	f.adviseOnControl(unclaimed, isOurs)
}

// linkControlled gives each writer those of its publishers that are controlled.
func (d *Draft) linkControlled() {
	for _, p := range d.Work.Publishers {
		for i, writer := range d.Work.Writers {
			if p.Controlled && !writer.Party.Unknown && slices.Contains(d.links[i], p.Party) {
				d.Work.Writers[i].Publishers = appendNew(writer.Publishers, p.Party)
			}
		}
	}
}
