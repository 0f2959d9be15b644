// Package planner works out what registries must be sent to agree with a
// catalogue, and sends it.
//
// It compares three views of each work: declared (the catalogue), recorded
// (state) and remote (what a registry says now). Declared against recorded is
// a change, and remote against recorded is drift. A [Plan] is plain data;
// [Planner.Apply] carries it out in waves, journalling each request before it
// is sent, and never takes silence for success.
//
// The planner names no registry. It knows two kinds: a [Database], which can
// be searched and assigns ISWCs, and an [Inbox], which only receives files.
package planner
