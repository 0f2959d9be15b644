package schema

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/layout"
)

var (
	// nearlyHCL matches the names of files that were probably meant to be read:
	// album.hcl.txt, Album.HCL, "album.hcl copy", album.hlc and album.tf.
	nearlyHCL = regexp.MustCompile(`(?i)\.hcl([^a-z]|$)|\.(hc|hlc|tf|tofu)(\.txt)?$`)
	// setAside matches what editors, git and people call a copy that is not meant to be read.
	setAside = regexp.MustCompile(`(?i)[~#]$|\.(bak|backup|old|orig|rej|save|sw[a-p]|te?mp|example|sample|disabled)(\.\d+)?$`)

	terraformName = regexp.MustCompile(`(?i)\.(tf|tofu)$`)
	// These two match the blocks that only one of the languages has.
	terraformBlock = regexp.MustCompile(`(?m)^[ \t]*(terraform[ \t]*\{|(resource|data|module|variable|output)[ \t]+["\w])`)
	catalogBlock   = regexp.MustCompile(`(?m)^[ \t\x{feff}]*(work|party|split|merge|decision)[ \t]+"?[\pL\pN_-]+"?[ \t]*\{`)
)

// unread is what a catalogue's folder holds that is not read and may declare
// works, which must not go unregistered in silence.
type unread struct {
	// files are nearly named as HCL files are, and links are not followed.
	files, links []string
}

// note takes an entry that is neither a folder nor one of the catalogue's files.
func (u *unread) note(name string, entry fs.DirEntry) {
	switch base := entry.Name(); {
	case nearlyHCL.MatchString(base) && !setAside.MatchString(base):
		u.files = append(u.files, name)
	case entry.Type()&fs.ModeSymlink != 0 && !layout.Skipped(base):
		u.links = append(u.links, name)
	}
}

// warnings looks into what was noted, and gives one warning for each cause.
func (u *unread) warnings(fsys fs.FS) (diags hcl.Diagnostics) {
	warn := func(names []string, summary, format string) {
		if len(names) > 0 {
			diags = append(diags, &hcl.Diagnostic{Severity: hcl.DiagWarning, Summary: summary, Detail: fmt.Sprintf(format, someOf(names))})
		}
	}
	warn(misnamed(fsys, u.files), "File is not read",
		"Nothing that is declared in %s is registered, since only names that end in .hcl, in lower case, are read. "+
			"Rename such a file, or move it to a hidden folder if it is no part of the catalogue.")
	warn(slices.DeleteFunc(u.links, func(name string) bool { return !mayLeadToHCL(fsys, name) }), "Symbolic link is not followed",
		"No HCL file is read through %s, since a link to a folder or out of the catalogue is never followed. "+
			"Move any such files here, or start the link's name with a dot if it leads to no part of the catalogue.")
	return diags
}

// misnamed leaves out the files of other programs, such as a folder of
// Terraform, unless they hold a catalogue's blocks.
func misnamed(fsys fs.FS, names []string) []string {
	declares, terraformFolders := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		text := peek(fsys, name)
		declares[name] = catalogBlock.Match(text)
		if terraformName.MatchString(name) && terraformBlock.Match(text) {
			terraformFolders[path.Dir(name)] = true
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		isTerraform := terraformName.MatchString(name) && terraformFolders[path.Dir(name)]
		return !declares[name] && (isTerraform || layout.IsForeign(path.Base(name)))
	})
}

// peek returns the start of a regular file, or nothing if that cannot be read.
// Dropping NUL bytes makes the keywords of UTF-16 legible.
func peek(fsys fs.FS, name string) []byte {
	const most = 64 << 10
	if info, err := fs.Stat(fsys, name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, most))
	return bytes.ReplaceAll(bytes.TrimLeft(text, "\xff\xfe"), []byte{0}, nil)
}

// mayLeadToHCL reports whether a link leads to a folder with an HCL file in it,
// or outside the catalogue's folder, where Cantus does not look.
func mayLeadToHCL(fsys fs.FS, link string) bool {
	found := false
	err := fs.WalkDir(fsys, link, func(name string, _ fs.DirEntry, err error) error {
		if found = layout.IsHCL(name); found {
			return fs.SkipAll
		}
		return err
	})
	return found || err != nil && !errors.Is(err, fs.ErrNotExist)
}

// someOf lists the first few names, and counts the rest.
func someOf(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s or %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return names[0]
}
