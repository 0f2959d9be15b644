// Package iswc is the provider for CISAC's ISWC Database, through its Agency
// REST API.
//
// The live service has not been reached from this project. Each fact that is
// assumed and not documented is marked "assumed" at the one place that relies
// on it, and listed in docs/iswc.md. Requests are strict and replies are read
// leniently, but a reply that cannot be understood is never taken for success,
// nor for "not found".
package iswc
