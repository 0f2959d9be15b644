//go:build unix

package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// assertJSONKept checks that a later output has every key and value of an
// earlier one. It may have more keys.
func assertJSONKept(t *testing.T, path string, before, after json.RawMessage) {
	t.Helper()
	require.NotEmpty(t, after, "%s is gone", path)
	switch before[0] {
	case '{':
		now := decode[map[string]json.RawMessage](t, after)
		for key, value := range decode[map[string]json.RawMessage](t, before) {
			assertJSONKept(t, path+"."+key, value, now[key])
		}
	case '[':
		then, now := decode[[]json.RawMessage](t, before), decode[[]json.RawMessage](t, after)
		require.Len(t, now, len(then), path)
		for i := range then {
			assertJSONKept(t, fmt.Sprintf("%s[%d]", path, i), then[i], now[i])
		}
	default:
		assert.JSONEq(t, string(before), string(after), path)
	}
}

func decode[T any](t *testing.T, text json.RawMessage) (value T) {
	t.Helper()
	require.NoError(t, json.Unmarshal(text, &value))
	return value
}

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
}
