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
	// Unconfirmed is as in [ProviderPlan].
	Unconfirmed []string
	// Selection is nil unless the check was of only some ISWCs.
	Selection *DriftSelection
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
	return p.drift(ctx, maxRequests, func(ctx context.Context, c *driftCheck) error { return c.run(ctx, maxRequests) })
}

func (p *Planner) drift(ctx context.Context, maxRequests int, run func(context.Context, *driftCheck) error) (*DriftReport, error) {
	a, err := p.database(ctx)
	if err != nil {
		return nil, err
	}
	if a.ledger.Intent() != nil {
		return nil, errors.New("an apply was interrupted, and its last request would look like drift; run `cantus apply` first")
	}
	if maxRequests > 0 {
		ctx = allowance.With(ctx, maxRequests)
	}
	c := p.newDriftCheck(a)
	c.limited = maxRequests > 0
	err = run(ctx, c)
	c.report.Complete = err == nil && c.report.Selection == nil
	c.report.Unconfirmed = a.notYetConfirmed(p.Catalog, c.inDoubt)
	if errors.Is(err, allowance.ErrSpent) {
		err = nil
	}
	if err = errors.Join(err, p.checkpoint(ctx)); err != nil {
		return nil, fmt.Errorf("%s: %w", a.registry.Title, err)
	}
	c.report.Findings, err = p.findings(a)
	return &c.report, err
}

func (p *Planner) database(ctx context.Context) (*account, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	if a := iswcSource(p.accounts); a != nil {
		return a, nil
	}
	return nil, errors.New("the catalogue has no provider that can be searched")
}

// driftCheck is a drift check under way.
type driftCheck struct {
	*Planner
	*account
	resolver
	own    ownMerges
	report DriftReport
	// codes and merges are what is to be checked.
	codes  []string
	merges []state.Link
	// limited means that the check may be stopped by its number of requests.
	limited bool
	// inDoubt are the results so far that may lag our writes.
	inDoubt []doubt
}

// newDriftCheck returns a check of all that state has for a database.
func (p *Planner) newDriftCheck(a *account) *driftCheck {
	return &driftCheck{
		Planner: p, account: a, resolver: resolver{catalog: p.Catalog, iswcSource: a}, own: newOwnMerges(p.Catalog, a.ledger),
		report: DriftReport{Registry: a.registry}, codes: a.ledger.Codes(), merges: a.ledger.Links(),
	}
}

func (c *driftCheck) run(ctx context.Context, maxRequests int) error {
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
	return c.appendEntry(ctx, c.account, state.Entry{Cursor: new("")})
}

// recordProgress records findings together with how far the check has got. A check
// that fits in one request and finds nothing leaves state as it was.
func (c *driftCheck) recordProgress(ctx context.Context, entry state.Entry, part, last string, more bool) error {
	resumable := c.report.Selection == nil
	if entry.Records == nil && entry.Links == nil && (!resumable || !more && c.ledger.Cursor() == "") {
		return nil
	}
	if resumable {
		entry.Cursor = new(part + ":" + last)
	}
	return c.appendEntry(ctx, c.account, entry)
}

func (c *driftCheck) works(ctx context.Context, last string, maxRequests int) error {
	codes := slices.DeleteFunc(slices.Clone(c.codes), func(code string) bool { return code <= last })
	c.report.Unread = len(codes)
	requests := c.requestsFor(len(codes))
	m := c.meter(c.account, "Reading", min(requests, cmp.Or(maxRequests, requests)))
	defer m.finish()
	return readInBatches(ctx, c.account, m, codes, func(batch []string) error {
		remotes, err := c.searchOnce(ctx, batch)
		if err != nil {
			return err
		}
		entry, err := c.findAllDrift(ctx, batch, remotes)
		if err != nil {
			return err
		}
		c.report.Read += len(batch)
		c.report.Unread -= len(batch)
		return c.recordProgress(ctx, entry, partWorks, batch[len(batch)-1], maxRequests > 0 || requests > cheapRefresh)
	})
}

// findAllDrift returns the entry for whatever is new about these works, and about
// the merges in which they are the duplicates.
func (c *driftCheck) findAllDrift(ctx context.Context, codes []string, remotes map[string]Remote) (entry state.Entry, err error) {
	observations, err := c.observe(ctx, c.own, remotes)
	if err != nil {
		return entry, err
	}
	var links []state.Link
	for _, code := range codes {
		if link, ok := c.own.recorded[code]; ok {
			links = append(links, link)
		}
	}
	seen := c.believe(readings{works: observations}, links)
	for _, link := range links {
		c.addLinkDrift(&entry, link, seen)
	}
	for _, code := range codes {
		// Whatever an awaited request has done is for an apply to record.
		s := seen.works[code]
		if s == nil || c.awaits(code) {
			continue
		}
		var declared *schema.Work
		if w := c.Catalog.Work(code); w != nil {
			declared = c.view(c.account, w)
		}
		var drift *state.Drift
		if finding := c.findDrift(s.record, s, declared); finding != nil {
			drift = &state.Drift{Kind: finding.Kind, Remote: finding.Remote, Note: finding.Note}
		}
		c.addWorkDrift(&entry, s.record, drift)
	}
	return entry, nil
}

// believe returns the readings without what may lag our writes. The tasks, which
// are read last, may yet show that some of that was right.
func (c *driftCheck) believe(seen readings, links []state.Link) readings {
	seen.disregard(c.doubts(seen, links))
	c.inDoubt = append(c.inDoubt, seen.doubts...)
	return seen
}

func (p *Planner) addWorkDrift(entry *state.Entry, record *state.Record, drift *state.Drift) {
	old := record.Drift
	if record.KnownDrift() == nil && drift == nil || old != nil && drift != nil && old.Kind == drift.Kind && old.Note == drift.Note && len(schema.Diff(old.Remote, drift.Remote)) == 0 {
		return
	}
	record.Drift = drift
	if drift == nil {
		record.Seen = nil
	}
	entry.Records = append(entry.Records, *record)
	entry.Events = append(entry.Events, p.driftEvent(record.Address, record.Code, drift))
}

func (c *driftCheck) addLinkDrift(entry *state.Entry, link state.Link, seen readings) {
	undone := seen.undone(link)
	if undone == (link.Drift != nil) {
		return
	}
	link.Drift = nil
	if undone {
		link.Drift = &state.Drift{Kind: state.MergeRejected}
	}
	entry.Links = append(entry.Links, link)
	entry.Events = append(entry.Events, c.driftEvent(link.Address, link.Duplicate.Code, link.Drift))
}

func (p *Planner) driftEvent(address, code string, drift *state.Drift) state.Event {
	event := state.Event{At: p.now(), Run: p.Run, Action: "drift", Address: address, Answer: "as recorded again"}
	if code != "" {
		event.Codes = []string{code}
	}
	if drift != nil {
		event.Answer = strings.TrimSpace(strings.ReplaceAll(string(drift.Kind), "_", " ") + " at the registry. " + drift.Note)
	}
	return event
}

// links checks the merges whose duplicates are not works of ours.
func (c *driftCheck) links(ctx context.Context, last string) error {
	links := slices.DeleteFunc(slices.Clone(c.merges), func(link state.Link) bool {
		return c.ledger.Has(link.Duplicate.Code) || string(link.Duplicate.ISWC) <= last
	})
	return readInBatches(ctx, c.account, &meter{}, links, func(batch []state.Link) error {
		iswcs := make([]schema.ISWC, len(batch))
		for i, link := range batch {
			iswcs[i] = link.Duplicate.ISWC
		}
		standings, err := c.lookup(ctx, &meter{}, iswcs)
		if err != nil {
			return err
		}
		var entry state.Entry
		seen := c.believe(readings{iswcs: standings}, batch)
		for _, link := range batch {
			c.addLinkDrift(&entry, link, seen)
		}
		return c.recordProgress(ctx, entry, partLinks, string(iswcs[len(iswcs)-1]), false)
	})
}
