// Package scaffold writes the files that a catalogue starts with: a small
// example on the simulator, and the workflows that check and apply it.
package scaffold

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
)

//go:embed templates
var templates embed.FS

// File is a file to write. Its name has forward slashes.
type File struct {
	Name    string
	Content []byte
}

// Starter returns a catalogue that applies as it is.
func Starter() ([]File, error) {
	var files []File
	for _, name := range []string{"providers.hcl", "parties.hcl", "works.hcl"} {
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
