// Package test checks the layout of the module. The packages below it hold the
// tests that span the whole program, and what other packages' tests share.
package test
