package report

import (
	"cmp"
	"regexp"
)

// wording rewrites messages that were written for a terminal.
type wording struct {
	// names are what a reader calls each address.
	names map[string]string
	// term matches an address, or an attribute that names has words for.
	term *regexp.Regexp
	// command matches a sentence, after the first, that says what to type.
	command *regexp.Regexp
	// done remembers each result, since thousands of works have the same reason.
	done map[string]string
}

func newWording(r *Report) *wording {
	w := &wording{
		names:   map[string]string{"ipi": "IPI name number"},
		term:    regexp.MustCompile(`\b(?:party|work)\.[\pL\pN_-]+|\bipi\b`),
		command: regexp.MustCompile("\\. [^.]*(?:`cantus |--answers|--date)[^.]*\\."),
		done:    map[string]string{},
	}
	for _, p := range r.Parties {
		w.names[p.Address()] = p.String()
	}
	for _, row := range r.Standings.Rows {
		w.names[row.Address] = "“" + row.Title + "”"
	}
	return w
}

// plain puts names for addresses, and leaves out the advice about commands.
func (w *wording) plain(message string) string {
	text, known := w.done[message]
	if !known {
		text = w.command.ReplaceAllString(message, ".")
		text = w.term.ReplaceAllStringFunc(text, func(term string) string { return cmp.Or(w.names[term], term) })
		w.done[message] = text
	}
	return text
}
