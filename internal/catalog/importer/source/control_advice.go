package source

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/schema"
)

// This file says what to do about the works of a known layout that have no publisher of the user's.

const (
	noteNoPublisher = "The file names no publisher of these works, so they are held from registries that pay. " +
		"If you publish one, give it a publisher block with controlled = true."
	noteNoOriginalPublisher = "The file names an administrator or sub-publisher of these works and not its publisher, so they are held from registries that pay. " +
		"If you collect for that publisher, put it in the place of the unknown party, with controlled = true."
)

// publisherFlags returns the flags that name one of the user's publishers.
func publisherFlags(p schema.Party) string {
	flags := "--publisher " + shellQuote(p.Name)
	for _, detail := range [][2]string{{"ipi", string(p.IPI)}, {"code", p.Code}, {"society", string(p.Society)}} {
		if detail[1] != "" {
			flags += " --publisher-" + detail[0] + " " + shellQuote(detail[1])
		}
	}
	return flags
}

// adviseOnControl notes the way out for each work that nobody controls. Since any --publisher
// replaces the member that a download names, its flags include those for who is ours already.
func (f *File) adviseOnControl(unclaimed []*Draft, isOurs func(schema.SubPublisher) bool) {
	var claimable []*Draft
	for _, d := range unclaimed {
		var subs []schema.SubPublisher
		for _, p := range d.Work.Publishers {
			subs = append(subs, p.SubPublishers...)
		}
		switch {
		case len(claimableNames(d)) > 0 && !slices.ContainsFunc(subs, isOurs):
			claimable = append(claimable, d)
		case len(subs) > 0:
			f.note(d.Where, noteNoOriginalPublisher)
		default:
			f.note(d.Where, noteNoPublisher)
		}
	}
	if len(claimable) == 0 {
		return
	}
	names, works := likeliestPublishers(claimable)
	var counted []string
	for _, name := range names {
		counted = append(counted, fmt.Sprintf("%q (in %d)", name, works[name]))
	}
	flags := appendNew(slices.Clone(f.ownFlags), publisherFlags(schema.Party{Name: names[0]}))
	text := fmt.Sprintf("Nothing says that a publisher of these works is yours, so they are held from registries that pay. The likeliest: %s. "+
		"Import the file again with --publisher once for each of yours; if the first is one, that is %s.", strings.Join(counted, ", "), strings.Join(flags, " "))
	for _, d := range claimable {
		f.note(d.Where, text)
	}
}

// claimableNames returns the names with which --publisher would take control of a work.
// An unknown publisher cannot be controlled, whoever collects for it.
func claimableNames(d *Draft) (names []string) {
	for _, p := range d.Work.Publishers {
		if p.Party.Unknown {
			continue
		}
		names = appendNew(names, p.Party.Name)
		for _, sub := range p.SubPublishers {
			names = appendNew(names, sub.Party.Name)
		}
	}
	return names
}

// likeliestPublishers returns the three companies that are in the most of some works, and in how many each is.
func likeliestPublishers(drafts []*Draft) (names []string, works map[string]int) {
	works = make(map[string]int)
	for _, d := range drafts {
		for _, name := range claimableNames(d) {
			works[name]++
		}
	}
	names = slices.SortedFunc(maps.Keys(works), func(a, b string) int { return cmp.Or(works[b]-works[a], strings.Compare(a, b)) })
	return names[:min(len(names), 3)], works
}
