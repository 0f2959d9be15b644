package state

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
)

// maxSubjectsSought is the number of subjects above which searching each event for
// each of them is slower than decoding them all.
const maxSubjectsSought = 32

// HistoryOf returns, in the order of [Store.History], at least the events of a
// scope that name any of some work codes or addresses. For a few of those it is
// much quicker than History, since it decodes only the events that may.
func HistoryOf(ctx context.Context, store Store, scope Scope, subjects []string) ([]Event, error) {
	undecoded, ok := store.(migratable)
	if !ok || len(subjects) > maxSubjectsSought {
		return store.History(ctx, scope)
	}
	sought := make([][]byte, len(subjects))
	for i, subject := range subjects {
		sought[i], _ = json.Marshal(subject) // Any string can be marshalled.
	}
	bodies, err := undecoded.events(ctx, scope)
	if err != nil {
		return nil, err
	}
	return decodeEvents(scope, slices.DeleteFunc(bodies, func(body json.RawMessage) bool {
		return !slices.ContainsFunc(sought, func(text []byte) bool { return bytes.Contains(body, text) })
	}))
}
