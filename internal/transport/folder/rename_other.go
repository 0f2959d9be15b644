//go:build !linux

package folder

func renameExclusively(from, to string) error { return renameIfFree(from, to) }
