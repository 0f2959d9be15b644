package source

import (
	"strings"

	"cantus/schema"
)

// comment adds a line to what is said above a new work's block.
func (d *Draft) comment(line string) {
	if !strings.Contains(d.Comment, line) {
		d.Comment = strings.TrimPrefix(d.Comment+"\n"+line, "\n")
	}
}

// guessRole records that a writer is given the default role.
func (e *sheetWork) guessRole() {
	e.GuessedRoles = true
	e.note(noteNoRole)
	e.comment("Role CA is a guess where the file gave no role.")
}

// inventShares stands in for the shares of a sheet that has none.
func (t *table) inventShares(e *sheetWork) {
	e.SharesInvented = true
	setPlaceholderShares(e.Work)
	e.comment("The shares are placeholders: the " + t.format + " has none.")
	e.note("The file does not say what anybody owns, so new works get equal shares for their writers and placeholder_shares = true, " +
		"which holds them from registries that take shares.")
}

// setPlaceholderShares gives the writers equal shares, and marks the work so that
// no registry that takes shares is sent them.
func setPlaceholderShares(w *schema.Work) {
	w.PlaceholderShares = true
	left := 100 * schema.Percent
	for i := range w.Writers {
		// Shares are whole hundredths, and what is left over goes to the last writers.
		const hundredth = schema.Percent / 100
		equalShare := left / schema.Share(len(w.Writers)-i)
		w.Writers[i].Share = equalShare / hundredth * hundredth
		left -= w.Writers[i].Share
	}
}
