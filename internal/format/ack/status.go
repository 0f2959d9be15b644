package ack

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/internal/format/ebr"
)

// statuses holds each code, with the words that stand for it in spreadsheets, as
// [ebr.Key] reduces them.
var statuses = []struct {
	code, words string
}{
	{"RA", "RECEIVED TRANSACTIONACCEPTED PENDING RECU RECUE ENATTENTE"},
	{"AS", "ACCEPTED REGISTERED REGISTRATIONACCEPTED ACCEPTE ACCEPTEE ENREGISTRE ENREGISTREE"},
	{"AC", "ACCEPTEDWITHCHANGES REGISTRATIONACCEPTEDWITHCHANGES ACCEPTEAVECMODIFICATIONS ACCEPTEEAVECMODIFICATIONS"},
	{"SR", ""},
	{"CR", ""},
	{"CO", "CONFLICT INCONFLICT CONFLIT ENCONFLIT"}, //nolint:misspell // French
	{"DU", "DUPLICATE DOUBLON DUPLICATA"},
	{"RJ", "REJECTED REFUSED REJETE REJETEE REFUSE REFUSEE"},
	{"RC", "CLAIMREJECTED"},
	{"NP", "NOPARTICIPATION AUCUNEPARTICIPATION SANSPARTICIPATION"},
}

// Explain says what a status means, in words that can follow "The work is".
func Explain(status string) string { return codes.AckStatusOf(status).Meaning }

// Refused reports whether a status means that the society did not take the
// registration that it answers.
func Refused(status string) bool { return codes.AckStatusOf(status).Verdict.Refuses() }

// parseStatus reads a code, a word, or both, as in "AS - Accepted".
func parseStatus(text string) (string, error) {
	key := ebr.Key(text)
	for _, s := range statuses {
		words := strings.Fields(s.words)
		afterCode, hasCode := strings.CutPrefix(key, s.code)
		if slices.Contains(words, key) || hasCode && (afterCode == "" || slices.Contains(words, afterCode)) {
			return s.code, nil
		}
	}
	return "", fmt.Errorf("%q is not a status; use RA, AS, AC, CO, DU, RJ, RC or NP", text)
}
