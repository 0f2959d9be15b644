package iswc

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cantus/schema"
)

// localISWCs are the beginnings of the ISWCs that an agency has allocated itself.
type localISWCs []string

var iswcBeginning = regexp.MustCompile(`^T\d{1,10}$`)

// parseLocalISWCs reads a list such as "T-910.2, T9115".
func parseLocalISWCs(text string) (local localISWCs, _ error) {
	unpunctuated := strings.NewReplacer("-", "", ".", "", " ", "")
	for item := range strings.SplitSeq(text, ",") {
		switch beginning := strings.ToUpper(unpunctuated.Replace(item)); {
		case beginning == "":
		case iswcBeginning.MatchString(beginning):
			local = append(local, beginning)
		default:
			return nil, fmt.Errorf("%q is not an ISWC or the beginning of one, such as T-910.2", strings.TrimSpace(item))
		}
	}
	return local, nil
}

func (l localISWCs) has(iswc schema.ISWC) bool {
	return slices.ContainsFunc(l, func(beginning string) bool { return strings.HasPrefix(string(iswc), beginning) })
}
