#!/usr/bin/env bash
# Commits the state that run.sh has left unsaved, if any, and pushes it to
# CANTUS_CI_BRANCH. State that cannot go there goes to a branch of its own,
# which stops further jobs until somebody has merged it.
set -euo pipefail

unsaved=refs/cantus/unsaved
git rev-parse --quiet --verify $unsaved >/dev/null || exit 0

branch=${CANTUS_CI_BRANCH:?must name the branch that holds state}
state=${CANTUS_CI_DIRECTORY:-.}/cantus.state
export GIT_LITERAL_PATHSPECS=1
export GIT_AUTHOR_NAME=${GIT_AUTHOR_NAME:-Cantus} GIT_AUTHOR_EMAIL=${GIT_AUTHOR_EMAIL:-cantus@noreply.invalid}
export GIT_COMMITTER_NAME=$GIT_AUTHOR_NAME GIT_COMMITTER_EMAIL=$GIT_AUTHOR_EMAIL

saved() {
	git update-ref -d $unsaved
	exit "$1"
}

if [ -d "$state" ]; then
	# Forced, because a rule that ignores *.xlsx must not lose the workbooks.
	git add --all --force -- "$state"
	git diff --cached --quiet -- "$state" ||
		git commit --quiet --no-verify -m "Record Cantus state for $(git rev-parse --short $unsaved)" -m "[skip ci]" -- "$state"
fi
commit=$(git rev-parse HEAD)
[ "$commit" != "$(git rev-parse $unsaved)" ] || saved 0

for _ in 1 2 3 4 5; do
	if git push --quiet origin "HEAD:refs/heads/$branch"; then
		saved 0
	fi
	git fetch --quiet origin "refs/heads/$branch" || continue
	if ! git rebase --quiet --autostash FETCH_HEAD; then
		git rebase --abort || true
		break
	fi
done

rescue=cantus-state/$(git rev-parse --short "$commit")
if git push --quiet origin "$commit:refs/heads/$rescue"; then
	echo "State could not be pushed to $branch, and is in the branch $rescue. Merge it and delete it: no job applies until then." >&2
	saved 1
fi
echo "State could not be pushed at all. Recover $state from this job's artifact and commit it before the next apply, or works will be sent again." >&2
exit 1
