package git

import (
	"bytes"
	"io"
	"io/fs"
	"time"
)

// node is a file, folder or symbolic link of a Tree, and its fs.FileInfo.
type node struct {
	name     string
	mode     fs.FileMode
	id       string
	size     int64
	children []fs.DirEntry
}

func (n *node) Name() string       { return n.name }
func (n *node) Size() int64        { return n.size }
func (n *node) Mode() fs.FileMode  { return n.mode | 0o444 }
func (n *node) ModTime() time.Time { return time.Time{} }
func (n *node) IsDir() bool        { return n.mode.IsDir() }
func (n *node) Sys() any           { return nil }

func (n *node) Stat() (fs.FileInfo, error) { return n, nil }
func (n *node) Close() error               { return nil }

// file is an open file.
type file struct {
	*node
	io.Reader
}

func newFile(n *node, content []byte) *file { return &file{n, bytes.NewReader(content)} }

// folder is an open folder.
type folder struct {
	*node
	unread []fs.DirEntry
}

func (f *folder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.name, Err: fs.ErrInvalid}
}

func (f *folder) ReadDir(count int) ([]fs.DirEntry, error) {
	if count > 0 && len(f.unread) == 0 {
		return nil, io.EOF
	}
	if count <= 0 || count > len(f.unread) {
		count = len(f.unread)
	}
	entries := f.unread[:count:count]
	f.unread = f.unread[count:]
	return entries, nil
}
