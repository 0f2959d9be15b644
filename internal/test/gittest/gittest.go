// Package gittest makes throwaway git repositories for tests.
package gittest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Author is the author of every commit.
const Author = "Ada Roy <ada@example.com>"

// Repository is a working tree that none of the machine's git settings reach.
type Repository struct {
	Dir string
	// Now is the time of the latest commit. Each is an hour after the last.
	Now time.Time

	t testing.TB
}

// New makes an empty repository on the branch main. Options go to `git init`.
func New(t testing.TB, options ...string) *Repository {
	t.Helper()
	r := &Repository{Dir: t.TempDir(), Now: time.Date(2026, 3, 1, 9, 0, 0, 0, time.UTC), t: t}
	r.Git(append([]string{"init", "--initial-branch=main"}, options...)...)
	return r
}

// Clone clones the repository. Options go to `git clone`.
func (r *Repository) Clone(options ...string) *Repository {
	r.t.Helper()
	clone := &Repository{Dir: r.t.TempDir(), Now: r.Now, t: r.t}
	clone.Git(append(append([]string{"clone"}, options...), "file://"+filepath.ToSlash(r.Dir), ".")...)
	return clone
}

// Command prepares a program to run in the working tree, in an environment
// that holds only PATH and git's settings.
func (r *Repository) Command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(r.t.Context(), program, args...)
	date := r.Now.Format(time.RFC3339)
	cmd.Dir, cmd.Env = r.Dir, []string{
		"PATH=" + os.Getenv("PATH"), "GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=Ada Roy", "GIT_AUTHOR_EMAIL=ada@example.com", "GIT_AUTHOR_DATE=" + date,
		"GIT_COMMITTER_NAME=Ada Roy", "GIT_COMMITTER_EMAIL=ada@example.com", "GIT_COMMITTER_DATE=" + date,
	}
	return cmd
}

// Git runs a git command that must succeed, and returns what it printed.
func (r *Repository) Git(args ...string) string {
	r.t.Helper()
	out, err := r.Command("git", args...).CombinedOutput()
	require.NoError(r.t, err, "git %s: %s", strings.Join(args, " "), out)
	return strings.TrimSpace(string(out))
}

// Path returns the full path of a file in the working tree.
func (r *Repository) Path(name string) string { return filepath.Join(r.Dir, filepath.FromSlash(name)) }

// Write writes a file, and the folders that lead to it.
func (r *Repository) Write(name, content string) {
	r.t.Helper()
	require.NoError(r.t, os.MkdirAll(filepath.Dir(r.Path(name)), 0o755))
	require.NoError(r.t, os.WriteFile(r.Path(name), []byte(content), 0o644))
}

// Read returns the content of a file in the working tree.
func (r *Repository) Read(name string) string {
	r.t.Helper()
	content, err := os.ReadFile(r.Path(name))
	require.NoError(r.t, err)
	return string(content)
}

// Replace replaces the first occurrence of some text in a file, which must have one.
func (r *Repository) Replace(name, before, after string) {
	r.t.Helper()
	content := r.Read(name)
	require.Contains(r.t, content, before)
	r.Write(name, strings.Replace(content, before, after, 1))
}

// Commit commits everything, and returns the commit's ID.
func (r *Repository) Commit(subject string) string {
	r.t.Helper()
	r.Now = r.Now.Add(time.Hour)
	r.Git("add", "--all")
	r.Git("commit", "--allow-empty", "--message", subject)
	return r.Git("rev-parse", "HEAD")
}
