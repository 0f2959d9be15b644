// Package benchmarks measures the built program on large catalogues, as whole
// processes. `make bench` runs it, and docs/performance.md has the figures.
package benchmarks
