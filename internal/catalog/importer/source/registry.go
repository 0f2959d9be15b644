package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/textfile"
	"cantus/schema"
)

// Found is a registry's answer to a search by work code.
type Found struct {
	Code string
	// Work is nil if the registry does not have it.
	Work *schema.Work
}

// FromRegistry returns the works of a registry that holds no shares, as the
// ISWC Database does not. Their writers get equal shares, as placeholders.
func FromRegistry(name, provider string, found []Found) *File {
	f := newFile(name)
	f.Format = "registry"
	carries := &Carries{Registry: true}
	for _, one := range found {
		d := Draft{Where: "search", Work: &schema.Work{Code: one.Code}, Carries: carries, SharesInvented: true}
		if one.Work == nil {
			d.fail("the registry has no work with this code from your agency")
		} else {
			f.fromRegistry(&d, *one.Work)
			d.Work.RegisterWith = []string{provider}
			d.Comment = "The shares are placeholders: the " + name + " holds none.\nEnter the real ones, delete placeholder_shares and widen register_with."
			f.note("work "+one.Code, "The registry holds no shares, so new works get equal ones for their writers, a comment that says so, and register_with = [\""+provider+"\"].")
		}
		f.Drafts = append(f.Drafts, d)
	}
	return f
}

func (f *File) fromRegistry(d *Draft, w schema.Work) {
	w.Code = d.Work.Code
	d.Work = &w
	w.Writers = slices.Clone(w.Writers)
	w.Publishers = slices.Clone(w.Publishers)
	w.AlternateTitles = slices.Clone(w.AlternateTitles)
	setPlaceholderShares(&w)
	for i := range w.Writers {
		writer := &w.Writers[i]
		p := writer.Party
		name := newName(p.FirstName, cmp.Or(p.LastName, p.Name))
		if name.Last == "" {
			name.Last = f.standInName(d, p)
		}
		writer.Party = f.party(schema.Party{FirstName: name.First, LastName: name.Last, IPI: p.IPI, Society: p.Society})
		writer.Publishers = nil
		if _, err := schema.ParseWriterRole(writer.Role); err != nil {
			d.warn("the registry gives %s the role %q, which is imported as C", writer.Party, writer.Role)
			writer.Role = "C"
		}
	}
	for i, publisher := range w.Publishers {
		p := publisher.Party
		named := schema.Party{Name: p.FullName(), IPI: p.IPI, Society: p.Society}
		if named.Name == "" {
			named.Name = f.standInName(d, p)
		}
		w.Publishers[i] = schema.Publisher{Party: f.party(named)}
	}
}

// StandInName is the name of a party that is known only by its IPI number.
func StandInName(ipi schema.IPI) string { return "IPI " + string(ipi) }

func (f *File) standInName(d *Draft, p *schema.Party) string {
	f.note("work "+d.Work.Code, "Where the registry gives no name, a new party is named after its IPI number, until an import has the real name.")
	return StandInName(p.IPI)
}

// Codes returns the work codes to search a registry for, each once: those
// given, then those in the file at path, if there is one.
func Codes(given []string, path, encoding string) (codes []string, err error) {
	seen := map[string]bool{"": true}
	add := func(code string) {
		code = textfile.Clean(code)
		if !seen[strings.ToUpper(code)] {
			seen[strings.ToUpper(code)] = true
			codes = append(codes, code)
		}
	}
	for _, code := range given {
		add(code)
	}
	if path != "" {
		if err := eachLine(path, encoding, add); err != nil {
			return nil, err
		}
	}
	if len(codes) == 0 {
		return nil, errors.New("there are no work codes to search for")
	}
	return codes, nil
}

func eachLine(path, encoding string, do func(string)) error {
	data, closer, err := textfile.Open(path)
	if err != nil {
		return err
	}
	defer closer.Close()
	text, err := textfile.Decode(data, encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for line, err := range text.Lines() {
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		do(line)
	}
	return nil
}
