package git

import (
	"context"
	"slices"
	"strings"
)

// Addition is a commit's adding or rewriting of a file.
type Addition struct {
	Commit string
	// Path leads from the repository's folder, and Blob identifies the content.
	Path, Blob string
	// Latest means that no commit descended from this one has an addition.
	Latest bool
}

// Additions returns what the checked-out commit and its ancestors have written
// under some paths: newest first, and on both sides of every merge. It passes
// over the commits in except and their ancestors, and so its cost depends only
// on the commits since those. One that this clone lacks is ignored.
func (r *Repository) Additions(ctx context.Context, except []string, paths ...string) ([]Addition, error) {
	except = slices.DeleteFunc(slices.Clone(except), func(id string) bool { return !isID(id) })
	return r.additions(ctx, slices.Concat([]string{"HEAD", "--not"}, except), paths)
}

// AdditionsAnywhere is Additions for every commit that a branch, a tag, a
// remote's branch or the reflog leads to.
func (r *Repository) AdditionsAnywhere(ctx context.Context, paths ...string) ([]Addition, error) {
	return r.additions(ctx, []string{"--all", "--reflog"}, paths)
}

func isID(text string) bool { return len(text) >= 40 && strings.Trim(text, "0123456789abcdef") == "" }

func (r *Repository) additions(ctx context.Context, revisions, paths []string) ([]Addition, error) {
	// Each line is a commit and its parents, which is the form that diff-tree reads.
	graph, err := r.run(ctx, slices.Concat([]string{"rev-list", "--ignore-missing", "--topo-order", "--parents"}, revisions, []string{"--"})...)
	if err != nil || graph == "" {
		return nil, err
	}
	// With -c, a merge shows only what it has that none of its parents has.
	listing, err := r.runWithInput(ctx, graph, slices.Concat([]string{"diff-tree", "--stdin", "-r", "-c", "--root", "--no-renames", "--no-abbrev", "-z", "--"}, paths)...)
	if err != nil {
		return nil, err
	}
	additions := r.parseAdditions(listing)
	markLatest(additions, graph)
	return additions, nil
}

// parseAdditions reads a commit's ID followed by pairs of ":MODES IDS STATUS" and
// a path, for each commit. The last of the IDs is all zeros for a deleted file.
func (r *Repository) parseAdditions(listing string) (additions []Addition) {
	var commit string
	for fields := strings.Split(listing, "\x00"); len(fields) > 1; fields = fields[1:] {
		if !strings.HasPrefix(fields[0], ":") {
			commit = fields[0]
			continue
		}
		about := strings.Fields(fields[0])
		fields = fields[1:]
		if blob := about[len(about)-2]; strings.Trim(blob, "0") != "" {
			additions = append(additions, Addition{Commit: commit, Path: strings.TrimPrefix(fields[0], r.Prefix+"/"), Blob: blob})
		}
	}
	return additions
}

// markLatest relies on the graph's listing each commit before its parents.
func markLatest(additions []Addition, graph string) {
	adds := map[string]bool{}
	for _, addition := range additions {
		adds[addition.Commit] = true
	}
	followed := map[string]bool{}
	for line := range strings.Lines(graph) {
		ids := strings.Fields(line)
		if adds[ids[0]] || followed[ids[0]] {
			for _, parent := range ids[1:] {
				followed[parent] = true
			}
		}
	}
	for i := range additions {
		additions[i].Latest = !followed[additions[i].Commit]
	}
}

// HasContent reports whether content is what the commit wrote.
func (a Addition) HasContent(content []byte) bool { return hashLike(a.Blob, content) == a.Blob }
