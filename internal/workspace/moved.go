package workspace

import (
	"errors"
	"io/fs"

	"cantus/internal/layout"
	"cantus/schema"
)

// movedMarker is the file that says, in every clone, that state is in PostgreSQL.
// It stands beside the state folder, so that it outlives the removal of that.
const movedMarker = layout.StateFolder + ".moved"

const movedText = `This catalogue's state is in PostgreSQL. Keep this file in git: while it is here,
Cantus writes no state without CANTUS_STATE_URL.
`

// markMoved writes the marker, or removes it.
func markMoved(dir string, toDatabase bool) error {
	root, err := openFolder(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	if err := root.Remove(movedMarker); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if !toDatabase {
		return nil
	}
	return root.WriteFile(movedMarker, []byte(movedText), 0o666)
}

// checkNotMoved keeps a command that lacks the database's URL from writing state in
// files, which would part from the team's. One that only reads gets a warning.
func (w *Workspace) checkNotMoved(access Access) error {
	if w.options.Getenv(StateURLVariable) != "" || w.root == nil {
		return nil
	}
	if _, err := w.root.Lstat(movedMarker); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	const cause = "as " + movedMarker + " says, and " + StateURLVariable + " is not set. Set it. To go back to files, set it and run `cantus state migrate --to files`"
	if access.Write {
		return errors.New("this catalogue's state is in PostgreSQL, " + cause)
	}
	w.warnings = append(w.warnings, schema.Place{}.Warnf("State is in PostgreSQL", "What follows may be out of date: state has moved, %s.", cause))
	return nil
}
