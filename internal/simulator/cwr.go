package simulator

import (
	"fmt"
	"net/http"
	"path"
	"slices"
	"strings"

	"cantus/internal/simulator/society"
	"cantus/internal/simulator/store"
)

// A CWR society has two folders for each sender, /cwr/RECEIVER/SENDER/in and out.
// Their files take the methods of WebDAV, and a path that ends in a slash lists one.

// SeedDelivery is a CWR file that was delivered.
type SeedDelivery struct {
	// Path is the file's, in its society's folder.
	Path    string `json:"path"`
	Content []byte `json:"content"`
}

func listingKey(file string) string { return "cwr/listing" + file }
func contentKey(file string) string { return "cwr/content" + file }

func (s *Simulator) serveCWR(c *call) reply {
	within := s.records.Update
	if c.Method == http.MethodGet {
		within = s.records.View
	}
	var rep reply
	if err := within(func(tx *store.Tx) error { rep = answerCWR(tx, c); return nil }); err != nil {
		return textReply(http.StatusInternalServerError, "text/plain", err.Error())
	}
	return rep
}

func answerCWR(tx *store.Tx, c *call) reply {
	file := c.URL.Path
	if c.Method == http.MethodGet && strings.HasSuffix(file, "/") {
		return jsonReply(http.StatusOK, slices.Collect(store.Scan[string](tx, listingKey(file))))
	}
	content, exists := store.Get[[]byte](tx, contentKey(file))
	switch {
	case c.Method == http.MethodPut && exists:
		return textReply(http.StatusConflict, "text/plain", "The file exists.")
	case c.Method == http.MethodPut:
		putFile(tx, file, c.body)
	case !exists:
		return textReply(http.StatusNotFound, "text/plain", "There is no such file.")
	case c.Method == http.MethodGet:
		return textReply(http.StatusOK, "text/plain", string(content))
	case c.Method == http.MethodDelete:
		deleteFile(tx, file)
	case c.Method == "MOVE":
		// The society collects a file the moment that it has its name.
		if err := collect(tx, c.Header.Get("Destination"), content); err != nil {
			return textReply(http.StatusForbidden, "text/plain", err.Error())
		}
		deleteFile(tx, file)
	default:
		return textReply(http.StatusMethodNotAllowed, "text/plain", "A file does not take this method.")
	}
	return noContent()
}

func collect(tx *store.Tx, file string, content []byte) error {
	parts := strings.Split(file, "/")
	if len(parts) != 6 || parts[1] != "cwr" || parts[4] != "in" {
		return fmt.Errorf("%q is not in a folder that a society collects from", file)
	}
	acks, err := society.Receive(tx, parts[2], society.File{Name: path.Base(file), Content: content})
	for _, ack := range acks {
		putFile(tx, path.Join(file, "../../out", ack.Name), ack.Content)
	}
	return err
}

func putFile(tx *store.Tx, file string, content []byte) {
	store.Put(tx, listingKey(file), path.Base(file))
	store.Put(tx, contentKey(file), content)
}

func deleteFile(tx *store.Tx, file string) {
	tx.Delete(listingKey(file))
	tx.Delete(contentKey(file))
}
