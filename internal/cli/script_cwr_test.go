package cli_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"cantus/internal/simulator/society"
	"cantus/internal/simulator/store"
)

// collect RECEIVER IN FIRST SECOND has the society with a code empty the folder IN. It
// leaves its first acknowledgements in FIRST, and its second ones in SECOND, zipped.
// $FIRST and $SECOND are then the paths of the last of each.
func collectCommand(ts *testscript.TestScript, _ bool, args []string) {
	paths, err := filepath.Glob(filepath.Join(ts.MkAbs(args[1]), "CW*"))
	ts.Check(err)
	if len(paths) == 0 {
		ts.Fatalf("there is no file to collect")
	}
	for _, path := range paths {
		file := society.File{Name: filepath.Base(path), Content: []byte(ts.ReadFile(path))}
		ts.Check(os.Remove(path))
		var acks []society.File
		ts.Check(store.New(ts.MkAbs("society.db")).Update(func(tx *store.Tx) (err error) {
			acks, err = society.Receive(tx, args[0], file)
			return err
		}))
		ts.Setenv("FIRST", filepath.Join(ts.MkAbs(args[2]), acks[0].Name))
		ts.Check(os.WriteFile(ts.Getenv("FIRST"), acks[0].Content, 0o600))
		for _, ack := range acks[1:] {
			name := strings.TrimSuffix(ack.Name, ".V21") + ".zip"
			ts.Setenv("SECOND", filepath.Join(ts.MkAbs(args[3]), name))
			ts.Check(os.WriteFile(ts.Getenv("SECOND"), zipped(ts, ack), 0o600))
		}
	}
}

func zipped(ts *testscript.TestScript, file society.File) []byte {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	member, err := archive.Create(file.Name)
	ts.Check(err)
	_, err = member.Write(file.Content)
	ts.Check(err)
	ts.Check(archive.Close())
	return content.Bytes()
}
