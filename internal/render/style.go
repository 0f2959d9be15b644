package render

// Style is how text is written for its reader. The zero Style is for a pipe: it
// leaves text plain and unwrapped.
type Style struct {
	Colour bool
	// Width is the terminal's, in columns, or zero if there is no terminal.
	Width  int
	Detail Detail
}

// Bold is for headings.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Green is for what is added.
func (s Style) Green(text string) string { return s.paint("32", text) }

// Yellow is for what changes, and for warnings.
func (s Style) Yellow(text string) string { return s.paint("33", text) }

// Red is for what is taken away, and for errors.
func (s Style) Red(text string) string { return s.paint("31", text) }

// Dim is for asides.
func (s Style) Dim(text string) string { return s.paint("2", text) }

func (s Style) paint(code, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}
