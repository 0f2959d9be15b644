package test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func goList(t *testing.T, args ...string) []string {
	output, err := exec.Command("go", append([]string{"list", "-C", "../.."}, args...)...).Output()
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

// groupOf returns the folder, at the top or directly under internal/, that a
// package of ours is in. It returns "" for somebody else's package.
func groupOf(path string) string {
	rest, ours := strings.CutPrefix(path, "cantus/")
	if !ours {
		return ""
	}
	group, _, _ := strings.Cut(strings.TrimPrefix(rest, "internal/"), "/")
	return group
}

func TestInternalHasFewFolders(t *testing.T) {
	folders, err := os.ReadDir("..")
	require.NoError(t, err)
	assert.LessOrEqual(t, len(folders), 14, "put a new package into a group, or under the one package that uses it")
}

func TestGroupsFormNoCycle(t *testing.T) {
	imports := map[string][]string{}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		from := groupOf(paths[0])
		for _, path := range paths[1:] {
			if to := groupOf(path); to != "" && to != from {
				imports[from] = append(imports[from], to)
			}
		}
	}
	require.Contains(t, imports["cli"], "workspace")

	done := map[string]bool{}
	var visit func(group string, trail []string)
	visit = func(group string, trail []string) {
		require.NotContains(t, trail, group, "these groups import each other")
		if done[group] {
			return
		}
		for _, next := range imports[group] {
			visit(next, append(slices.Clip(trail), group))
		}
		done[group] = true
	}
	for group := range imports {
		visit(group, nil)
	}
}

func TestPlannerKnowsNoRegistryOrFileFormat(t *testing.T) {
	reached := goList(t, "-deps", "./planner")
	require.Contains(t, reached, "cantus/state")
	for _, path := range reached {
		assert.NotContains(t, []string{"providers", "catalog", "format", "simulator"}, groupOf(path), path)
		assert.NotContains(t, path, "excelize")
	}
}

func TestArchitectureDescribesEveryPackage(t *testing.T) {
	page, err := os.ReadFile("../../docs/architecture.md")
	require.NoError(t, err)
	for _, path := range goList(t, "./...") {
		if folder, ok := strings.CutPrefix(path, "cantus/"); ok {
			described := strings.Contains(string(page), "| `"+folder+"` |")
			assert.True(t, described, "docs/architecture.md has no row for %s", folder)
		}
	}
}
