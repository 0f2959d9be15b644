package pgtest

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// daemon is a running program that speaks PostgreSQL's protocol on loopback.
type daemon struct {
	port    int
	process *os.Process
	exited  chan struct{}
}

// startDaemon runs a command on a free port, and waits until its URL answers.
func startDaemon(command func(port int) (*exec.Cmd, error), url func(port int) string) (d *daemon, err error) {
	// Another process can take the port between our choosing and its use.
	for range 3 {
		d, err = tryPort(command, url)
		if err == nil {
			break
		}
	}
	return d, err
}

func tryPort(command func(port int) (*exec.Cmd, error), url func(port int) string) (*daemon, error) {
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	cmd, err := command(port)
	if err != nil {
		return nil, err
	}
	var output bytes.Buffer
	cmd.Stdout = &output
	cmd.Stderr = &output
	d := &daemon{port: port, exited: make(chan struct{})}
	if err := d.launch(cmd); err != nil {
		return nil, err
	}
	name := filepath.Base(cmd.Path)
	for deadline := time.After(patience); execute(url(port), "SELECT 1") != nil; {
		select {
		case <-d.exited:
			return nil, fmt.Errorf("%s stopped as it started:\n%s", name, &output)
		case <-deadline:
			d.kill()
			return nil, fmt.Errorf("%s did not answer:\n%s", name, &output)
		case <-time.After(20 * time.Millisecond):
		}
	}
	return d, nil
}

func freePort() (int, error) {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	return probe.Addr().(*net.TCPAddr).Port, probe.Close()
}

func (d *daemon) launch(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		// Linux signals the program when the thread that started it ends.
		runtime.LockOSThread()
		defer close(d.exited)
		err := cmd.Start()
		started <- err
		if err == nil {
			_ = cmd.Wait()
		}
	}()
	err := <-started
	d.process = cmd.Process
	return err
}

func (d *daemon) kill() {
	_ = d.process.Kill()
	<-d.exited
}
