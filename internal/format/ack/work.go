package ack

import (
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// A repeated work only helps to tell which revision is answered, so nothing in
// this file fails: orZero drops a value that cannot be read.
func orZero[T any](value T, err error) T {
	if err != nil {
		var zero T
		return zero
	}
	return value
}

// workFromRecords returns what a CWR transaction repeats of a work, or nil.
func workFromRecords(work cwr.Record, details []cwr.Record) *schema.Work {
	w := &schema.Work{Duration: orZero(schema.ParseDuration(work.Get(cwr.WorkDuration)))}
	for _, r := range details {
		switch r.Type {
		case "ALT":
			addAlternateTitle(w, r.Get(cwr.Title))
		case "REC":
			addISRC(w, r.Get(cwr.RecordingISRC))
		case "SWR", "OWR":
			w.Writers = append(w.Writers, schema.Writer{
				Party: &schema.Party{
					FirstName: r.Get(cwr.WriterFirstName),
					LastName:  r.Get(cwr.WriterLastName),
					IPI:       orZero(schema.ParseIPI(r.Get(cwr.WriterIPI))),
				},
				Role:  strings.ToUpper(r.Get(cwr.WriterRole)),
				Share: orZero(cwr.ParseShare(r.Get(cwr.WriterShare))),
			})
		case "SPU", "OPU":
			if role := strings.ToUpper(r.Get(cwr.PublisherRole)); role != "E" && role != "" {
				continue
			}
			w.Publishers = append(w.Publishers, schema.Publisher{
				Party: &schema.Party{Name: r.Get(cwr.PublisherName), IPI: orZero(schema.ParseIPI(r.Get(cwr.PublisherIPI)))},
				Share: orZero(cwr.ParseShare(r.Get(cwr.PublisherShare))),
			})
		}
	}
	return nilIfEmpty(w)
}

// workFromCells returns what a row repeats of a work under the headings of the
// registration workbook, or nil.
func workFromCells(cells map[ebr.Column]string) *schema.Work {
	if len(cells) == 0 {
		return nil
	}
	cell := func(field ebr.Field, n int) string { return cells[ebr.Column{Field: field, N: n}] }
	w := &schema.Work{Duration: orZero(schema.ParseDuration(cell(ebr.Duration, 0)))}
	addISRC(w, cell(ebr.ISRC, 0))
	for n := range ebr.MaxAlternateTitles {
		addAlternateTitle(w, cell(ebr.AlternateTitle, n))
	}
	for n := range ebr.MaxWriters {
		if cell(ebr.WriterLastName, n) == "" {
			continue
		}
		w.Writers = append(w.Writers, schema.Writer{
			Party: &schema.Party{
				FirstName: cell(ebr.WriterFirstName, n),
				LastName:  cell(ebr.WriterLastName, n),
				IPI:       orZero(schema.ParseIPI(cell(ebr.WriterIPI, n))),
			},
			Role:  orZero(schema.ParseWriterRole(cell(ebr.WriterRole, n))),
			Share: orZero(schema.ParseShare(cell(ebr.WriterShare, n))),
		})
	}
	for n := range ebr.MaxPublishers {
		if cell(ebr.PublisherName, n) == "" {
			continue
		}
		w.Publishers = append(w.Publishers, schema.Publisher{
			Party: &schema.Party{Name: cell(ebr.PublisherName, n), IPI: orZero(schema.ParseIPI(cell(ebr.PublisherIPI, n)))},
			Share: orZero(schema.ParseShare(cell(ebr.PublisherShare, n))),
		})
	}
	return nilIfEmpty(w)
}

func addAlternateTitle(w *schema.Work, text string) {
	if title := (schema.AlternateTitle{Title: text}); text != "" && !slices.Contains(w.AlternateTitles, title) {
		w.AlternateTitles = append(w.AlternateTitles, title)
	}
}

func addISRC(w *schema.Work, text string) {
	if isrc := orZero(schema.ParseISRC(text)); isrc != "" && !slices.Contains(w.ISRCs, isrc) {
		w.ISRCs = append(w.ISRCs, isrc)
	}
}

func nilIfEmpty(w *schema.Work) *schema.Work {
	if w.Duration == 0 && len(w.ISRCs)+len(w.AlternateTitles)+len(w.Writers)+len(w.Publishers) == 0 {
		return nil
	}
	return w
}
