package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// maxLinks is how many symbolic links one path may lead through, as in os.Root.
const maxLinks = 8

var (
	errEscapes      = errors.New("path leads out of the catalogue's folder")
	errTooManyLinks = errors.New("too many levels of symbolic links")
)

// Tree is the repository's folder as it was at one commit. It is a file system
// that is safe for concurrent use, and that no symbolic link leads out of.
type Tree struct {
	blobs *blobReader
	nodes map[string]*node
	// Submodules are the folders whose files belong to other repositories.
	// They are empty here.
	Submodules []string
}

// EmptyTree returns the folder as it was before the first commit.
func EmptyTree() *Tree { return &Tree{nodes: map[string]*node{".": {name: ".", mode: fs.ModeDir}}} }

// Tree returns the folder at a commit, which is an ID from Resolve or History.
// It is empty if the commit has no such folder.
func (r *Repository) Tree(ctx context.Context, commit string) (*Tree, error) {
	return r.TreeOf(ctx, commit, r.Prefix)
}

// TreeOf is Tree for any folder, given by its path from the top of the repository.
func (r *Repository) TreeOf(ctx context.Context, commit, folder string) (*Tree, error) {
	args := []string{"ls-tree", "-r", "-z", "--long", "--full-tree", "--", commit}
	if folder = path.Clean(folder); folder != "." {
		args = append(args, ":(literal)"+folder+"/")
	}
	out, err := r.run(ctx, args...)
	if err != nil {
		return nil, err
	}
	t := EmptyTree()
	t.blobs = r.blobs
	for line := range strings.SplitSeq(out, "\x00") {
		about, name, _ := strings.Cut(line, "\t")
		name = strings.TrimPrefix(name, folder+"/")
		f := strings.Fields(about)
		if len(f) != 4 || !fs.ValidPath(name) || t.nodes[name] != nil {
			continue
		}
		n := &node{id: f[2]}
		switch f[0] {
		case "160000":
			n.mode, t.Submodules = fs.ModeDir, append(t.Submodules, name)
		case "120000":
			n.mode = fs.ModeSymlink
		}
		// A blob that a partial clone lacks has no size, and fails when it is read.
		n.size, _ = strconv.ParseInt(f[3], 10, 64)
		t.add(name, n)
	}
	return t, nil
}

func (t *Tree) add(name string, n *node) {
	n.name, t.nodes[name] = path.Base(name), n
	folder := path.Dir(name)
	if t.nodes[folder] == nil {
		t.add(folder, &node{mode: fs.ModeDir})
	}
	t.nodes[folder].children = append(t.nodes[folder].children, fs.FileInfoToDirEntry(n))
}

// find follows a path, and the symbolic links along it.
func (t *Tree) find(op, name string) (*node, error) {
	fail := func(err error) (*node, error) { return nil, &fs.PathError{Op: op, Path: name, Err: err} }
	if !fs.ValidPath(name) {
		return fail(fs.ErrInvalid)
	}
	at, rest, links := ".", strings.Split(name, "/"), 0
	for len(rest) > 0 {
		next := path.Join(at, rest[0])
		n := t.nodes[next]
		switch rest = rest[1:]; {
		case next == "..":
			return fail(errEscapes)
		case n == nil || !t.nodes[at].IsDir():
			return fail(fs.ErrNotExist)
		case n.mode != fs.ModeSymlink:
			at = next
			continue
		}
		if links++; links > maxLinks {
			return fail(errTooManyLinks)
		}
		target, err := t.blobs.read(n.id)
		if err != nil {
			return fail(err)
		}
		if path.IsAbs(string(target)) {
			return fail(errEscapes)
		}
		rest = append(strings.Split(string(target), "/"), rest...)
	}
	return t.nodes[at], nil
}

// Stat implements [fs.StatFS].
func (t *Tree) Stat(name string) (fs.FileInfo, error) {
	n, err := t.find("stat", name)
	if err != nil {
		return nil, err
	}
	return n, nil
}

// ReadFile implements [fs.ReadFileFS].
func (t *Tree) ReadFile(name string) ([]byte, error) {
	n, err := t.find("open", name)
	if err != nil {
		return nil, err
	}
	if n.IsDir() {
		return nil, fmt.Errorf("%s is a folder", name)
	}
	content, err := t.blobs.read(n.id)
	if err != nil {
		return nil, &fs.PathError{Op: "read", Path: name, Err: err}
	}
	return content, nil
}

// Open implements [fs.FS].
func (t *Tree) Open(name string) (fs.File, error) {
	n, err := t.find("open", name)
	if err != nil {
		return nil, err
	}
	if n.IsDir() {
		return &folder{node: n, unread: slices.Clone(n.children)}, nil
	}
	content, err := t.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return newFile(n, content), nil
}

// BlobID identifies the content of a file without reading it. It is empty if
// there is no such file.
func (t *Tree) BlobID(name string) string {
	if n, err := t.find("stat", name); err == nil && !n.IsDir() {
		return n.id
	}
	return ""
}

// Only returns a tree with those of the named files that this one has.
func (t *Tree) Only(names []string) *Tree {
	part := EmptyTree()
	part.blobs = t.blobs
	for _, name := range names {
		if n, err := t.find("open", name); err == nil && !n.IsDir() && part.nodes[name] == nil {
			part.add(name, &node{id: n.id, size: n.size})
		}
	}
	return part
}
