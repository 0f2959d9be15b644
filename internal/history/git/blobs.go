package git

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"sync"
)

var errMissing = errors.New("git does not have this file's content; a partial clone must fetch it first")

// blobReader reads the contents of files from one `git cat-file --batch`,
// which it starts when the first is needed.
type blobReader struct {
	command func() *exec.Cmd

	mu       sync.Mutex
	process  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
}

func (b *blobReader) read(id string) ([]byte, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.process == nil {
		if err := b.start(); err != nil {
			return nil, fmt.Errorf("running git: %w", err)
		}
	}
	content, err := b.ask(id)
	if err != nil {
		// The next reply would start in the middle of this one.
		b.stop()
	}
	return content, err
}

func (b *blobReader) start() error {
	process := b.command()
	requests, err := process.StdinPipe()
	if err != nil {
		return err
	}
	replies, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	b.process, b.requests, b.replies = process, requests, bufio.NewReader(replies)
	return nil
}

func (b *blobReader) ask(id string) ([]byte, error) {
	if _, err := io.WriteString(b.requests, id+"\n"); err != nil {
		return nil, fmt.Errorf("git cat-file: %w", err)
	}
	heading, err := b.replies.ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("git cat-file: %w", err)
	}
	var size int
	if _, err := fmt.Sscanf(heading, id+" blob %d\n", &size); err != nil {
		return nil, errMissing
	}
	content := make([]byte, size+len("\n"))
	if _, err := io.ReadFull(b.replies, content); err != nil {
		return nil, fmt.Errorf("git cat-file: %w", err)
	}
	return content[:size], nil
}

func (b *blobReader) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.process != nil {
		b.stop()
	}
}

// stop ignores how the process ends: every read has had its own error.
func (b *blobReader) stop() {
	_ = b.requests.Close()
	_, _ = io.Copy(io.Discard, b.replies)
	_ = b.process.Wait()
	b.process = nil
}
