package hcledit

import (
	"bytes"
	"slices"
	"strings"
)

// Comments returns each run of lines that start with a number sign, by the number
// of the line below it. The lines are as [Comment] takes them.
func (f *File) Comments() map[int][]string {
	comments := make(map[int][]string)
	var run []string
	number := 0
	for line := range bytes.Lines(f.source) {
		number++
		if text, isComment := commentText(line); isComment {
			run = append(run, text)
		} else if run != nil {
			comments[number] = run
			run = nil
		}
	}
	return comments
}

func commentText(line []byte) (text string, isComment bool) {
	rest, isComment := bytes.CutPrefix(line, []byte("#"))
	if !isComment {
		return "", false
	}
	return string(bytes.TrimSpace(rest)), true
}

// UpdateComment changes the comment above the block at an address to the wanted
// lines. Those that it has already stay as they are written, and the rest follow them.
func (f *File) UpdateComment(address string, wanted []string) error {
	syntax, err := f.find(address)
	if err != nil {
		return err
	}
	r := revision{source: f.source}
	end := r.lineStart(syntax.Range().Start.Byte)
	start := end
	var kept []byte
	added := slices.Clone(wanted)
	for start > 0 {
		line := f.source[r.lineStart(start-1):start]
		text, isComment := commentText(line)
		if !isComment {
			break
		}
		if slices.Contains(wanted, text) {
			kept = slices.Concat(line, kept)
			added = slices.DeleteFunc(added, func(other string) bool { return other == text })
		}
		start -= len(line)
	}
	text := string(kept) + f.withFileLineEnds(string(Comment(strings.Join(added, "\n"))))
	f.comments = append(f.comments, splice{start, end, text})
	return nil
}
