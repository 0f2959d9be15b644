//go:build !linux

package workspace

// reserveHugePages has nothing to ask of this system.
func reserveHugePages(int64) {}
