// Package scaffold writes the files that a catalogue starts with: a small
// example on the simulator, and the workflows that check and apply it.
package scaffold

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"

	"cantus/planner"
)

//go:embed templates
var templates embed.FS

// File is a file to write. Its name has forward slashes.
type File struct {
	Name    string
	Content []byte
}

// providersHeading comes before the blocks of a new catalogue's providers.
const providersHeading = `# The registries that this catalogue is kept in. Delete any that you do not use.
#
# On the simulator, nothing leaves this machine and no ISWC is real. Credentials
# for the other environments come from environment variables, never from these
# files: ` + "`cantus doctor`" + ` says which are missing.
`

// Providers returns a new catalogue's file of providers, with a block on the
// simulator for each type that offers one.
func Providers(types planner.ProviderTypes) File {
	content := providersHeading
	for _, providerType := range types {
		if providerType.Starter != "" {
			content += "\n" + providerType.Starter
		}
	}
	return File{"providers.hcl", []byte(content)}
}

// Starter returns a catalogue that applies as it is.
func Starter(types planner.ProviderTypes) ([]File, error) {
	files := []File{Providers(types)}
	for _, name := range []string{"parties.hcl", "works.hcl"} {
		content, err := templates.ReadFile("templates/catalog/" + name)
		if err != nil {
			return nil, err
		}
		files = append(files, File{name, content})
	}
	return files, nil
}

// Write writes a file below dir, unless something has that name already.
func (f File) Write(dir string) (written bool, err error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return false, err
	}
	defer root.Close()
	if err := root.MkdirAll(path.Dir(f.Name), 0o777); err != nil {
		return false, err
	}
	out, err := root.OpenFile(f.Name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	_, err = out.Write(f.Content)
	if err = errors.Join(err, out.Close()); err != nil {
		// A second attempt would keep the fragment as the user's own file.
		return false, errors.Join(err, root.Remove(f.Name))
	}
	return true, nil
}
