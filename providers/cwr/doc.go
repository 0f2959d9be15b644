// Package cwr registers works with any society or hub that takes Common Works
// Registration files, versions 2.1 and 2.2. A catalogue may have any number of
// these providers, one for each receiver.
//
// No society has received a file from this package. docs/cwr.md lists what is
// assumed.
package cwr
