package ack

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
)

// statuses holds each code, whether it is a refusal, what it means, and the
// words that stand for it in spreadsheets, as [ebr.Key] reduces them.
var statuses = []struct {
	code           string
	refused        bool
	meaning, words string
}{
	{"RA", false, "received, and not yet decided", "RECEIVED TRANSACTIONACCEPTED PENDING RECU RECUE ENATTENTE"},
	{"AS", false, "accepted", "ACCEPTED REGISTERED REGISTRATIONACCEPTED ACCEPTE ACCEPTEE ENREGISTRE ENREGISTREE"},
	{"AC", false, "accepted with changes", "ACCEPTEDWITHCHANGES REGISTRATIONACCEPTEDWITHCHANGES ACCEPTEAVECMODIFICATIONS ACCEPTEEAVECMODIFICATIONS"},
	{"SR", false, "accepted, and ready for payment", ""},
	{"CR", false, "accepted with changes, and ready for payment", ""},
	{"CO", true, "in conflict with another claim", "CONFLICT INCONFLICT CONFLIT ENCONFLIT"}, //nolint:misspell // French
	{"DU", true, "a duplicate of an earlier registration", "DUPLICATE DOUBLON DUPLICATA"},
	{"RJ", true, "rejected", "REJECTED REFUSED REJETE REJETEE REFUSE REFUSEE"},
	{"RC", true, "rejected, because the claim is not accepted", "CLAIMREJECTED"},
	{"NP", true, "not registered, because the society has no interest in it", "NOPARTICIPATION AUCUNEPARTICIPATION SANSPARTICIPATION"},
}

// Explain says what a status means, in words that can follow "The work is".
func Explain(status string) string {
	for _, s := range statuses {
		if s.code == status {
			return s.meaning
		}
	}
	return "in status " + status
}

// Refused reports whether a status means that the society did not take the
// registration that it answers.
func Refused(status string) bool {
	for _, s := range statuses {
		if s.code == status {
			return s.refused
		}
	}
	return false
}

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
