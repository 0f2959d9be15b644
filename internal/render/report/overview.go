package report

import (
	"net/url"
	"time"

	"cantus/planner"
)

// chart is the bar of one registry.
type chart struct {
	registry
	Segments []segment
	// Latest is the time of the last event that concerns these works, or empty.
	Latest string
}

// segment is the works of one kind at one registry.
type segment struct {
	kind
	Count int
	Link  string
}

// listLink is the address of the list of works, with a filter that filters.js reads.
func listLink(filter url.Values) string { return "#/works?" + filter.Encode() }

// totals counts the works by their progress.
type totals struct{ Complete, Unconfirmed, Attention, Nowhere int }

func (d *data) totals() totals {
	counts := map[progress]int{}
	for i := range d.Works {
		counts[d.Works[i].Progress]++
	}
	return totals{counts[complete], counts[unconfirmed], counts[attention], counts[nowhere]}
}

func (d *data) charts(r *Report) (charts []chart) {
	for i, at := range r.Standings.Registries {
		c := chart{registry: d.Registries[i], Latest: r.latestAt(at)}
		counts := map[string]int{}
		for w := range d.Works {
			counts[d.Standings[d.Works[w].Standings[i]].Kind]++
		}
		for _, k := range kinds {
			if count := counts[k.ID]; count > 0 {
				c.Segments = append(c.Segments, segment{k, count, listLink(url.Values{"registry": {c.ID}, "status": {k.ID}})})
			}
		}
		charts = append(charts, c)
	}
	return charts
}

func (r *Report) latestAt(at planner.Registry) string {
	var latest time.Time
	for _, events := range r.History {
		for _, e := range events {
			if e.Answer != nil && e.Answer.Scope == at.Scope && e.At.After(latest) {
				latest = e.At
			}
		}
	}
	if latest.IsZero() {
		return ""
	}
	return moment(latest)
}
