package git

import (
	"bytes"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"cantus/internal/generic/parallel"
	"cantus/internal/layout"
	"cantus/schema"
	"cantus/state"
)

// Head describes the checked-out commit, and says whether the catalogue in dir
// is other than that commit has it. Extra names the files, relative to dir,
// that the catalogue needs besides its HCL. State does not count.
func Head(ctx context.Context, dir string, extra ...string) (state.Run, error) {
	r, err := Open(ctx, dir)
	if err != nil {
		return state.Run{}, err
	}
	defer r.Close()
	commits, err := r.commits(ctx, "--max-count=1")
	if err != nil {
		return state.Run{}, err
	}
	changed, err := r.Uncommitted(ctx, extra...)
	if err != nil {
		return state.Run{}, err
	}
	return state.Run{Commit: commits[0].ID, Author: commits[0].Author, Dirty: len(changed) > 0}, nil
}

// Uncommitted lists the catalogue's files, and the extra ones, that are
// modified, staged, deleted, untracked or ignored.
//
// It compares contents itself. `git status` would run the repository's
// filters, and would trust the index's assume-unchanged marks.
func (r *Repository) Uncommitted(ctx context.Context, extra ...string) ([]string, error) {
	tree, err := r.Tree(ctx, "HEAD")
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(r.dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	names, err := schema.Files(root.FS())
	if err != nil {
		return nil, err
	}
	for _, name := range extra {
		if name != "" {
			names = append(names, path.Clean(filepath.ToSlash(name)))
		}
	}
	staged, err := r.run(ctx, "diff-index", "--cached", "--name-only", "--relative", "--no-renames", "--no-ext-diff", "-z", "HEAD", "--")
	if err != nil {
		return nil, err
	}
	changed := slices.DeleteFunc(strings.Split(staged, "\x00"), func(name string) bool {
		return !layout.IsHCL(name) && !slices.Contains(names, name)
	})
	for name, n := range tree.nodes {
		if !n.IsDir() && layout.IsHCL(name) {
			names = append(names, name)
		}
	}
	names = distinct(names)
	same, failures := make([]bool, len(names)), make([]error, len(names))
	parallel.Each(len(names), func(i int) { same[i], failures[i] = tree.holds(root.FS(), names[i]) })
	for i, name := range names {
		if !same[i] {
			changed = append(changed, name)
		}
	}
	return distinct(changed), errors.Join(failures...)
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// holds reports whether the tree has a file as it is in the working tree, give
// or take what a checkout does to it: line endings, and Git LFS.
func (t *Tree) holds(working fs.FS, name string) (bool, error) {
	id := t.BlobID(name)
	content, err := fs.ReadFile(working, name)
	switch {
	case id == "" || errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, err
	case id == hashLike(id, content):
		return true, nil
	}
	committed, err := t.ReadFile(name)
	if err != nil {
		return false, err
	}
	if bytes.HasPrefix(committed, []byte("version https://git-lfs.")) {
		return bytes.Contains(committed, fmt.Appendf(nil, "\noid sha256:%x\n", sha256.Sum256(content))), nil
	}
	return layout.IsHCL(name) && bytes.Equal(committed, bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))), nil
}

// hashLike returns the ID of content in a repository whose IDs are like id.
func hashLike(id string, content []byte) string {
	hash := sha1.New()
	if len(id) == hex.EncodedLen(sha256.Size) {
		hash = sha256.New()
	}
	fmt.Fprintf(hash, "blob %d\x00", len(content))
	hash.Write(content)
	return hex.EncodeToString(hash.Sum(nil))
}
