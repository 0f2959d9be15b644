package simulator

import (
	"fmt"
	"slices"

	"cantus/internal/simulator/store"
	"cantus/internal/simulator/workbook"
)

// The statuses of a SOCAN file.
const (
	fileReceived   = 1
	fileUnreadable = 1000
	fileStepOne    = 1010
	fileStepTwo    = 1020
	fileRefused    = 1030
	fileReady      = 3000
)

// Upload is a file that SOCAN has received.
type Upload struct {
	Member   string `json:"member"`
	Name     string `json:"name"`
	Code     string `json:"code"` // the confirmation code
	Language string `json:"language,omitempty"`
	// Status is what the next getStatus call will report.
	Status int `json:"status"`
	// Reasons says why the file has failed, or will. It is empty for a sound one.
	Reasons []string `json:"reasons,omitempty"`
	// Data is the workbook as it was sent. A seeded file has none.
	Data []byte `json:"data,omitempty"`
}

// Rows returns each work's cells that are not empty, by English column name in either language.
func (u Upload) Rows() ([]map[string]string, error) {
	if len(u.Data) == 0 {
		return nil, nil
	}
	return workbook.Rows(u.Data, u.Language == "F")
}

// file is the stored form of an upload. Its data is kept apart, so that a status call does not read it.
type file struct {
	Upload
	ID      int64 `json:"id"`
	Outcome int   `json:"outcome"` // the status in which it ends
}

func fileKey(id int64) string { return "file/" + store.Ordinal(id) }
func dataKey(id int64) string { return "workbook/" + store.Ordinal(id) }

func codeKey(member, code string) string { return "confirmation/" + member + "/" + code }

func newFile(r registration, name string, report workbook.Report) file {
	f := file{
		Upload:  Upload{Member: r.Member, Name: name, Language: r.Language, Status: fileReceived, Reasons: report.Faults},
		Outcome: fileReady,
	}
	if report.Unreadable {
		f.Outcome = fileUnreadable
	} else if len(report.Faults) > 0 {
		f.Outcome = fileRefused
	}
	return f
}

// receive stores a file, with a confirmation code that no seeded file has taken unless it brings its own.
func receive(tx *store.Tx, f file, data []byte) file {
	f.ID = tx.Next("file")
	for f.Code == "" {
		code := fmt.Sprintf("cw%06dz99.xlsx", tx.Next("confirmation"))
		if _, taken := store.Get[int64](tx, codeKey(f.Member, code)); !taken {
			f.Code = code
		}
	}
	store.Put(tx, codeKey(f.Member, f.Code), f.ID)
	store.Put(tx, fileKey(f.ID), f)
	store.Put(tx, dataKey(f.ID), data)
	return f
}

func (f file) nextStatus() int {
	switch {
	case f.Status == fileReceived && f.Outcome == fileUnreadable, f.Status == fileStepTwo:
		return f.Outcome
	case f.Status == fileReceived:
		return fileStepOne
	case f.Status == fileStepOne:
		return fileStepTwo
	}
	return f.Status
}

func allFiles(tx *store.Tx) []file { return slices.Collect(store.Scan[file](tx, "file/")) }

// poll returns the files that q asks about, and moves each one step on.
func poll(tx *store.Tx, q statusRequest) []file {
	var files []file
	if q.Type == "L" {
		files = slices.DeleteFunc(allFiles(tx), func(f file) bool { return f.Member != q.Member })
	} else if id, ok := store.Get[int64](tx, codeKey(q.Member, q.Code)); ok {
		f, _ := store.Get[file](tx, fileKey(id))
		files = []file{f}
	}
	for _, f := range files {
		if next := f.nextStatus(); next != f.Status {
			f.Status = next
			store.Put(tx, fileKey(f.ID), f)
		}
	}
	return files
}

// Uploads returns every file that SOCAN has received, in order.
func (s *Simulator) Uploads() ([]Upload, error) {
	uploads := []Upload{}
	err := s.records.View(func(tx *store.Tx) error {
		for _, f := range allFiles(tx) {
			f.Data, _ = store.Get[[]byte](tx, dataKey(f.ID))
			uploads = append(uploads, f.Upload)
		}
		return nil
	})
	return uploads, err
}

// FailFile gives status 1000 or 1030, at once, to the latest file with that name,
// or to the latest of all if name is empty.
func (s *Simulator) FailFile(name string, status int) error {
	if status != fileUnreadable && status != fileRefused {
		return fmt.Errorf("a file fails with status %d or %d, not %d", fileUnreadable, fileRefused, status)
	}
	return s.records.Update(func(tx *store.Tx) error {
		for _, f := range slices.Backward(allFiles(tx)) {
			if name == "" || f.Name == name {
				f.Status, f.Outcome, f.Reasons = status, status, append(f.Reasons, "failed on request")
				store.Put(tx, fileKey(f.ID), f)
				return nil
			}
		}
		return fmt.Errorf("there is no file %q to fail", name)
	})
}
