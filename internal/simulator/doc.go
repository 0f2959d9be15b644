// Package simulator stands in for CISAC's ISWC Database, for SOCAN and for the
// societies that take CWR, as one HTTP handler that can also serve as a client's
// transport.
//
// It imports nothing from the rest of Cantus. Its wire types, check digits,
// title standardisation and readers of files are its own, so that a mistake in a
// client cannot cancel out, and it refuses requests that a lenient server would forgive.
//
// Methods of [Simulator], also served under /simulator/, play the other
// societies and show what the registries hold. See docs/simulator.md.
package simulator
