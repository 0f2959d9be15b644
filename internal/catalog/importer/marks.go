package importer

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

// mark is how a line of the comment above a block starts, where it says that
// something in the block is not known for sure. A later import may replace what is
// so marked. A user who has checked it deletes the line, and no download touches it again.
type mark string

const (
	rolesMark       mark = "Role CA is a guess"
	placeholderMark mark = "The shares are placeholders"
	disputeMark     mark = "The sources disagree"
	incompleteMark  mark = "The shares in the"
	doubtMark       mark = "This may be"
	nameMark        mark = "The division of this name is a guess"
	namesakeMark    mark = "It is a guess that"
)

// guessedRole is the one that a writer has where a file gives none.
const guessedRole = "CA"

func standInMark(code string) mark { return mark("The code " + code + " is a stand-in") }

// comment is the lines above a block, without their number signs.
type comment []string

func (m mark) starts(line string) bool { return strings.HasPrefix(line, string(m)) }

func (c comment) has(m mark) bool { return slices.ContainsFunc(c, m.starts) }

func (c *comment) add(m mark, rest string) {
	if line := string(m) + rest; !slices.Contains(*c, line) {
		*c = append(slices.Clip(*c), line)
	}
}

func (c *comment) drop(m mark) {
	if c.has(m) {
		*c = slices.DeleteFunc(slices.Clone(*c), m.starts)
	}
}

// commentOf returns the comment of a new work that is made from an input.
func commentOf(input *inputWork) comment {
	return strings.FieldsFunc(input.Comment, func(r rune) bool { return r == '\n' })
}

// knownRoles returns a writer's roles in the work below the comment, or nil if they
// may be a guess.
func (c comment) knownRoles(w *schema.Work, party *schema.Party) (roles []string) {
	for _, writer := range w.Writers {
		if writer.Party == party {
			roles = append(roles, writer.Role)
		}
	}
	if c.has(rolesMark) && slices.Contains(roles, guessedRole) {
		return nil
	}
	slices.Sort(roles)
	return slices.Compact(roles)
}

func (c comment) String() string { return strings.Join(c, "\n") }

// commentAbove returns the comment above a declared block. A file that cannot be read
// has no marks, and that error is reported if the file is to be changed.
func (im *importer) commentAbove(place schema.Place) comment {
	comments, read := im.comments[place.File]
	if !read {
		if raw, err := fs.ReadFile(im.FS, place.File); err == nil {
			if file, err := hcledit.Edit(place.File, raw); err == nil {
				comments = file.Comments()
			}
		}
		im.comments[place.File] = comments
	}
	return comments[place.Line]
}

// dropOutdatedMarks takes out the marks of what the work has since been told.
func (g *workGroup) dropOutdatedMarks() {
	if !g.work.PlaceholderShares {
		g.comment.drop(placeholderMark)
		g.comment.drop(incompleteMark)
	}
	if !g.work.PlaceholderShares && g.work.RegisterWith == nil {
		g.comment.drop(disputeMark)
	}
}

// markNamesakes says above a new work which of its parties have an IPI number only
// because they have another's name. A society that gives the others their numbers has
// not identified these, so they may be other people.
func (im *importer) markNamesakes(g *workGroup, input *inputWork) {
	if input.society == "" || input.Carries.OmitsIPIs {
		return
	}
	for _, m := range mentionsOf(input.Work) {
		if p := im.parties.matches[m].party; m.IPI == "" && p != nil && p.IPI != "" {
			g.comment.add(namesakeMark, fmt.Sprintf(" %s is %s (IPI %s): %s gives no IPI number here.", m.Party, p.Address(), p.IPI, input.origin()))
		}
	}
}
