package git_test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/generic/parallel"
	"cantus/internal/history/git"
	"cantus/internal/test/gittest"
	"cantus/state"
)

func open(t *testing.T, dir string) *git.Repository {
	t.Helper()
	r, err := git.Open(t.Context(), dir)
	require.NoError(t, err)
	t.Cleanup(r.Close)
	return r
}

func TestHead(t *testing.T) {
	type repo = *gittest.Repository
	for name, c := range map[string]struct {
		edit  func(repo)
		dirty bool
	}{
		"untouched":     {func(repo) {}, false},
		"state":         {func(r repo) { r.Write("music/cantus.state/x.hcl", "1"); r.Git("add", ".") }, false},
		"hidden folder": {func(r repo) { r.Write("music/.old/a.hcl", "1") }, false},
		"other file":    {func(r repo) { r.Write("music/notes.md", "1") }, false},
		"other folder":  {func(r repo) { r.Write("b.hcl", "1"); r.Git("add", ".") }, false},
		"line endings":  {func(r repo) { r.Write("music/a.hcl", "a\r\n") }, false},
		"modified":      {func(r repo) { r.Write("music/a.hcl", "b\n") }, true},
		"untracked":     {func(r repo) { r.Write("music/new/b.hcl", "") }, true},
		"ignored":       {func(r repo) { r.Write(".gitignore", "b.hcl"); r.Write("music/b.hcl", "") }, true},
		"deleted":       {func(r repo) { require.NoError(t, os.Remove(r.Path("music/a.hcl"))) }, true},
		"template":      {func(r repo) { r.Write("music/socan.xlsx", "other") }, true},
		"only staged": {func(r repo) {
			r.Write("music/a.hcl", "b\n")
			r.Git("add", ".")
			r.Write("music/a.hcl", "a\n")
		}, true},
		"assumed unchanged": {func(r repo) {
			r.Git("update-index", "--assume-unchanged", "music/a.hcl")
			r.Write("music/a.hcl", "b\n")
		}, true},
	} {
		t.Run(name, func(t *testing.T) {
			r := gittest.New(t)
			r.Write("music/a.hcl", "a\n")
			r.Write("music/socan.xlsx", "template")
			commit := r.Commit("Start")
			c.edit(r)
			run, err := git.Head(t.Context(), r.Path("music"), "./socan.xlsx")
			require.NoError(t, err)
			assert.Equal(t, state.Run{Commit: commit, Author: gittest.Author, Dirty: c.dirty}, run)
		})
	}
}

func TestTemplateInLFSAndSHA256(t *testing.T) {
	r := gittest.New(t, "--object-format=sha256")
	r.Write("a.hcl", "a")
	r.Write("socan.xlsx", fmt.Sprintf("version https://git-lfs.github.com/spec/v1\noid sha256:%x\nsize 4\n", sha256.Sum256([]byte("real"))))
	r.Commit("Start")
	for content, want := range map[string][]string{"real": {}, "fake": {"socan.xlsx"}} {
		r.Write("socan.xlsx", content)
		changed, err := open(t, r.Dir).Uncommitted(t.Context(), "socan.xlsx")
		require.NoError(t, err)
		assert.Equal(t, want, changed)
	}
}

func TestNoHistory(t *testing.T) {
	dir, empty := t.TempDir(), gittest.New(t).Dir
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	refused := func(dir, reason string) {
		_, err := git.Head(t.Context(), dir)
		require.ErrorIs(t, err, git.ErrNoHistory)
		assert.ErrorContains(t, err, reason)
	}
	refused(dir, "not in a git repository")
	refused(empty, "no commits")
	t.Setenv("PATH", dir)
	refused(empty, "not installed")
}

func TestConfiguredProgramsDoNotRun(t *testing.T) {
	r := gittest.New(t)
	r.Write("a.hcl", "a")
	r.Write(".gitattributes", "*.hcl filter=mark diff=mark")
	r.Commit("Start")
	r.Write("a.hcl", "b")
	r.Git("add", ".")
	r.Write("a.hcl", "c")
	for _, key := range []string{"filter.mark.clean", "filter.mark.smudge", "diff.mark.textconv", "diff.external", "core.fsmonitor"} {
		r.Git("config", key, "touch ran; cat")
	}
	run, err := git.Head(t.Context(), r.Dir)
	require.NoError(t, err)
	assert.True(t, run.Dirty)
	assert.NoFileExists(t, r.Path("ran"))
}

func TestTree(t *testing.T) {
	r := gittest.New(t)
	r.Write("outside.hcl", "outside")
	before := r.Commit("Start")
	names := []string{"a.hcl", "-b.hcl", "deep/er/é *\t.hcl", "deep.hcl"}
	for _, name := range names {
		r.Write("my [music]/"+name, name)
	}
	after := r.Commit("Add the catalogue")
	repository := open(t, r.Path("my [music]"))
	assert.Equal(t, "my [music]", repository.Prefix)

	tree, err := repository.Tree(t.Context(), after)
	require.NoError(t, err)
	require.NoError(t, fstest.TestFS(tree, names...))
	parallel.Each(100, func(i int) {
		content, _ := tree.ReadFile(names[i%len(names)])
		assert.Equal(t, names[i%len(names)], string(content))
	})

	tree, err = repository.Tree(t.Context(), before)
	require.NoError(t, err)
	require.NoError(t, fstest.TestFS(tree))

	touching, err := repository.Touching(t.Context())
	require.NoError(t, err)
	assert.Equal(t, map[string]bool{after: true}, touching)
}

func TestSymbolicLinksStayInTheFolder(t *testing.T) {
	r := gittest.New(t)
	r.Write("outside.hcl", "outside")
	r.Write("music/deep/real.txt", "inside")
	for name, target := range map[string]string{
		"good": "deep/../deep/real.txt", "via": "good", "up": "../outside.hcl", "back": "../music/good", "absolute": r.Path("outside.hcl"), "loop": "loop",
	} {
		require.NoError(t, os.Symlink(target, r.Path("music/"+name)))
	}
	tree, err := open(t, r.Path("music")).Tree(t.Context(), r.Commit("Start"))
	require.NoError(t, err)
	content, err := fs.ReadFile(tree, "via")
	require.NoError(t, err)
	assert.Equal(t, "inside", string(content))
	for name, reason := range map[string]string{"up": "leads out", "back": "leads out", "absolute": "leads out", "loop": "too many", "../outside.hcl": "invalid"} {
		_, err := fs.ReadFile(tree, name)
		assert.ErrorContains(t, err, reason, name)
	}
}

func TestRevisions(t *testing.T) {
	r := gittest.New(t)
	first, second := r.Commit("First"), r.Commit("Second")
	history, err := open(t, r.Dir).History(t.Context())
	require.NoError(t, err)
	require.Len(t, history, 2)
	assert.Equal(t, git.Commit{ID: second, Parents: []string{first}, Author: gittest.Author, Authored: r.Now, Committed: r.Now, Subject: "Second"}, history[0])

	for revision, reason := range map[string]string{"--all": "not a git revision", "^HEAD": "not a git revision", "": "not a git revision", "mian": "check the spelling"} {
		_, err := open(t, r.Dir).Resolve(t.Context(), revision)
		require.ErrorContains(t, err, reason)
	}
	_, err = open(t, r.Clone("--depth=1").Dir).Resolve(t.Context(), "HEAD~1")
	assert.ErrorContains(t, err, "shallow clone")
}

func TestPartialCloneDoesNotFetch(t *testing.T) {
	r := gittest.New(t)
	r.Git("config", "uploadpack.allowFilter", "true")
	r.Write("a.hcl", "old")
	old := r.Commit("First")
	r.Write("a.hcl", "new")
	r.Commit("Second")
	tree, err := open(t, r.Clone("--filter=blob:none").Dir).Tree(t.Context(), old)
	if err == nil {
		_, err = tree.ReadFile("a.hcl")
	}
	assert.ErrorContains(t, err, "fetch")
}
