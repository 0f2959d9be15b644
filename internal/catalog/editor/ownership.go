package editor

import (
	"slices"

	"cantus/schema"
)

// ownership is what each of a work's writers and publishers owns, in their order.
type ownership struct{ writers, publishers []schema.Shares }

func ownedIn(w *schema.Work) (o ownership) {
	claims := w.Claims()
	for _, writer := range claims.Writers {
		o.writers = append(o.writers, writer.Owns)
	}
	for _, chain := range claims.Chains {
		o.publishers = append(o.publishers, chain.Owner().Owns)
	}
	return o
}

// stateIn writes out each right that the usual rule would share out otherwise, and
// reports whether there was one. The rule follows control, and ownership must not.
func (o ownership) stateIn(w *schema.Work) (stated bool) {
	byRule := ownedIn(w)
	for _, right := range w.UsualRights() {
		same := func(a, b schema.Shares) bool { return a.Of(right) == b.Of(right) }
		if slices.EqualFunc(o.writers, byRule.writers, same) && slices.EqualFunc(o.publishers, byRule.publishers, same) {
			continue
		}
		stated = true
		for i, owns := range o.writers {
			rights := w.Writers[i].Rights.OrZero()
			writeOut(&rights.Terms, right, owns)
			w.Writers[i].Rights = rights.OrNil()
		}
		for i, owns := range o.publishers {
			rights := w.Publishers[i].Rights.OrZero()
			writeOut(&rights.Terms, right, owns)
			w.Publishers[i].Rights = rights.OrNil()
		}
	}
	return stated
}

func writeOut(terms *schema.Terms, right schema.Right, owns schema.Shares) {
	if right == schema.Mechanical {
		terms.Mechanical = unlessZero(owns.Mechanical)
	} else {
		terms.Sync = unlessZero(owns.Sync)
	}
}
