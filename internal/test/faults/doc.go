// Package faults holds only tests. They run whole commands against the
// simulator while requests, disks and processes fail, and then check that
// nothing was lost or sent twice. docs/recovery.md describes them.
package faults
