package planner

import (
	"bytes"
	"sync"

	// This writes the same bytes as encoding/json in half the time, and a plan encodes
	// every work of the catalogue once for each provider. Nothing is stored with it.
	json "github.com/goccy/go-json"

	"cantus/schema"
	"cantus/state"
)

// encoders lets the works of a large catalogue share a few buffers.
var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	e.Encoder = json.NewEncoder(&e.buffer)
	return e
}}

type encoder struct {
	*json.Encoder
	buffer bytes.Buffer
}

// sameJSON reports whether a view is byte for byte what was last sent. It is
// how a plan passes over most works without decoding their records; a work
// that fails it may still turn out to mean the same.
func sameJSON(summary state.Summary, view *schema.Work) bool {
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.buffer.Reset()
	return e.Encode(view) == nil && bytes.Equal(bytes.TrimSuffix(e.buffer.Bytes(), []byte("\n")), summary.Sent)
}
