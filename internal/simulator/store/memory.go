package store

import (
	"hash/crc32"
	"strings"
	"sync"
)

// memory holds an immutable tree, so a transaction commits by replacing the
// root and rolls back by doing nothing.
type memory struct {
	mu   sync.Mutex
	root *node
}

func (m *memory) Exists() bool { return true }

func (m *memory) View(fn func(*Tx) error) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	return run(&tree{m.root}, fn)
}

func (m *memory) Update(fn func(*Tx) error) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	t := &tree{m.root}
	if err := run(t, fn); err != nil {
		return err
	}
	m.root = t.root
	return nil
}

func (m *memory) Fill(n int, step func(*Tx, int) error) error {
	return m.Update(steps(0, n, step))
}

// tree is a treap. A deleted key stays in it with a nil value.
type tree struct{ root *node }

type node struct {
	key         string
	value       []byte
	priority    uint32
	left, right *node
}

func (t *tree) get(key string) []byte {
	for n := t.root; n != nil; {
		switch {
		case key < n.key:
			n = n.left
		case key > n.key:
			n = n.right
		default:
			return n.value
		}
	}
	return nil
}

func (t *tree) set(key string, value []byte) error {
	t.root = t.root.with(key, value)
	return nil
}

func (t *tree) scan(prefix string, yield func(string, []byte) bool) { t.root.walk(prefix, yield) }

// with returns a copy of the path to key, and shares the rest.
func (n *node) with(key string, value []byte) *node {
	if n == nil {
		// The odd multiplier scatters the checksums of consecutive keys.
		return &node{key: key, value: value, priority: crc32.ChecksumIEEE([]byte(key)) * 0x9E3779B1}
	}
	top := *n
	switch {
	case key < n.key:
		top.left = n.left.with(key, value)
		if child := top.left; child.priority > top.priority {
			top.left, child.right = child.right, &top
			return child
		}
	case key > n.key:
		top.right = n.right.with(key, value)
		if child := top.right; child.priority > top.priority {
			top.right, child.left = child.left, &top
			return child
		}
	default:
		top.value = value
	}
	return &top
}

func (n *node) walk(prefix string, yield func(string, []byte) bool) bool {
	switch {
	case n == nil:
		return true
	case strings.HasPrefix(n.key, prefix):
		return n.left.walk(prefix, yield) && (n.value == nil || yield(n.key, n.value)) && n.right.walk(prefix, yield)
	case n.key < prefix:
		return n.right.walk(prefix, yield)
	default:
		return n.left.walk(prefix, yield)
	}
}
