package audit

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/render"
)

// maxCodes is how many of an event's works the text names.
const maxCodes = 10

// WriteText writes entries for a terminal, with each commit's changes together.
func WriteText(w io.Writer, entries []*Entry, style render.Style) error {
	p := page{bufio.NewWriter(w), style}
	if len(entries) == 0 {
		p.line(0, "Nothing has been committed or applied yet.")
	}
	var last *git.Commit
	for i, e := range entries {
		if i > 0 && (e.Commit != nil || last != nil) {
			p.line(0, "")
		}
		if e.Commit == nil {
			p.event(e.Answers[0])
		} else {
			if e.Commit != last {
				p.painted(0, style.Yellow, fmt.Sprintf("%s  %s  %s  %s", moment(e.Commit.Authored), git.Short(e.Commit.ID), e.Commit.Author, e.Commit.Subject))
			}
			p.change(e)
		}
		last = e.Commit
	}
	return p.Flush()
}

// page cleans all that it writes, and wraps it on a terminal.
type page struct {
	*bufio.Writer
	style render.Style
}

func (p page) line(indent int, text string) { p.painted(indent, render.Style{}.Bold, text) }

func (p page) painted(indent int, paint func(string) string, text string) {
	fmt.Fprintln(p, p.style.Wrap(strings.Repeat(" ", indent)+paint(render.Clean(text))))
}

func (p page) change(e *Entry) {
	c := e.Change
	heading := strings.TrimSpace(string(c.Action) + " " + c.Address)
	if c.Title != "" {
		heading += ` "` + c.Title + `"`
	}
	if c.Code != "" {
		heading += " (" + c.Code + ")"
	}
	p.painted(2, p.style.Bold, heading)
	for _, d := range Differences(c) {
		p.line(6, render.Style{}.Difference(d))
	}
	if c.Note != "" {
		p.line(6, c.Note)
	}
	for _, a := range e.Answers {
		paint, outcome := p.style.Green, "Applied"
		if a.Failed {
			paint, outcome = p.style.Red, "Failed"
		}
		if a.Overtaken {
			outcome += " with later changes"
		}
		p.painted(6, paint, fmt.Sprintf("%s %s from %s, %s", outcome, moment(a.At), git.Short(a.Run.Commit), describeAnswer(a, "")))
	}
	switch {
	case len(e.Awaiting) > 0:
		p.painted(6, p.style.Yellow, "Not yet applied to "+strings.Join(e.Awaiting, " and ")+".")
	case e.Status == InState:
		p.painted(6, p.style.Dim, "Nothing is left to send, but no apply of this commit is recorded at every registry.")
	case e.Status == NothingToSend && c.After != nil:
		p.painted(6, p.style.Dim, "No registry is sent this.")
	}
}

func (p page) event(a Answer) {
	about := a.Address
	if n := len(a.Codes); n > maxCodes {
		about += " (" + render.Count(n, "work") + ")"
	} else if n > 0 {
		about += " (" + strings.Join(a.Codes, ", ") + ")"
	}
	text, paint := moment(a.At)+"  "+describeAnswer(a, " "+strings.TrimSpace(about)), render.Style{}.Bold
	if a.Failed {
		text, paint = text+" [failed]", p.style.Red
	}
	switch {
	case !sends(a):
	case a.Run.Commit == "":
		text += " [from uncommitted files]"
	case a.Run.Dirty:
		text += " [from uncommitted changes to " + git.Short(a.Run.Commit) + "]"
	default:
		text += " [from " + git.Short(a.Run.Commit) + "]"
	}
	p.painted(0, paint, text)
}

func describeAnswer(a Answer, about string) string {
	environment := a.Scope.Environment
	if a.IsSimulated() {
		environment = "simulated"
	}
	text := fmt.Sprintf("%s (%s, account %s) %s", a.Scope.Provider, environment, a.Scope.Account, strings.TrimSpace(a.Action+about))
	if a.Answer != "" {
		text += ": " + a.Answer
	}
	if a.Endpoint != "" {
		text += " [at " + a.Endpoint + "]"
	}
	return text
}

func moment(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") }
