package schema

import (
	"bytes"
	"fmt"
	"io/fs"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"golang.org/x/text/encoding/unicode"

	"cantus/internal/layout"
)

// Files lists the HCL files of a catalogue, in order. Hidden folders and the
// state folder are no part of it.
func Files(fsys fs.FS) ([]string, error) {
	names, _, err := listFiles(fsys)
	return names, err
}

// listFiles is Files, and also returns what it passes over that may declare works.
func listFiles(fsys fs.FS) (names []string, passed unread, err error) {
	var total int64
	err = fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && layout.Skipped(entry.Name()):
			return fs.SkipDir
		case entry.IsDir():
			return nil
		case !layout.IsHCL(name):
			passed.note(name, entry)
			return nil
		}
		info, err := fs.Stat(fsys, name)
		switch {
		case entry.Type()&fs.ModeSymlink != 0 && (err != nil || info.IsDir()):
			return fmt.Errorf("%s is a symbolic link that does not lead to a file inside the catalogue's folder, and nothing outside is read", name)
		case err != nil:
			return err
		case !info.Mode().IsRegular():
			return fmt.Errorf("%s is not a regular file", name)
		case info.Size() > maxFileSize:
			return fmt.Errorf("%s is larger than %d MiB, the limit for one file; split it", name, maxFileSize>>20)
		}
		names = append(names, name)
		if total += info.Size(); total > maxCatalogSize || len(names) > maxFiles {
			return fmt.Errorf("the catalogue is past the limit of %d files or %d GiB", maxFiles, maxCatalogSize>>30)
		}
		return nil
	})
	return names, passed, err
}

// normalise returns a file's text as UTF-8 with line feeds and no byte-order
// mark. A legacy code page is refused, since the file does not say which.
func normalise(name string, raw []byte) ([]byte, *hcl.Diagnostic) {
	text := bytes.TrimPrefix(raw, []byte("\xef\xbb\xbf"))
	if bytes.HasPrefix(raw, []byte("\xff\xfe")) || bytes.HasPrefix(raw, []byte("\xfe\xff")) {
		// The decoder does not fail: it writes U+FFFD, which no value may hold.
		text, _ = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(raw)
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return nil, wrongEncoding(name, text[:at], "It holds NUL bytes, so it is UTF-32, UTF-16 without a byte-order mark, or not text.")
	}
	if !utf8.Valid(text) {
		at := 0
		for r, size := utf8.DecodeRune(text); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRune(text[at:]) {
			at += size
		}
		return nil, wrongEncoding(name, text[:at], fmt.Sprintf("Byte 0x%02X suggests a legacy encoding such as Windows-1252 or Latin-1.", text[at]))
	}
	return text, nil
}

func wrongEncoding(name string, before []byte, cause string) *hcl.Diagnostic {
	pos := hcl.Pos{Line: 1 + bytes.Count(before, []byte("\n")), Column: 1}
	return errorAt(hcl.Range{Filename: name, Start: pos, End: pos}, "File is not UTF-8", cause+" Save the file as UTF-8.")
}
