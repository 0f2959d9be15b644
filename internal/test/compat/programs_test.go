//go:build unix

package compat

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

// project is the top of the module, from this folder.
const project = "../../.."

// programs holds the binaries that have been built, by commit. It is a package
// variable because TestMain, which removes them, has no other way to share them.
var programs = struct {
	sync.Mutex
	dir   string
	paths map[string]string
}{paths: map[string]string{}}

func TestMain(m *testing.M) {
	var err error
	if programs.dir, err = os.MkdirTemp("", "cantus-releases-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := pgtest.Run(m)
	_ = os.RemoveAll(programs.dir)
	os.Exit(code)
}

// forEachRelease runs a test with the program of each released commit.
func forEachRelease(t *testing.T, test func(t *testing.T, released string)) {
	list, err := os.ReadFile("releases.txt")
	require.NoError(t, err)
	for commit := range strings.FieldsSeq(string(list)) {
		t.Run(commit[:7], func(t *testing.T) { test(t, releasedProgram(t, commit)) })
	}
}

func releasedProgram(t *testing.T, commit string) string {
	if exec.Command("git", "-C", project, "cat-file", "-e", commit+"^{commit}").Run() != nil {
		missing := fmt.Sprintf("this clone lacks the released commit %s; `git fetch --unshallow` gets it", commit)
		if os.Getenv("CANTUS_TEST_REQUIRE_RELEASES") == "1" {
			t.Fatal(missing)
		}
		t.Skip(missing)
	}
	return buildOnce(t, commit, func() string {
		archive, err := exec.Command("git", "-C", project, "archive", "--format=zip", commit).Output()
		require.NoError(t, err)
		files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
		require.NoError(t, err)
		source := filepath.Join(programs.dir, commit+"-source")
		require.NoError(t, os.CopyFS(source, files))
		return source
	})
}

func todaysProgram(t *testing.T) string {
	return buildOnce(t, "today", func() string { return project })
}

func buildOnce(t *testing.T, name string, source func() string) string {
	programs.Lock()
	defer programs.Unlock()
	if programs.paths[name] == "" {
		path := filepath.Join(programs.dir, name)
		output, err := exec.Command("go", "build", "-C", source(), "-buildvcs=false", "-ldflags=-s -w", "-o", path, ".").CombinedOutput()
		require.NoError(t, err, "%s", output)
		programs.paths[name] = path
	}
	return programs.paths[name]
}
