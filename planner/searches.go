package planner

import (
	"context"
	"time"

	"cantus/schema"
)

// This file has what a [Database] may say of its searches and its matching,
// beyond what it must.

// Tracer is a database whose search also shows why a work code has no live
// submission of ours. Without that, a deletion looks like a search that lags.
type Tracer interface {
	Database
	// SearchWithTraces is [Database.Search], with a trace for each code that is
	// left out although the registry has something under it.
	SearchWithTraces(ctx context.Context, codes []string) ([]Remote, []Trace, error)
}

// Trace is a submission with one of our work codes that is deleted, or not ours.
type Trace struct {
	Code string
	ISWC schema.ISWC
	// Source names the source of a live submission that is not ours, as in
	// "source database 300". It is empty for a deleted submission of ours.
	Source string
	// Modified is as in [Remote].
	Modified time.Time
}

// Matcher is a database that matches works by more than one title.
type Matcher interface {
	Database
	// MatchKeys returns keys of which two works share one if the registry would
	// take them as one work.
	MatchKeys(*schema.Work) []string
}
