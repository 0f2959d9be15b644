package editor

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"cantus/internal/codes"
	"cantus/internal/generic/lists"
	"cantus/internal/suggest"
	"cantus/schema"
)

// attribute changes one attribute of a copy of a work or a party, and nothing
// that the copy shares with its original.
type attribute[T any] func(*T, Assignment) error

type attributes[T any] map[string]attribute[T]

type (
	work           = schema.Work
	party          = schema.Party
	classification = schema.Classification
)

var partyAttributes = attributes[party]{
	"name":               single(func(p *party) *string { return &p.Name }, asText),
	"first_name":         single(func(p *party) *string { return &p.FirstName }, asText),
	"last_name":          single(func(p *party) *string { return &p.LastName }, asText),
	"code":               single(func(p *party) *string { return &p.Code }, asText),
	"ipi":                single(func(p *party) *schema.IPI { return &p.IPI }, schema.ParseIPI),
	"society":            single(func(p *party) *schema.Society { return &p.Society }, schema.ParseSociety),
	"mechanical_society": single(func(p *party) *schema.Society { return &p.MechanicalSociety }, schema.ParseSociety),
	"sync_society":       single(func(p *party) *schema.Society { return &p.SyncSociety }, schema.ParseSociety),
	"group":              single(func(p *party) *bool { return &p.Group }, asBool),
	"unknown":            single(func(p *party) *bool { return &p.Unknown }, asBool),
}

func workAttributes(t Target) attributes[work] {
	return attributes[work]{
		"title":           single(func(w *work) *string { return &w.Title }, asText),
		"socan_title":     single(func(w *work) *string { return &w.SOCANTitle }, asText),
		"notes":           setNotes,
		"iswc":            single(func(w *work) *schema.ISWC { return &w.ISWC }, schema.ParseISWC),
		"duration":        single(func(w *work) *schema.Duration { return &w.Duration }, schema.ParseDuration),
		"category":        single(func(w *work) *string { return &w.Category }, codes.Categories.Parse),
		"bvltr":           single(func(w *work) *string { return &w.BVLTR }, codes.CueUses.Parse),
		"isrcs":           list(func(w *work) *[]string { return &w.ISRCs }, schema.ParseISRC),
		"instrumentation": list(func(w *work) *[]string { return &w.Instrumentation }, schema.ParseInstrument),
		"tags":            list(func(w *work) *[]string { return &w.Tags }, asText),

		"language":              classified(func(c *classification) *string { return &c.Language }, codes.Languages.Parse),
		"distribution_category": classified(func(c *classification) *string { return &c.DistributionCategory }, codes.DistributionCategories.Parse),
		"work_type":             classified(func(c *classification) *string { return &c.WorkType }, codes.WorkTypes.Parse),
		"text_music":            classified(func(c *classification) *string { return &c.TextMusic }, codes.TextMusicRelationships.Parse),
		"music_arrangement":     classified(func(c *classification) *string { return &c.MusicArrangement }, codes.MusicArrangements.Parse),
		"lyric_adaptation":      classified(func(c *classification) *string { return &c.LyricAdaptation }, codes.LyricAdaptations.Parse),
		"composite_type":        classified(func(c *classification) *string { return &c.CompositeType }, codes.CompositeTypes.Parse),
		"component_count":       classified(func(c *classification) *int { return &c.ComponentCount }, schema.ParseComponentCount),
		"excerpt_type":          classified(func(c *classification) *string { return &c.ExcerptType }, codes.ExcerptTypes.Parse),
		"grand_rights":          classified(func(c *classification) *bool { return &c.GrandRights }, asBool),

		"already_registered": list(func(w *work) *[]string { return &w.AlreadyRegistered }, t.asProvider),
		"hold_until_valid":   list(func(w *work) *[]string { return &w.HoldUntilValid }, t.asProvider),
		"register_with":      t.setRegisterWith,
		"split":              t.splitAttribute(),
	}
}

func single[T, V any](field func(*T) *V, parse func(string) (V, error)) attribute[T] {
	return func(target *T, a Assignment) (err error) {
		var value V
		switch a.Operator {
		case Assign:
			value, err = parse(a.Value)
		case Add, Subtract:
			err = fmt.Errorf("%s is for lists; use =", a.Operator)
		case Unset:
			// The zero value is the attribute's default.
		}
		*field(target) = value
		return err
	}
}

func classified[V any](field func(*classification) *V, parse func(string) (V, error)) attribute[work] {
	return func(w *work, a Assignment) error {
		c := w.Classification.OrZero()
		err := single(field, parse)(&c, a)
		w.Classification = c.OrNil()
		return err
	}
}

func list[T any](field func(*T) *[]string, parse func(string) (string, error)) attribute[T] {
	return func(target *T, a Assignment) error {
		items, err := parseList(a.Value, parse)
		held := slices.Clone(*field(target))
		switch a.Operator {
		case Assign:
		case Unset:
			items = nil
		case Add:
			items = lists.AppendNew(held, items...)
		case Subtract:
			items = slices.DeleteFunc(held, func(item string) bool { return slices.Contains(items, item) })
		}
		*field(target) = items
		return err
	}
}

// parseList reads items with commas between them, in brackets and quotes or not.
// It returns nil only with an error.
func parseList(text string, parse func(string) (string, error)) ([]string, error) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimSpace(text)))
	reader.TrimLeadingSpace = true
	reader.FieldsPerRecord = -1
	lines, err := reader.ReadAll()
	if err != nil {
		return nil, errors.New(`put commas between the items, and quotes round one that has a comma or a quote, as in a,"b, c"`)
	}
	items := []string{}
	for _, typed := range slices.Concat(lines...) {
		if typed = strings.TrimSpace(typed); typed == "" {
			continue
		}
		item, err := parse(typed)
		if err != nil {
			return nil, err
		}
		items = lists.AppendNew(items, item)
	}
	return items, nil
}

// setNotes lets += add a line, unless the notes have that already.
func setNotes(w *work, a Assignment) error {
	text := norm.NFC.String(a.Value)
	switch {
	case a.Operator == Subtract:
		return errors.New("-= is for lists; use = or +=")
	case a.Operator != Add || w.Notes == "":
		w.Notes = text
	case !strings.Contains("\n"+w.Notes+"\n", "\n"+text+"\n"):
		w.Notes = strings.TrimSuffix(w.Notes, "\n") + "\n" + text
	}
	return nil
}

// setRegisterWith allows for the default, which is every provider.
func (t Target) setRegisterWith(w *work, a Assignment) error {
	implicit := w.RegisterWith == nil && (a.Operator == Add || a.Operator == Subtract)
	if implicit {
		w.RegisterWith = namesOf(t.Providers)
	}
	err := list(func(w *work) *[]string { return &w.RegisterWith }, t.asProvider)(w, a)
	if implicit && len(w.RegisterWith) == len(t.Providers) {
		w.RegisterWith = nil
	}
	return err
}

func (t Target) splitAttribute() attribute[work] {
	splits := map[string]*schema.Split{}
	var labels []string
	for _, split := range t.Catalog.Splits {
		splits[split.Label] = split
		labels = append(labels, split.Label)
	}
	return func(w *work, a Assignment) error {
		label := strings.TrimPrefix(a.Value, "split.")
		switch {
		case a.Operator != Assign:
			return errors.New("a work needs shares, so it can only be given another split, with =")
		case splits[label] == nil:
			return fmt.Errorf("the catalogue has no split.%s%s", label, suggest.Clause(label, labels))
		}
		w.Split = splits[label]
		w.Writers = w.Split.Writers
		w.Publishers = w.Split.Publishers
		return nil
	}
}

func (t Target) asProvider(text string) (string, error) {
	names := namesOf(t.Providers)
	if name := strings.ToLower(text); slices.Contains(names, name) {
		return name, nil
	}
	return "", fmt.Errorf("the catalogue has no provider %q; it has %s", text, lists.InWords(names))
}

func asText(text string) (string, error) { return norm.NFC.String(text), nil }

func asBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "y":
		return true, nil
	case "false", "no", "n":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}
