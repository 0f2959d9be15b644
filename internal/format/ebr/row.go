package ebr

import (
	"cmp"
	"fmt"
	"strings"

	"cantus/schema"
)

// The names under which unknown parties are sent.
const (
	UnknownWriter    = "UNKNOWN WRITER"
	UnknownPublisher = "UNKNOWN PUBLISHER"
)

// no is the word for no in both languages, and what an empty flag means.
const no = "N"

// checkListLengths reports the first list that is longer than a row has columns for.
func checkListLengths(w *schema.Work) (err error) {
	check := func(count, limit int, what string) {
		if count > limit && err == nil {
			err = fmt.Errorf("it has %d %s, and there are columns for %d", count, what, limit)
		}
	}
	check(len(w.ISRCs), 1, "ISRCs")
	check(len(w.AlternateTitles), MaxAlternateTitles, "alternate titles")
	check(len(w.Performers), MaxPerformers, "performers")
	check(len(w.Writers), MaxWriters, "writers")
	check(len(w.Publishers), MaxPublishers, "publishers")
	if w.PublicDomain != nil {
		check(len(w.PublicDomain.Writers), MaxPublicDomainWriters, "public-domain writers")
	}
	for _, writer := range w.Writers {
		check(len(writer.Publishers), MaxWriterPublishers, "publishers for one writer")
	}
	for _, publisher := range w.Publishers {
		check(len(publisher.SubPublishers), MaxSubPublishers, "sub-publishers for one publisher")
	}
	return err
}

// Cells calls put with each cell of a work that is not empty. It leaves text as it
// is, and gives every item of a list, even those that the workbook has no column for.
func Cells(w *schema.Work, language string, put func(Column, string)) {
	c := cellWriter{put: put, yes: "Y"}
	if language == French {
		c.yes = "O"
	}
	c.set(Title, w.Title)
	c.set(Code, w.Code)
	c.set(ISWC, string(w.ISWC))
	c.set(Duration, strings.ReplaceAll(w.Duration.String(), ":", ""))
	for n, isrc := range w.ISRCs {
		c.at(n, 0).set(ISRC, isrc)
	}
	for n, alternate := range w.AlternateTitles {
		c.at(n, 0).set(AlternateTitle, alternate.Title)
	}
	c.setNames(PerformerLastName, PerformerFirstName, w.Performers)
	if o := w.Origin; o != nil {
		c.set(Purpose, o.Purpose)
		c.set(ProductionTitle, o.ProductionTitle)
		c.set(Library, o.Library)
		c.set(CDIdentifier, o.CDIdentifier)
		c.set(Cut, o.Cut)
	}
	c.setFlag(PublicDomain, w.PublicDomain != nil)
	if pd := w.PublicDomain; pd != nil {
		c.set(PublicDomainTitle, pd.OriginalTitle)
		c.setNames(PublicDomainLastName, PublicDomainFirstName, pd.Writers)
	}
	for n, writer := range w.Writers {
		c.at(n, 0).setWriter(writer)
	}
	for n, publisher := range w.Publishers {
		c.at(n, 0).setPublisher(publisher)
	}
}

// cellWriter writes the cells of one group of columns.
type cellWriter struct {
	put  func(Column, string)
	yes  string
	n, m int
}

func (c cellWriter) at(n, m int) cellWriter {
	c.n = n
	c.m = m
	return c
}

func (c cellWriter) set(field Field, text string) {
	if text != "" {
		c.put(Column{field, c.n, c.m}, text)
	}
}

func (c cellWriter) setFlag(field Field, yes bool) {
	if yes {
		c.set(field, c.yes)
	} else {
		c.set(field, no)
	}
}

func (c cellWriter) setNames(last, first Field, names []schema.Name) {
	for n, name := range names {
		c.at(n, 0).set(last, name.Last)
		c.at(n, 0).set(first, name.First)
	}
}

func (c cellWriter) setWriter(w schema.Writer) {
	c.set(WriterLastName, cmp.Or(w.Party.LastName, w.Party.Name, UnknownWriter))
	c.set(WriterFirstName, w.Party.FirstName)
	c.set(WriterRole, w.Role)
	c.set(WriterSociety, w.Party.Society.Code())
	c.set(WriterShare, w.Share.String())
	c.set(WriterCode, w.Party.Code)
	c.set(WriterIPI, string(w.Party.IPI))
	for m, p := range w.Publishers {
		c.at(c.n, m).set(WriterPublisher, cmp.Or(string(p.IPI), p.Code, p.FullName()))
	}
}

func (c cellWriter) setPublisher(p schema.Publisher) {
	c.set(PublisherName, cmp.Or(p.Party.FullName(), UnknownPublisher))
	c.set(PublisherSociety, p.Party.Society.Code())
	c.set(PublisherShare, p.Share.String())
	c.set(PublisherCode, p.Party.Code)
	c.set(PublisherIPI, string(p.Party.IPI))
	c.setFlag(PublisherControlled, p.Controlled)
	for m, sub := range p.SubPublishers {
		c := c.at(c.n, m)
		c.set(SubPublisherName, cmp.Or(sub.Party.FullName(), UnknownPublisher))
		c.set(SubPublisherRole, sub.Role)
		c.set(SubPublisherSociety, sub.Party.Society.Code())
		c.set(SubPublisherTerritory, sub.Territory)
		c.set(SubPublisherShare, sub.Share.String())
		c.set(SubPublisherCode, sub.Party.Code)
		c.set(SubPublisherIPI, string(sub.Party.IPI))
	}
}
