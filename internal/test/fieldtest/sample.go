package fieldtest

import (
	"reflect"
	"slices"
	"strings"

	"cantus/schema"
)

// sampleTexts has a value for each field that HCL does not accept just any text
// in. The first pattern that matches counts. No value is its field's default.
var sampleTexts = []struct{ pattern, text string }{
	{"ISWC", "T0345246801"},
	{"*.ISWC", "T0000000010"},
	{"ISRCs", "CAAAA2600001"},
	{"*.ISRC", "CAAAA2600002"},
	{"*.EAN", "4006381333931"},
	{"*.ReleaseDate", "2026-03-31"},
	{"*.Language", "FR"},
	{"*.DistributionCategory", "JAZ"},
	{"*.WorkType", "FM"},
	{"*.TextMusic", "MTX"},
	{"*.MusicArrangement", "ARR"},
	{"*.LyricAdaptation", "TRA"},
	{"*.CompositeType", "MED"},
	{"*.ExcerptType", "MOV"},
	{"*.Agreement.Type", "PG"},
	{"*.Territories", "2120"},
	{"*.Except", "276"},
	{"*MechanicalSociety", "088"},
	{"*SyncSociety", "044"},
	{"Category", "INT"},
	{"BVLTR", "Background"},
	{"Instrumentation", "PNO"},
	{"AlternateTitles.Type", "TT"},
	{"Writers.Party.IPI", "00000000199"},
	{"Publishers.Party.IPI", "00000000297"},
	{"*.IPI", "00000000395"},
	{"*Society", "101"},
	{"Writers.Role", "CA"},
	{"*.Role", "AM"},
	{"*.Territory", "250"},
	{"Origin.Purpose", "FIL"},
	{"DerivedFrom.Type", "Excerpt"},
	{"Disambiguation.Reason", "DIT"},
	{"RegisterWith", "socan"},
	{"AlreadyRegistered", "socan"},
	{"HoldUntilValid", "socan"},
}

// alternatives are the fields that a declared work cannot have beside certain
// others. Each is set only while it is the field under test.
var alternatives = []string{
	"*.Party.KnownAs", "*.Party.Unknown", "Writers.Party.Name", "Publishers.*Party.FirstName", "Publishers.*Party.LastName",
	"DerivedFrom.Sources.Label", "Disambiguation.From.Label", "PlaceholderShares",
}

// rivals are groups of fields that say one thing in two ways. The first group
// is set only while one of its fields is under test, and the second is then empty.
var rivals = []struct {
	group     string
	displaces []string
}{
	{"Writers.Rights.Terms.CollectsNothing", []string{"Writers.Rights.Terms.Collects.*"}},
	{"Writers.Rights.Controlled", []string{"Writers.Publishers", "Writers.Rights.Agreements.*"}},
	{"Publishers.Rights.Terms.CollectsNothing", []string{"Publishers.Rights.Terms.Collects.*"}},
	{"Publishers.Rights.AcquiredFrom", []string{"Publishers.Rights.IncomeParticipant"}},
	{"*.SubPublishers.Rights.Terms.Collects.*", shortForm},
	{"*.SubPublishers.Rights.Terms.CollectsNothing", shortForm},
}

var shortForm = []string{"*.SubPublishers.Territory", "*.SubPublishers.Share", "*.SubPublishers.Rights.Terms.Mechanical", "*.SubPublishers.Rights.Terms.Sync"}

// goesWith reports whether another field is set while this one is under test.
func (f Field) goesWith(other Field) bool {
	for _, rival := range rivals {
		if !f.matches(rival.group) && other.matches(rival.group) || f.matches(rival.group) && slices.ContainsFunc(rival.displaces, other.matches) {
			return false
		}
	}
	return !slices.ContainsFunc(alternatives, other.matches)
}

// Set returns a new work in which this field has a value, as has every other
// field that can go with the rest. Each list has one item.
func (f Field) Set() *schema.Work {
	w := new(schema.Work)
	for _, field := range Fields() {
		if field == f || f.goesWith(field) {
			field.fill(w, field.in(w, true))
		}
	}
	return w
}

// Unset is as [Field.Set], but this one field is empty.
func (f Field) Unset() *schema.Work {
	w := f.Set()
	f.in(w, false).SetZero()
	return w
}

func (f Field) fill(w *schema.Work, v reflect.Value) {
	switch {
	case f.matches("*.AcquiredFrom"):
		v.Set(reflect.ValueOf(&schema.Party{Label: "seller", Name: "Seller"}))
	case v.Type() == reflect.TypeFor[*schema.Party]():
		// Only a writer's link ends here, and it refers to the work's publisher.
		publisher := Field("Publishers.Party").in(w, true)
		firstItem(publisher)
		v.Set(publisher)
	case v.Kind() == reflect.Pointer || v.Kind() == reflect.Slice:
		f.fill(w, firstItem(v))
	case v.Kind() == reflect.String:
		v.SetString(f.sampleText())
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Type() == reflect.TypeFor[schema.Share]() && f.matches("*.SubPublishers.*"):
		// The sub-publisher leaves its publisher something to collect.
		v.SetInt(int64(20 * schema.Percent))
	case v.Type() == reflect.TypeFor[schema.Share]():
		v.SetInt(int64(50 * schema.Percent))
	case v.CanInt():
		v.SetInt(210)
	default:
		panic("teach fieldtest to fill " + string(f) + ", which is a " + v.Type().String())
	}
}

// sampleText is the field's own path unless sampleTexts has a value for it, so
// that code which mixes up two fields is found out.
func (f Field) sampleText() string {
	for _, sample := range sampleTexts {
		if f.matches(sample.pattern) {
			return sample.text
		}
	}
	return strings.ToLower(strings.ReplaceAll(string(f), ".", "_"))
}
