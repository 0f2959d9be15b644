// Package render shows plans, catalogue diffs, drift, diagnostics and progress
// to a rights administrator: as text, as Markdown for a pull request, and as
// JSON.
//
// Titles, names, file names and registries' messages are untrusted. In every
// format they stay text: they cannot drive a terminal, command a CI runner, or
// become markup, a link or a mention.
package render
