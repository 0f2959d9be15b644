package revision

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"cantus/schema"
)

// Version is a catalogue at one point in its history. It may have errors.
type Version struct {
	*schema.Catalog
	Diagnostics hcl.Diagnostics

	// hidden holds the addresses, and the codes as "code X", of what the text
	// mentions and an error keeps from being read in full.
	hidden map[string]bool
	// opaque means that not even the text could be read.
	opaque bool
}

// Load reads a version. Two versions that share a cache parse only once the
// files that they have in common.
func Load(fsys fs.FS, options schema.Options) *Version {
	v := &Version{}
	if v.Catalog, v.Diagnostics = schema.Load(fsys, options); v.Diagnostics.HasErrors() {
		v.survey(fsys)
	}
	return v
}

// FirstError describes the version's first error, and is empty if it has none.
func (v *Version) FirstError() string {
	for _, d := range v.Diagnostics {
		switch {
		case d.Severity != hcl.DiagError:
		case d.Subject == nil:
			return d.Summary + ": " + d.Detail
		default:
			return fmt.Sprintf("%s:%d: %s.", d.Subject.Filename, d.Subject.Start.Line, d.Summary)
		}
	}
	return ""
}

// Hides reports whether an error keeps this version from saying how the
// subject of a change stands in it.
func (v *Version) Hides(c *Change) bool {
	if strings.HasPrefix(c.Address, "merge.") && slices.ContainsFunc(c.Codes, func(code string) bool { return v.hidden["code "+code] }) {
		return true
	}
	return v.opaque || v.hidden[c.Address] || v.hidden["code "+c.Code]
}

// HidesAny reports whether there is any change that Hides would hold for.
func (v *Version) HidesAny() bool { return v.opaque || len(v.hidden) > 0 }

// survey finds what is hidden: all that the text mentions, less what was read.
func (v *Version) survey(fsys fs.FS) {
	names, err := schema.Files(fsys)
	v.hidden, v.opaque = map[string]bool{}, err != nil
	mention := regexp.MustCompile(`(?m)^[ \t]*(work|party|merge|provider)[ \t]+"?([\pL\pN_-]+)|\b(code|task)[ \t]*=[ \t]*(?:"([^"\n]*)|(\d+))`)
	texts := map[string][]byte{}
	for _, name := range names {
		if texts[name] = v.Source(name); texts[name] == nil {
			// Text in the wrong encoding still shows its labels and codes.
			raw, err := fs.ReadFile(fsys, name)
			texts[name], v.opaque = bytes.ReplaceAll(raw, []byte{0}, nil), v.opaque || err != nil
		}
		for _, m := range mention.FindAllSubmatch(texts[name], -1) {
			switch value := string(m[4]) + string(m[5]); string(m[3]) {
			case "code":
				v.hidden["code "+value] = true
			case "task":
				v.hidden["decision."+value] = true
			default:
				v.hidden[string(m[1])+"."+string(m[2])] = true
			}
		}
	}
	// A value that comes from a broken local is read as empty, without a word.
	unsure := map[string]bool{}
	if v.localsBroken(texts) {
		for name, text := range texts {
			unsure[name] = bytes.Contains(text, []byte("local."))
		}
	}
	v.reveal(func(place schema.Place) bool { return !unsure[place.File] })
}

// localsBroken reports whether there is an error in a locals block, or in the
// syntax of a file that has one.
func (v *Version) localsBroken(texts map[string][]byte) bool {
	parsed := map[string]bool{}
	for _, w := range v.Works {
		parsed[w.Place.File] = true
	}
	for _, p := range v.Parties {
		parsed[p.Place.File] = true
	}
	for _, p := range v.Providers {
		parsed[p.Place.File] = true
	}
	opening := regexp.MustCompile(`(?m)^[ \t]*locals[ \t]*\{(?s:.*?)(^\}|\z)`)
	for name, text := range texts {
		if !bytes.Contains(text, []byte("locals")) {
			continue
		}
		for _, block := range opening.FindAllIndex(text, -1) {
			if slices.ContainsFunc(v.Diagnostics, func(d *hcl.Diagnostic) bool {
				at := d.Subject
				return d.Severity == hcl.DiagError && at != nil && at.Filename == name && (!parsed[name] || block[0] <= at.Start.Byte && at.Start.Byte < block[1])
			}) {
				return true
			}
		}
	}
	return false
}

// reveal takes from hidden each block that was read in full.
func (v *Version) reveal(sure func(schema.Place) bool) {
	for _, p := range v.Providers {
		v.hidden["provider."+p.Name] = !sure(p.Place)
	}
	for _, p := range v.Parties {
		v.hidden[p.Address()] = !sure(p.Place)
		delete(v.hidden, "code "+p.Code)
	}
	for _, r := range v.Removals {
		v.hidden["code "+r.Code] = !sure(r.Place)
	}
	for _, d := range v.Decisions {
		v.hidden[d.Address()] = !sure(d.Place)
	}
	for _, m := range v.Merges {
		v.hidden[m.Address()] = !sure(m.Place) || dangling(m.Preferred) || slices.ContainsFunc(m.Duplicates, dangling)
	}
	for _, w := range v.Works {
		hidden := w.Code == "" || !sure(w.Place) || slices.ContainsFunc(w.Refs(), dangling) ||
			slices.ContainsFunc(w.Parties(), func(p *schema.Party) bool { return !sure(p.Place) })
		v.hidden[w.Address()], v.hidden["code "+w.Code] = hidden, hidden
	}
	maps.DeleteFunc(v.hidden, func(key string, hidden bool) bool { return !hidden || key == "code " })
}

func dangling(ref schema.Ref) bool { return ref.Code == "" && ref.ISWC == "" }
