// Package schema turns a folder of HCL files into a typed [Catalog], and says
// what is wrong with it.
//
// It owns the identifiers and code tables of the trade, the rules that hold
// for every registry, and [Diff], which compares two versions of a work by
// meaning. It knows no registry's wire format and sends nothing.
//
// A catalogue is untrusted input: [Load] reads only the file system it is
// given, and bounds the work that a file can ask for.
package schema
