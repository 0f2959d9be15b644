//go:build unix

package faults

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/stretchr/testify/require"
)

// act is something that a person does. It reports whether it could be done.
type act struct {
	name string
	do   func(*checkout) bool
}

func acts() []act {
	return []act{
		{"revert", (*checkout).revert},
		{"reset", (*checkout).reset},
		{"squash", (*checkout).squash},
		{"pull with a rebase", (*checkout).pullRebasing},
		{"pull with a merge", (*checkout).pullMerging},
		{"merge that takes one side", (*checkout).pullOneSide},
		{"old state checked out", (*checkout).checkOutOldState},
		{"state deleted", (*checkout).deleteState},
		{"both clones apply", (*checkout).applyRegardless},
		{"shallow clone", (*checkout).applyFromShallowClone},
		{"wrong store", (*checkout).useWrongStore},
	}
}

// work edits and applies, with the edit in its own commit or in the state's, and
// sometimes pushes.
func (c *checkout) work() {
	c.edit()
	if c.dice.IntN(2) == 0 {
		c.commit("Edit")
	}
	c.applyAndCommit()
	if c.dice.IntN(2) == 0 {
		c.git("push", "-q", "origin", "main")
	}
}

// earlier returns one of the last few commits, but never the first of all.
func (c *checkout) earlier() (string, bool) {
	commits := strings.Fields(c.mustGit("rev-list", "--first-parent", "--min-parents=1", "--max-count=3", "HEAD"))
	if len(commits) == 0 {
		return "", false
	}
	return pick(c.dice, commits), true
}

func (c *checkout) revert() bool {
	commit, ok := c.earlier()
	if !ok {
		return false
	}
	c.git("revert", "--no-commit", "--mainline=1", commit)
	c.resolve(c.dice.IntN(2) == 0)
	c.commit("Revert")
	return true
}

func (c *checkout) reset() bool {
	commit, ok := c.earlier()
	if ok {
		c.mustGit("reset", "-q", "--hard", commit+"~1")
	}
	return ok
}

// squash applies from a branch and squashes it into main. Main then has all that
// the branch had, so it cannot be behind unless the branch was.
func (c *checkout) squash() bool {
	branch := c.fresh("feature-")
	c.mustGit("checkout", "-q", "-b", branch)
	c.edit()
	c.commit("Edit on a branch")
	applied := c.applyAndCommit()
	c.mustGit("checkout", "-q", "main")
	c.mustGit("merge", "-q", "--squash", branch)
	c.commit("Squash")
	c.mustGit("branch", "-q", "-D", branch)
	c.edit()
	c.commit("Edit after the squash")
	if applied.code == 0 && !strings.Contains(applied.output, "No changes") && c.database == "" {
		require.NotContains(c.t, c.plan().output, "Branch is behind")
	}
	return true
}

// resolve ends the conflicts of a merge, if there are any. The catalogue's files
// take one side, or now and then a side each. So do those of state, unless the
// person knows better.
func (c *checkout) resolve(knowsBetter bool) {
	conflicts := strings.Fields(c.mustGit("diff", "--name-only", "--diff-filter=U"))
	sides := []string{"--ours", "--theirs"}
	if c.dice.IntN(4) > 0 {
		sides = []string{pick(c.dice, sides)}
	}
	merged := false
	for _, name := range conflicts {
		side := pick(c.dice, sides)
		if knowsBetter && strings.HasPrefix(name, "cantus.state/") {
			merged = true
		} else if _, has := c.git("checkout", side, "--", name); !has {
			c.mustGit("rm", "-q", "--", name)
		}
	}
	if merged {
		c.registry.ClearRequests()
		c.mustCantus("state", "merge")
		require.Empty(c.t, c.registry.Requests())
		c.count(conflictMerged)
	}
	c.mustGit("add", "--all")
}

// fetch gets the other person's main, by way of the origin or not.
func (c *checkout) fetch() {
	other := c.people[0]
	if other == c {
		other = c.people[1]
	}
	c.mustGit("fetch", "-q", other.dir, "main")
}

func (c *checkout) pullRebasing() bool {
	c.fetch()
	knowsBetter := c.dice.IntN(3) > 0
	_, done := c.git("rebase", "-q", "FETCH_HEAD")
	for steps := 0; !done; steps++ {
		require.Less(c.t, steps, 50, "the rebase never ends")
		c.resolve(knowsBetter)
		_, done = c.git("rebase", "--continue")
	}
	return true
}

func (c *checkout) pullMerging() bool {
	c.fetch()
	c.git("merge", "-q", "--no-commit", "FETCH_HEAD")
	c.resolve(true)
	c.commit("Merge")
	return true
}

func (c *checkout) pullOneSide() bool {
	c.fetch()
	if c.dice.IntN(2) == 0 {
		c.git("merge", "-q", "--no-commit", "--strategy=ours", "FETCH_HEAD")
	} else {
		c.git("merge", "-q", "--no-commit", "FETCH_HEAD")
	}
	c.resolve(false)
	c.commit("Merge, taking one side")
	return true
}

func (c *checkout) checkOutOldState() bool {
	commit, ok := c.earlier()
	if ok {
		_, ok = c.git("checkout", commit+"~1", "--", "cantus.state")
	}
	if ok {
		c.plan()
		c.commit("Go back to old state")
	}
	return ok
}

func (c *checkout) deleteState() bool {
	_, ok := c.git("rm", "-rq", "cantus.state/"+pick(c.dice, []string{"", "iswc", "socan"}))
	if ok {
		c.commit("Tidy up")
	}
	return ok
}

// applyRegardless has both people apply without pulling, which takes the second's
// word that the first's files are accounted for. One of them then pulls, perhaps twice.
func (c *checkout) applyRegardless() bool {
	if c.database != "" {
		return false
	}
	for _, person := range c.people {
		var plan struct {
			Providers map[string]struct {
				UnknownFiles []string `json:"unknown_files"`
			}
		}
		output := person.cantus("plan", "--format", "json").output
		if _, text, found := strings.Cut(output, `{ "format_version"`); found {
			require.NoError(c.t, json.Unmarshal([]byte(`{"format_version"`+text), &plan))
		}
		if unknown := plan.Providers["socan"].UnknownFiles; len(unknown) > 0 {
			person.mustCantus(append([]string{"state", "account-for"}, unknown...)...)
			c.accounted = append(c.accounted, unknown...)
		}
		person.work()
	}
	for range 1 + c.dice.IntN(2) {
		pick(c.dice, []func() bool{c.pullMerging, c.pullRebasing, c.pullOneSide})()
		c.plan()
	}
	return true
}

// applyFromShallowClone plays a CI runner, whose commit is then pulled.
func (c *checkout) applyFromShallowClone() bool {
	runner := c.clone(c.fresh("runner-"), "--depth=1", "file://"+c.dir)
	runner.plan()
	runner.apply()
	runner.plan()
	runner.commit("Record an apply on a runner")
	c.mustGit("pull", "-q", "--ff-only", runner.dir, "main")
	c.mustGit("push", "-q", "origin", "HEAD:refs/heads/"+c.fresh("kept-"))
	return true
}

// useWrongStore applies with CANTUS_STATE_URL missing, or set by mistake. SOCAN has
// been sent something by then, so no such apply may send anything.
func (c *checkout) useWrongStore() bool {
	if c.database == "" && c.wrongDatabase == "" {
		return false
	}
	c.stateURL = c.wrongDatabase
	c.edit()
	c.commit("Edit")
	c.plan()
	c.registry.ClearRequests()
	c.apply()
	for _, request := range c.registry.Requests() {
		require.NotRegexp(c.t, "submission|SubmitWork", request.Path, fmt.Sprint("sent from the wrong store: ", request))
	}
	c.stateURL = c.database
	if c.database != "" {
		require.NoError(c.t, os.RemoveAll(filepath.Join(c.dir, "cantus.state")))
	}
	return true
}
