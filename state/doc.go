// Package state records what has been sent to each registry and what the
// registry made of it.
//
// A [Ledger] is the state of one [Scope], in memory. It changes only by
// [Entry], and a [Store] makes each entry durable before the ledger takes it,
// at a cost that does not grow with the catalogue. There are two stores: files
// meant to be committed to git, and PostgreSQL.
package state
