package cwr

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"net/http"
	"path"

	"cantus/internal/transport"
	"cantus/internal/transport/folder"
)

// simulatedFolders are the folders of the simulator's society, which it serves by HTTP.
type simulatedFolders struct {
	ctx    context.Context
	client *transport.Client
}

func (p *provider) simulatedDir(name string) string {
	return path.Join("/cwr", string(p.receiver.society), p.sender.code, name)
}

func (p *provider) connectToSimulator(ctx context.Context) *connection {
	system := simulatedFolders{ctx, transport.New(p.host, p.registry, "", "")}
	return &connection{System: system, dir: p.simulatedDir("in"), ackDir: p.simulatedDir("out")}
}

// SimulatorPath returns where the simulator is left a file, so that a new checkout's
// can be given the files that state has.
func (p *provider) SimulatorPath(name string) string { return path.Join(p.simulatedDir("in"), name) }

func (s simulatedFolders) do(request transport.Request) ([]byte, error) {
	request.Safe = request.Method == http.MethodGet
	reply, err := s.client.Do(s.ctx, request)
	switch {
	case err != nil:
		return nil, err
	case reply.Status == http.StatusNotFound:
		return nil, fs.ErrNotExist
	case reply.Status >= http.StatusMultipleChoices:
		return nil, s.client.Failure(reply, s.client.Excerpt(string(reply.Body)))
	}
	return reply.Body, nil
}

func (s simulatedFolders) List(dir string) (names []string, _ error) {
	body, err := s.do(transport.Request{Method: http.MethodGet, Path: dir + "/"})
	if err == nil {
		err = json.Unmarshal(body, &names)
	}
	return names, err
}

func (s simulatedFolders) Exists(path string) (bool, error) {
	_, err := s.Open(path)
	return folder.Found(err)
}

func (s simulatedFolders) Open(path string) (io.ReadCloser, error) {
	body, err := s.do(transport.Request{Method: http.MethodGet, Path: path})
	return io.NopCloser(bytes.NewReader(body)), err
}

func (s simulatedFolders) Create(path string, content []byte) error {
	_, err := s.do(transport.Request{Method: http.MethodPut, Path: path, Body: content})
	return err
}

func (s simulatedFolders) Rename(from, to string) error {
	_, err := s.do(transport.Request{Method: "MOVE", Path: from, Header: http.Header{"Destination": {to}}})
	return err
}

func (s simulatedFolders) Remove(path string) error {
	_, err := s.do(transport.Request{Method: http.MethodDelete, Path: path})
	return err
}

func (simulatedFolders) Close() error { return nil }
