package planner

import (
	"context"
	"maps"

	"cantus/schema"
)

// readInBatches calls request for items in batches, and halves a batch that is too
// large or too slow. Later batches stay that small.
func readInBatches[T any](ctx context.Context, a *account, m *meter, items []T, request func(batch []T) error) error {
	if len(items) == 0 {
		return nil
	}
	if err := a.Ready(); err != nil {
		return err
	}
	size := a.registry.BatchSize
	for len(items) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		batch := items[:min(size, len(items))]
		err := request(batch)
		if fault := faultOf(err); (fault == TooLarge || fault == TimedOut) && len(batch) > 1 {
			size = (len(batch) + 1) / 2
			continue
		}
		if err != nil {
			return err
		}
		items = items[len(batch):]
		m.step()
	}
	return nil
}

// search returns our submissions by code. Every code asked for is in the map,
// with no Work if it is not registered.
func (a *account) search(ctx context.Context, m *meter, codes []string) (map[string]Remote, error) {
	found := make(map[string]Remote, len(codes))
	return found, readInBatches(ctx, a, m, codes, func(batch []string) error {
		some, err := a.searchOnce(ctx, batch)
		maps.Copy(found, some)
		return err
	})
}

// searchOnce does what search does, in exactly one request.
func (a *account) searchOnce(ctx context.Context, codes []string) (map[string]Remote, error) {
	var remotes []Remote
	var traces []Trace
	var err error
	if tracer, ok := a.database.(Tracer); ok {
		remotes, traces, err = tracer.SearchWithTraces(ctx, codes)
	} else {
		remotes, err = a.database.Search(ctx, codes)
	}
	if err != nil {
		return nil, err
	}
	found := make(map[string]Remote, len(codes))
	for _, code := range codes {
		found[code] = Remote{}
	}
	for _, trace := range traces {
		// Our own deleted submission says more than another's, and of ours the latest.
		if other := found[trace.Code]; !other.deleted() || trace.Source == "" && trace.Modified.After(other.Modified) {
			remote := Remote{trace: &trace}
			if remote.deleted() {
				remote.Modified = trace.Modified
			}
			found[trace.Code] = remote
		}
	}
	for _, remote := range remotes {
		found[remote.Work.Code] = remote
	}
	return found, nil
}

// lookup returns how ISWCs stand, leaving out those that are unknown.
func (a *account) lookup(ctx context.Context, m *meter, iswcs []schema.ISWC) (map[schema.ISWC]Standing, error) {
	found := make(map[schema.ISWC]Standing, len(iswcs))
	return found, readInBatches(ctx, a, m, iswcs, func(batch []schema.ISWC) error {
		standings, err := a.database.Lookup(ctx, batch)
		for _, standing := range standings {
			found[standing.ISWC] = standing
		}
		return err
	})
}

// maxTasks bounds a listing, in case a registry ignores the paging.
const maxTasks = 100_000

// Tasks returns every page of the workflow tasks that a query selects.
func Tasks(ctx context.Context, database Database, query TaskQuery) ([]Task, error) {
	if err := database.Ready(); err != nil {
		return nil, err
	}
	var all []Task
	seen := map[int64]bool{}
	for more := true; more && len(all) < maxTasks; {
		page, next, err := database.Tasks(ctx, query)
		if err != nil {
			return nil, err
		}
		known := len(all)
		for _, task := range page {
			if !seen[task.ID] {
				seen[task.ID] = true
				all = append(all, task)
			}
		}
		query.Offset += len(page)
		more = next && len(all) > known
	}
	return all, nil
}
