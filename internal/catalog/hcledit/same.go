package hcledit

import "cantus/schema"

// SameShares reports whether two works would be written with the same writers and publishers.
func SameShares(a, b *schema.Work) bool {
	ordered := a.StatesRights() || b.StatesRights()
	return new(block).addShares(a, ordered).canonical() == new(block).addShares(b, ordered).canonical()
}

// SameWork reports whether two works would be written alike, but for order.
func SameWork(a, b *schema.Work) bool {
	ordered := a.StatesRights() || b.StatesRights()
	return workBlock(a, ordered).canonical() == workBlock(b, ordered).canonical()
}
