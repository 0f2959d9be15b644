package faults

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEditedPlanIsNotApplied(t *testing.T) {
	w := newWorld(t, memoryDir(t))
	w.merge(w.add(), w.add())
	file := filepath.Join(w.dir, "next.plan")
	w.succeed("plan", "--out", file)
	saved, err := os.ReadFile(file)
	require.NoError(t, err)
	for _, edit := range []struct{ old, with, want string }{
		{`"view":`, `"unseen":`, "damaged"},
		{`{"provider":"socan","address"`, `{"provider":"ascap","address"`, "damaged"},
		{`{"provider":"socan","address":"work.work_8"`, `{"provider":"iswc","address":"work.work_8"`, "stale"},
		{`"account":"101"`, `"account":"052"`, "stale"},
		{`"action":"create"`, `"action":"delete"`, "stale"},
		{`"action":"merge"`, `"action":"demerge"`, "stale"},
		{`"sends":true`, `"sends":false`, "stale"},
		{`"title":"SONG`, `"title":"FORGED`, "stale"},
	} {
		require.NoError(t, os.WriteFile(file, []byte(strings.Replace(string(saved), edit.old, edit.with, 1)), 0o666))
		r := w.run(t.Context(), roundTripper(w.readOnly), nil, "apply", file)
		assert.Equal(t, 1, r.code, edit.with)
		assert.Contains(t, r.output, edit.want, edit.with)
	}
	require.NoError(t, os.WriteFile(file, saved, 0o666))
	w.succeed("apply", file)
	w.verify()
}

func (w *world) readOnly(r *http.Request) (*http.Response, error) {
	require.False(w.t, isWrite(r), "%s was sent", route(r))
	return w.registry.RoundTrip(r)
}
