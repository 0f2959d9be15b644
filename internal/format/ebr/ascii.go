package ebr

import "cantus/internal/format/ascii"

// ASCII returns text in upper-case ASCII, which is all that SOCAN takes. It
// reports false if some character has no such form, and leaves that one in.
func ASCII(text string) (string, bool) { return ascii.Upper(text) }
