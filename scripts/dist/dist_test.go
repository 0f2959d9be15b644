package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRelease(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("reads a tar archive of this system's build")
	}
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("go.mod", []byte("module tiny\n"), 0o644))
	require.NoError(t, os.WriteFile("main.go", []byte("package main\nfunc main() {}\n"), 0o644))
	require.NoError(t, release{version: "v1", out: "out"}.build([]string{runtime.GOOS + "/" + runtime.GOARCH}))

	folder := "cantus_v1_" + runtime.GOOS + "_" + runtime.GOARCH
	archive, err := os.ReadFile("out/" + folder + ".tar.gz")
	require.NoError(t, err)
	sums, err := os.ReadFile("out/SHA256SUMS")
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), folder), string(sums))

	plain, err := gzip.NewReader(bytes.NewReader(archive))
	require.NoError(t, err)
	header, err := tar.NewReader(plain).Next()
	require.NoError(t, err)
	assert.Equal(t, folder+"/cantus", header.Name)
	assert.EqualValues(t, 0o755, header.Mode)
}

func TestWindowsGetsAZip(t *testing.T) {
	name, content, err := pack("windows", "cantus_v1", []member{{name: "cantus.exe", mode: 0o755, content: []byte("MZ")}})
	require.NoError(t, err)
	assert.Equal(t, "cantus_v1.zip", name)
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	require.NoError(t, err)
	program, err := fs.ReadFile(archive, "cantus_v1/cantus.exe")
	require.NoError(t, err)
	assert.Equal(t, "MZ", string(program))
}
