package planner

import (
	"bytes"
	"encoding/json"
	"slices"
	"sync"

	"cantus/internal/parallel"
	"cantus/schema"
	"cantus/state"
)

// resolver fills ISWCs into views.
type resolver struct {
	catalog   *schema.Catalog
	authority *book
	// assigned holds, by work code, the ISWCs that a plan expects to differ
	// from the authority's records: pending, adopted or replaced.
	assigned map[string]schema.ISWC
}

// identity returns the ISWC by which a database knows a work, or will.
func (r *resolver) identity(b *book, w *schema.Work) schema.ISWC {
	if iswc, ok := r.assigned[w.Code]; ok && b == r.authority {
		return iswc
	}
	summary, recorded := b.ledger.Peek(w.Code)
	switch {
	case w.ISWC == "" && !recorded:
		return schema.PendingISWC
	case w.ISWC == "":
		return summary.ISWC
	case summary.HasFormer:
		// A declared ISWC that the registry has replaced is no request to move.
		if record, err := b.ledger.Record(w.Code); err == nil && slices.Contains(record.Former, w.ISWC) {
			return record.ISWC
		}
	}
	return w.ISWC
}

// iswc returns the ISWC under which a provider is to know a work.
func (r *resolver) iswc(b *book, w *schema.Work) schema.ISWC {
	source := r.authority
	switch {
	case b.database != nil && w.RegistersWith(b.name()):
		return r.identity(b, w)
	case source == nil || source.registry.Realm < b.registry.Realm || !w.RegistersWith(source.name()):
		return w.ISWC
	}
	return r.identity(source, w)
}

// ref resolves a reference to an ISWC, keeping the code of a work of ours.
func (r *resolver) ref(b *book, ref schema.Ref) schema.Ref {
	if w := r.catalog.Work(ref.Code); w != nil {
		return schema.Ref{Code: ref.Code, ISWC: r.iswc(b, w)}
	}
	return ref
}

// view returns what a provider is to hold of a work.
func (r *resolver) view(b *book, w *schema.Work) *schema.Work {
	view := b.View(w)
	view.ISWC = r.iswc(b, w)
	replaceRefs(view, func(ref schema.Ref) schema.Ref { return bare(r.ref(b, ref)) })
	return view
}

// bare drops the code from a reference whose ISWC is known: a registry is sent
// only that, and naming the work another way changes nothing.
func bare(ref schema.Ref) schema.Ref {
	if ref.ISWC != schema.PendingISWC {
		ref.Code = ""
	}
	return ref
}

// replaceRefs replaces a view's references without touching what it shares
// with other works.
func replaceRefs(view *schema.Work, replace func(schema.Ref) schema.Ref) {
	all := func(refs []schema.Ref) (replaced []schema.Ref) {
		for _, ref := range refs {
			if ref = replace(ref); !slices.Contains(replaced, ref) {
				replaced = append(replaced, ref)
			}
		}
		return replaced
	}
	if from := view.DerivedFrom; from != nil {
		view.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: all(from.Sources), Titles: from.Titles}
	}
	if apart := view.Disambiguation; apart != nil {
		view.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: all(apart.From)}
	}
}

// encoders saves each of a large catalogue's works a buffer.
var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	e.Encoder = json.NewEncoder(&e.buffer)
	return e
}}

type encoder struct {
	*json.Encoder
	buffer bytes.Buffer
}

// unchanged reports whether a view is byte for byte what was last sent. It is
// how a plan passes over most works without decoding their records; a work
// that fails it may still turn out to mean the same.
func unchanged(summary state.Summary, view *schema.Work) bool {
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.buffer.Reset()
	return e.Encode(view) == nil && bytes.Equal(bytes.TrimSuffix(e.buffer.Bytes(), []byte("\n")), summary.Sent)
}

// settled reports whether a work has a record that needs nothing.
func (r *resolver) settled(b *book, w *schema.Work) bool {
	summary, ok := b.ledger.Peek(w.Code)
	if !ok || summary.Drifted {
		return false
	}
	view := r.view(b, w)
	if unchanged(summary, view) {
		return true
	}
	record, err := b.ledger.Record(w.Code)
	return err == nil && len(schema.Diff(record.Sent, view)) == 0
}

// unsettled returns the works that may need a change.
func (r *resolver) unsettled(b *book, works []*schema.Work) []*schema.Work {
	return parallel.Collect(works, func(w *schema.Work) []*schema.Work {
		if r.settled(b, w) {
			return nil
		}
		return []*schema.Work{w}
	})
}
