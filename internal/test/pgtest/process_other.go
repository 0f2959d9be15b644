//go:build !unix

package pgtest

import "syscall"

// processAttributes has nothing to set where there is no root.
func processAttributes(*owner) *syscall.SysProcAttr { return nil }
