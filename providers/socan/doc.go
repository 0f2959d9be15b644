// Package socan is the provider for SOCAN's work registration and status APIs.
//
// SOCAN takes a workbook of works, and has no search, update or delete. The
// live service has not been reached from this project. Each fact that is
// assumed and not documented is marked "assumed" at the one place that relies
// on it, and listed in docs/socan.md.
package socan
