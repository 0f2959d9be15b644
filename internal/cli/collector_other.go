//go:build !linux

package cli

// reserveHugePages has nothing to ask of this system.
func reserveHugePages(int64) {}
