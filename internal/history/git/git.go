// Package git reads a catalogue's history by calling the git program.
//
// It only reads, and only with plumbing commands. It runs none of a
// repository's hooks, filters or other configured programs, and never fetches.
package git

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// ErrNoHistory matches every error that means that there is no commit to speak
// of: git is not installed, the folder is in no repository, or the repository
// has no commits.
var ErrNoHistory = errors.New("no git history")

// Repository is a git repository as seen from one of its folders. Close it
// after reading files from a [Tree].
type Repository struct {
	// Prefix is the folder's path from the top of the repository, with forward
	// slashes and none at either end. It is empty for the top itself.
	Prefix string
	// Shallow means that the clone lacks its older commits.
	Shallow bool

	dir   string
	blobs *blobReader
}

// Open finds the repository that holds dir. The context bounds the reading of
// files from the repository's trees.
func Open(ctx context.Context, dir string) (*Repository, error) {
	r := &Repository{dir: dir}
	r.blobs = &blobReader{command: func() *exec.Cmd { return r.command(ctx, "cat-file", "--batch") }}
	out, err := r.run(ctx, "rev-parse", "--is-inside-work-tree", "--is-shallow-repository", "--show-prefix")
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, fmt.Errorf("%w: the git program is not installed", ErrNoHistory)
	case err != nil && !strings.Contains(err.Error(), "not a git repository"):
		return nil, err
	}
	answers := strings.SplitN(out, "\n", 3)
	if len(answers) < 3 || answers[0] != "true" {
		return nil, fmt.Errorf("%w: the catalogue is not in a git repository", ErrNoHistory)
	}
	r.Shallow, r.Prefix = answers[1] == "true", strings.TrimSuffix(strings.TrimSuffix(answers[2], "\n"), "/")
	return r, nil
}

// Close ends the process that reads files, if one was started.
func (r *Repository) Close() { r.blobs.close() }

// Prefix returns the [Repository.Prefix] of dir.
func Prefix(ctx context.Context, dir string) (string, error) {
	r, err := Open(ctx, dir)
	if err != nil {
		return "", err
	}
	return r.Prefix, nil
}

// Top returns the top of the repository that holds dir, and dir's path
// from there. A folder in no repository is taken for the top of a future one.
func Top(ctx context.Context, dir string) (top, prefix string, err error) {
	if prefix, err = Prefix(ctx, dir); errors.Is(err, ErrNoHistory) || err == nil && prefix == "" {
		return dir, "", nil
	} else if err != nil {
		return "", "", err
	}
	if top, err = filepath.Abs(dir); err == nil {
		top, err = filepath.EvalSymlinks(top)
	}
	for range strings.SplitSeq(prefix, "/") {
		top = filepath.Dir(top)
	}
	return top, prefix, err
}

func (r *Repository) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "git", slices.Concat([]string{
		"-C", r.dir, "--no-replace-objects", "--no-optional-locks", "-c", "core.fsmonitor=", "-c", "core.hooksPath=" + os.DevNull,
	}, args)...)
	// A git hook that runs Cantus inherits these. The first three would make
	// git take the catalogue's folder for the top of the repository.
	inherited := []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_LITERAL_PATHSPECS"}
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return slices.Contains(inherited, name)
	})
	// Older versions of git ignore GIT_NO_LAZY_FETCH, but cannot fetch with no protocol allowed.
	cmd.Env = append(cmd.Env, "LC_ALL=C", "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_TERMINAL_PROMPT=0")
	return cmd
}

// errAbsent is how git's queries answer no: with status 1 and no message.
var errAbsent = errors.New("git found nothing")

func (r *Repository) run(ctx context.Context, args ...string) (string, error) {
	return r.runWithInput(ctx, "", args...)
}

func (r *Repository) runWithInput(ctx context.Context, input string, args ...string) (string, error) {
	cmd := r.command(ctx, args...)
	if input != "" {
		cmd.Stdin = strings.NewReader(input)
	}
	out, err := cmd.Output()
	var exit *exec.ExitError
	switch {
	case err == nil:
		return string(out), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case !errors.As(err, &exit):
		return "", fmt.Errorf("running git: %w", err)
	case exit.ExitCode() == 1 && len(exit.Stderr) == 0:
		return "", errAbsent
	}
	return "", fmt.Errorf("git %s: %s", args[0], bytes.TrimPrefix(bytes.TrimSpace(exit.Stderr), []byte("fatal: ")))
}
