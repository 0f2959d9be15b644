package ack

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/ebr"
)

// statuses holds each code, what it means, and the words that stand for it in
// spreadsheets, as [ebr.Key] reduces them.
var statuses = []struct{ code, meaning, words string }{
	{"RA", "received, and not yet decided", "RECEIVED TRANSACTIONACCEPTED PENDING RECU RECUE ENATTENTE"},
	{"AS", "accepted", "ACCEPTED REGISTERED REGISTRATIONACCEPTED ACCEPTE ACCEPTEE ENREGISTRE ENREGISTREE"},
	{"AC", "accepted with changes", "ACCEPTEDWITHCHANGES REGISTRATIONACCEPTEDWITHCHANGES ACCEPTEAVECMODIFICATIONS ACCEPTEEAVECMODIFICATIONS"},
	{"SR", "accepted, and ready for payment", ""},
	{"CR", "accepted with changes, and ready for payment", ""},
	{"CO", "in conflict with another claim", "CONFLICT INCONFLICT CONFLIT ENCONFLIT"}, //nolint:misspell // French
	{"DU", "a duplicate of an earlier registration", "DUPLICATE DOUBLON DUPLICATA"},
	{"RJ", "rejected", "REJECTED REFUSED REJETE REJETEE REFUSE REFUSEE"},
	{"RC", "rejected, because the claim is not accepted", "CLAIMREJECTED"},
	{"NP", "not registered, because the society has no interest in it", "NOPARTICIPATION AUCUNEPARTICIPATION SANSPARTICIPATION"},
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

// parseStatus reads a code, a word, or both, as in "AS - Accepted".
func parseStatus(text string) (string, error) {
	key := ebr.Key(text)
	for _, s := range statuses {
		words := strings.Fields(s.words)
		if rest, coded := strings.CutPrefix(key, s.code); slices.Contains(words, key) || coded && (rest == "" || slices.Contains(words, rest)) {
			return s.code, nil
		}
	}
	return "", fmt.Errorf("%q is not a status; use RA, AS, AC, CO, DU, RJ or NP", text)
}
