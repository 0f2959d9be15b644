package codes

import _ "embed"

// Society is an entry of CISAC's list of societies and other organisations.
type Society struct {
	// Code has three digits.
	Code string
	// Names has the name that is shown, and then the others that are read. A name
	// that a release has read keeps its code, even if CISAC has given it to another.
	Names []string
}

//go:embed societies.tsv
var societyTable string

// Societies returns every society, in the order of their codes.
func Societies() (all []Society) {
	for _, row := range rows(societyTable) {
		all = append(all, Society{Code: row[0], Names: row[1:]})
	}
	return all
}
