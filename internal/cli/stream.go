package cli

import (
	"fmt"
	"io"
	"sync/atomic"
)

// stream is standard output or standard error. It remembers a write that has
// failed, so that a command need not check each line that it prints.
type stream struct {
	writer io.Writer
	name   string
	// columns is [System.Columns].
	columns int
	// failed, if not nil, is called when a write fails.
	failed  func()
	failure atomic.Pointer[error]
}

func (s *stream) Write(text []byte) (int, error) {
	n, err := s.writer.Write(text)
	if err == nil {
		return n, nil
	}
	s.failure.CompareAndSwap(nil, new(fmt.Errorf("cannot write to %s: %w", s.name, err)))
	if s.failed != nil {
		s.failed()
	}
	return n, s.err()
}

// err returns the first failure, or nil.
func (s *stream) err() error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}
