// Package compat tests the promise that what a released Cantus has stored opens
// in this one, and that upgrading sends nothing again.
//
// It builds each commit in releases.txt from git history, and runs that program
// and today's against one simulator on loopback. In a clone that lacks a
// release, the tests skip, or fail if CANTUS_TEST_REQUIRE_RELEASES is 1.
package compat
