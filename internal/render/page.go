package render

import (
	"fmt"
	"io"
	"strings"

	"cantus/internal/generic/lists"
)

const (
	// maxPage is GitHub's limit for a comment, less room for what a workflow adds.
	// It is spent in bytes, of which a character has at least one.
	maxPage = 65536 - 500
	// omissionRoom is kept for saying what was left out.
	omissionRoom = 600
)

// page is a Markdown document that takes whole items while it has room.
type page struct {
	body, closing strings.Builder
	// command shows everything.
	command string
	omitted []string
}

// section is a run of items under a heading. An item is made only once those
// before it have fitted.
type section struct {
	heading string
	// lead comes before the first item, and trail after the last that fits.
	lead, trail string
	// noun is what an item is called when it is left out.
	noun  string
	count int
	item  func(i int) string
}

// newPage starts a page with a summary of our own and a notice, if there is one.
func newPage(summary, notice, command string) *page {
	p := &page{command: command}
	fmt.Fprintf(&p.body, "**%s**\n", summary)
	if notice != "" {
		fmt.Fprintf(&p.body, "\n> %s\n", prose(notice))
	}
	return p
}

// closeWith sets aside a last paragraph. It is called before any section is added.
func (p *page) closeWith(text string) { fmt.Fprintf(&p.closing, "\n%s\n", prose(text)) }

func (p *page) room() int { return maxPage - omissionRoom - p.body.Len() - p.closing.Len() }

// add writes as much of a section as fits in so many bytes.
func (p *page) add(s section, room int) {
	start, end := "### "+s.heading+"\n\n"+s.lead, ""
	if !strings.HasSuffix(p.body.String(), "\n\n") {
		start = "\n" + start
	}
	for i := range s.count {
		text := start + s.item(i)
		if room -= len(text); room < len(s.trail) {
			p.omitted = append(p.omitted, number(s.count-i)+" of "+Count(s.count, s.noun))
			break
		}
		p.body.WriteString(text)
		start, end = "", s.trail
	}
	p.body.WriteString(end)
}

func (p *page) writeTo(w io.Writer) error {
	text := strings.TrimRight(p.body.String(), "\n") + "\n"
	if len(p.omitted) > 0 {
		text += fmt.Sprintf("\n**Left out to fit in a comment:** %s. To see everything, run `%s` with `--format text` or `--format json`.\n",
			lists.InWords(p.omitted), p.command)
	}
	_, err := io.WriteString(w, text+p.closing.String())
	return err
}
