package ack

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// maxUnzipped bounds what one archive may expand to, since that is held in memory.
const maxUnzipped = 512 << 20

// openArchive returns nil for anything but a zip archive that is not a workbook.
func openArchive(data *io.SectionReader) *zip.Reader {
	archive, err := zip.NewReader(data, data.Size())
	if err != nil {
		return nil
	}
	for _, member := range archive.File {
		// The first is in every Office document, and the second in every OpenDocument.
		if member.Name == "[Content_Types].xml" || member.Name == "mimetype" || strings.HasPrefix(member.Name, "xl/") {
			return nil
		}
	}
	return archive
}

// readArchive reads every member. One that cannot be read loses no other's answers.
func (f *File) readArchive(archive *zip.Reader, encoding string) error {
	left := int64(maxUnzipped)
	var failures []Unread
	members := 0
	for _, member := range archive.File {
		// macOS adds a hidden file beside each that it zips.
		if member.FileInfo().IsDir() || strings.HasPrefix(path.Base(member.Name), ".") {
			continue
		}
		members++
		content, err := unzip(member, left)
		left -= int64(len(content))
		if err == nil {
			err = f.read(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), encoding)
		}
		if err != nil {
			failures = append(failures, Unread{Where: fmt.Sprintf("member %q", member.Name), Cause: err.Error()})
		}
	}
	switch {
	case members == 0:
		return errors.New("this zip archive is empty")
	case len(failures) == members:
		return fmt.Errorf("%s: %s", failures[0].Where, failures[0].Cause)
	}
	f.Unread = append(f.Unread, failures...)
	return nil
}

func unzip(member *zip.File, limit int64) ([]byte, error) {
	// The library fails a member that is larger than it claims to be.
	if member.UncompressedSize64 > uint64(limit) {
		return nil, fmt.Errorf("the archive expands to more than %d MiB; unzip it first", maxUnzipped>>20)
	}
	reader, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return io.ReadAll(reader)
}
