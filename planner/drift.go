package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/allowance"
	"cantus/schema"
	"cantus/state"
)

// DriftReport is how a database stands against state.
type DriftReport struct {
	Registry Registry
	// Findings are all that no apply has dealt with, from this run or earlier.
	Findings []Finding
	// Read counts the works read in this run, and Unread those that the check
	// has yet to reach.
	Read, Unread int
	// Complete means that the check reached its end, and next starts anew.
	Complete bool
}

// A drift check has three parts, and its cursor is a part's name, a colon, and
// the last item done there.
const (
	partWorks = "work"
	partLinks = "merge"
	partTasks = "task"
)

// Drift compares state with the database, going on from where the last check
// stopped, in at most maxRequests requests if that is not zero. It records
// what it finds, so that the next plan deals with it.
func (p *Planner) Drift(ctx context.Context, maxRequests int) (*DriftReport, error) {
	b, err := p.database(ctx)
	if err != nil {
		return nil, err
	}
	if b.ledger.Intent() != nil {
		return nil, errors.New("an apply was interrupted, and its last request would look like drift; run `cantus apply` first")
	}
	if maxRequests > 0 {
		ctx = allowance.With(ctx, maxRequests)
	}
	c := &check{Planner: p, book: b, resolver: resolver{catalog: p.Catalog, authority: b}, own: newOwnMerges(p.Catalog, b.ledger)}
	c.report.Registry = b.registry
	err = c.run(ctx, maxRequests)
	if c.report.Complete = err == nil; errors.Is(err, allowance.ErrSpent) {
		err = nil
	}
	if err = errors.Join(err, p.checkpoint(ctx)); err != nil {
		return nil, fmt.Errorf("%s: %w", b.registry.Title, err)
	}
	c.report.Findings, err = p.findings(b)
	return &c.report, err
}

func (p *Planner) database(ctx context.Context) (*book, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	if b := authority(p.books); b != nil {
		return b, nil
	}
	return nil, errors.New("the catalogue has no provider that can be searched")
}

// check is a drift check under way.
type check struct {
	*Planner
	*book
	resolver
	own    ownMerges
	report DriftReport
}

func (c *check) run(ctx context.Context, maxRequests int) error {
	part, last, _ := strings.Cut(c.ledger.Cursor(), ":")
	if part != partLinks && part != partTasks {
		if err := c.works(ctx, last, maxRequests); err != nil {
			return err
		}
		part, last = partLinks, ""
	}
	if part == partLinks {
		if err := c.links(ctx, last); err != nil {
			return err
		}
		last = ""
	}
	offset, _ := strconv.Atoi(last)
	if err := c.tasks(ctx, offset); err != nil {
		return err
	}
	if c.ledger.Cursor() == "" {
		return nil
	}
	return c.record(ctx, c.book, state.Entry{Cursor: new("")})
}

// advance records findings together with how far the check has got. A check
// that fits in one request and finds nothing leaves state as it was.
func (c *check) advance(ctx context.Context, entry state.Entry, part, last string, more bool) error {
	if !more && entry.Records == nil && entry.Links == nil && c.ledger.Cursor() == "" {
		return nil
	}
	entry.Cursor = new(part + ":" + last)
	return c.record(ctx, c.book, entry)
}

func (c *check) works(ctx context.Context, last string, maxRequests int) error {
	codes := slices.DeleteFunc(c.ledger.Codes(), func(code string) bool { return code <= last })
	c.report.Unread = len(codes)
	requests := c.requestsFor(len(codes))
	m := c.meter(c.book, "Reading", min(requests, cmp.Or(maxRequests, requests)))
	defer m.finish()
	return read(ctx, c.book, m, codes, func(batch []string) error {
		remotes, err := c.searchOnce(ctx, batch)
		if err != nil {
			return err
		}
		entry, err := c.examineAll(ctx, batch, remotes)
		if err != nil {
			return err
		}
		c.report.Read, c.report.Unread = c.report.Read+len(batch), c.report.Unread-len(batch)
		return c.advance(ctx, entry, partWorks, batch[len(batch)-1], maxRequests > 0 || requests > cheapRefresh)
	})
}

// examineAll returns the entry for whatever is new about these works, and about
// the merges in which they are the duplicates.
func (c *check) examineAll(ctx context.Context, codes []string, remotes map[string]Remote) (entry state.Entry, err error) {
	sightings, err := c.sight(ctx, c.own, remotes)
	if err != nil {
		return entry, err
	}
	for _, code := range codes {
		record, err := c.ledger.Record(code)
		if err != nil {
			return entry, err
		}
		var declared *schema.Work
		if w := c.Catalog.Work(code); w != nil {
			declared = c.view(c.book, w)
		}
		var drift *state.Drift
		if finding := c.examine(record, sightings[code], declared); finding != nil {
			drift = &state.Drift{Kind: finding.Kind, Remote: finding.Remote, Note: finding.Note}
		}
		c.noteWork(&entry, record, drift)
		if link, ok := c.own.recorded[code]; ok {
			c.noteLink(&entry, link, survey{works: sightings})
		}
	}
	return entry, nil
}

func (c *check) noteWork(entry *state.Entry, record *state.Record, drift *state.Drift) {
	old := record.Drift
	if old == nil && drift == nil || old != nil && drift != nil && old.Kind == drift.Kind && old.Note == drift.Note && len(schema.Diff(old.Remote, drift.Remote)) == 0 {
		return
	}
	record.Drift = drift
	entry.Records = append(entry.Records, *record)
	entry.Events = append(entry.Events, c.driftEvent(record.Address, record.Code, drift))
}

func (c *check) noteLink(entry *state.Entry, link state.Link, seen survey) {
	undone := seen.undone(link)
	if undone == (link.Drift != nil) {
		return
	}
	if link.Drift = nil; undone {
		link.Drift = &state.Drift{Kind: state.MergeRejected}
	}
	entry.Links = append(entry.Links, link)
	entry.Events = append(entry.Events, c.driftEvent(link.Address, link.Duplicate.Code, link.Drift))
}

func (c *check) driftEvent(address, code string, drift *state.Drift) state.Event {
	event := state.Event{At: c.now(), Run: c.Run, Action: "drift", Address: address, Answer: "as recorded again"}
	if code != "" {
		event.Codes = []string{code}
	}
	if drift != nil {
		event.Answer = strings.TrimSpace(strings.ReplaceAll(string(drift.Kind), "_", " ") + " at the registry. " + drift.Note)
	}
	return event
}

// links checks the merges whose duplicates are not works of ours.
func (c *check) links(ctx context.Context, last string) error {
	links := slices.DeleteFunc(c.ledger.Links(), func(link state.Link) bool {
		return c.ledger.Has(link.Duplicate.Code) || string(link.Duplicate.ISWC) <= last
	})
	return read(ctx, c.book, &meter{}, links, func(batch []state.Link) error {
		iswcs := make([]schema.ISWC, len(batch))
		for i, link := range batch {
			iswcs[i] = link.Duplicate.ISWC
		}
		standings, err := c.lookup(ctx, &meter{}, iswcs)
		if err != nil {
			return err
		}
		var entry state.Entry
		for _, link := range batch {
			c.noteLink(&entry, link, survey{iswcs: standings})
		}
		return c.advance(ctx, entry, partLinks, string(iswcs[len(iswcs)-1]), false)
	})
}

// findings returns the drift that state remembers.
func (p *Planner) findings(b *book) (findings []Finding, _ error) {
	for _, code := range b.ledger.Codes() {
		if summary, _ := b.ledger.Peek(code); !summary.Drifted {
			continue
		}
		record, err := b.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		finding := &Finding{Provider: b.name(), Address: record.Address, Code: code, Title: record.Sent.Title, Kind: record.Drift.Kind, Note: record.Drift.Note}
		if b.database != nil {
			finding = cmp.Or(b.examine(record, remembered(record), nil), finding)
		}
		if w := p.Catalog.Work(code); w != nil {
			finding.Address, finding.Title = w.Address(), w.Title
		}
		findings = append(findings, *finding)
	}
	for _, link := range b.ledger.Links() {
		if link.Drift != nil {
			findings = append(findings, linkFinding(b, link))
		}
	}
	return findings, nil
}
