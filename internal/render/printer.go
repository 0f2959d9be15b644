package render

import (
	"bufio"
	"io"
	"strings"
)

// printer writes lines of text. The first write error is kept for Flush.
type printer struct {
	*bufio.Writer
	Style
}

func newPrinter(w io.Writer, style Style) printer {
	return printer{bufio.NewWriterSize(w, 32<<10), style}
}

// line writes parts, which must be clean, as one line, which is wrapped on a terminal.
func (p printer) line(parts ...string) {
	if p.Width > 0 {
		p.wholeLine(p.Wrap(strings.Join(parts, "")))
		return
	}
	p.wholeLine(parts...)
}

// wholeLine is line for what must not be wrapped, such as a line of a file.
func (p printer) wholeLine(parts ...string) {
	for _, part := range parts {
		_, _ = p.WriteString(part)
	}
	_ = p.WriteByte('\n')
}
