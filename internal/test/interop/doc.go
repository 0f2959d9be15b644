// Package interop checks Cantus's CWR files against what others have made: a reader
// from npm, and a file of works that PRS has accepted.
package interop
