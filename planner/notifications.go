package planner

import (
	"context"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// DriftUnder is [Planner.Drift] for only the works and merges that state has under
// some ISWCs. It neither uses nor moves the place at which a full check stopped.
func (p *Planner) DriftUnder(ctx context.Context, iswcs []schema.ISWC, maxRequests int) (*DriftReport, error) {
	return p.drift(ctx, maxRequests, func(ctx context.Context, c *driftCheck) error {
		c.report.Selection = &DriftSelection{ISWCs: len(iswcs)}
		if err := c.selectUnder(setOf(iswcs)); err != nil {
			return err
		}
		c.report.Selection.Works = len(c.codes)
		err := c.works(ctx, "", maxRequests)
		c.report.Unread = c.ledger.Len() - c.report.Read
		if err != nil {
			return err
		}
		if err := c.links(ctx, ""); err != nil || !slices.ContainsFunc(c.inDoubt, doubt.explicable) {
			return err
		}
		return c.tasks(ctx, 0)
	})
}

// DriftSelection is what a check of only some ISWCs covers.
type DriftSelection struct {
	// ISWCs counts those that were given, and Works our works under them.
	ISWCs int `json:"iswcs"`
	Works int `json:"works"`
}

// selectUnder limits a check to what has, has had or is linked to a mentioned ISWC.
func (c *driftCheck) selectUnder(mentioned map[schema.ISWC]bool) error {
	linked := map[string]bool{}
	c.merges = slices.DeleteFunc(c.merges, func(link state.Link) bool {
		return !mentioned[link.Duplicate.ISWC] && !mentioned[link.Preferred.ISWC]
	})
	for _, link := range c.merges {
		linked[link.Duplicate.Code] = true
	}
	var codes []string
	for _, code := range c.codes {
		record, err := c.ledger.Record(code)
		if err != nil {
			return err
		}
		if linked[code] || slices.ContainsFunc(iswcsOf(record), func(iswc schema.ISWC) bool { return mentioned[iswc] }) {
			codes = append(codes, code)
		}
	}
	c.codes = codes
	return nil
}

// iswcsOf returns every ISWC by which a notification might know a work.
func iswcsOf(record *state.Record) []schema.ISWC {
	iswcs := append([]schema.ISWC{record.ISWC, record.Held}, record.Former...)
	if record.Drift != nil && record.Drift.Remote != nil {
		iswcs = append(iswcs, record.Drift.Remote.ISWC)
	}
	if record.Demerged != nil {
		iswcs = append(iswcs, record.Demerged.Preferred.ISWC)
	}
	return iswcs
}
