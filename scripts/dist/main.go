// Dist builds the release archives and their checksums. `make dist` runs it
// from the top of the module.
//
// Usage:
//
//	dist -version VERSION -ldflags FLAGS -out FOLDER OS/ARCH...
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

type release struct {
	version, ldflags, out string
}

func main() {
	var r release
	flag.StringVar(&r.version, "version", "unknown", "the version in the archives' names")
	flag.StringVar(&r.ldflags, "ldflags", "", "flags for the linker")
	flag.StringVar(&r.out, "out", "dist", "where the archives go")
	flag.Parse()
	if err := r.build(flag.Args()); err != nil {
		log.Fatal(err) //nolint:forbidigo // This is a program of its own.
	}
}

func (r release) build(platforms []string) error {
	if err := os.MkdirAll(r.out, 0o755); err != nil {
		return err
	}
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		system, processor, _ := strings.Cut(platform, "/")
		program, err := r.compile(system, processor)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		folder := strings.Join([]string{"cantus", strings.ReplaceAll(r.version, "/", "-"), system, processor}, "_")
		name, archive, err := pack(system, folder, append([]member{program}, manual...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(r.out, name), archive, 0o644); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Fprintln(os.Stderr, filepath.Join(r.out, name))
	}
	return os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), sums, 0o644)
}

func (r release) compile(system, processor string) (member, error) {
	program := member{name: "cantus", mode: 0o755}
	if system == "windows" {
		program.name += ".exe"
	}
	scratch, err := os.MkdirTemp("", "cantus-dist")
	if err != nil {
		return program, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, program.name)
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags", r.ldflags, "-o", path, ".")
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	if err := cmd.Run(); err != nil {
		return program, err
	}
	program.content, err = os.ReadFile(path)
	return program, err
}

func readManual(module fs.FS) (members []member, _ error) {
	for _, pattern := range []string{"README.md", "LICENSE*", "docs/*.md", "internal/codes/territories.LICENSE"} {
		names, err := fs.Glob(module, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			content, err := fs.ReadFile(module, name)
			if err != nil {
				return nil, err
			}
			members = append(members, member{name: name, mode: 0o644, content: content})
		}
	}
	return members, nil
}
