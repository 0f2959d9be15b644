# shellcheck shell=bash
# Functions that commit state and push it to CANTUS_CI_BRANCH. State that cannot
# go there goes to a rescue branch, which stops further jobs until it is merged.

# This reference is the commit that a job started from, until its state is pushed.
unsaved=refs/cantus/unsaved

# push COMMIT BRANCH [OPTION] pushes with the checkout's credentials, or with
# CANTUS_PUSH_TOKEN on GitLab, whose checkout cannot be given another token.
push() {
	local remote=origin
	if [ -n "${CANTUS_PUSH_TOKEN:-}" ] && [ -n "${GITLAB_CI:-}" ]; then
		remote=${CI_SERVER_PROTOCOL:?}://cantus:$CANTUS_PUSH_TOKEN@${CI_SERVER_FQDN:?}/${CI_PROJECT_PATH:?}.git
	fi
	git push --quiet ${3:+"$3"} "$remote" "$1:refs/heads/$2"
}

# recovery RESCUE BRANCH says how to bring a rescue branch's state back.
recovery() {
	echo "Merge it into $2 and delete it: no job applies until then. If the merge conflicts, \`cantus state merge\` resolves it and keeps both sides. Without a merge, \`cantus state merge origin/$1\` joins its state in."
}

# commit_state FOLDER SUBJECT commits what has changed. The commit asks for no
# workflow, or a push with a token of the user's own would start another apply.
commit_state() {
	[ -d "$1" ] || return 0
	# Forced, because a rule that ignores *.xlsx must not lose the workbooks.
	git add --all --force -- "$1" || return
	git diff --cached --quiet -- "$1" || git commit --quiet --no-verify -m "$2" -m "[skip ci]" -- "$1"
}

# push_to_branch BRANCH pushes HEAD, and rebases it if the branch has moved on.
push_to_branch() {
	for _ in 1 2 3 4 5; do
		if push HEAD "$1"; then
			return 0
		fi
		git fetch --quiet origin "refs/heads/$1" || continue
		if ! git rebase --quiet --autostash FETCH_HEAD; then
			git rebase --abort
			break
		fi
	done
	return 1
}

# push_to_rescue COMMIT SUBJECT RESCUE pushes a copy of the commit that lacks
# [skip ci], which would leave its pull request's required checks waiting for ever.
push_to_rescue() {
	local copy
	copy=$(git commit-tree -p "$1^" -m "$2" "$1^{tree}") && push "$copy" "$3"
}

# push_state saves the state that a job has left unsaved, if any.
push_state() {
	local start subject commit rescue
	start=$(git rev-parse --quiet --verify $unsaved) || return 0
	local branch=${CANTUS_CI_BRANCH:?must name the branch that holds state}
	local state=${CANTUS_CI_DIRECTORY:-.}/cantus.state
	export GIT_LITERAL_PATHSPECS=1
	export GIT_AUTHOR_NAME=${GIT_AUTHOR_NAME:-Cantus} GIT_AUTHOR_EMAIL=${GIT_AUTHOR_EMAIL:-cantus@noreply.invalid}
	export GIT_COMMITTER_NAME=$GIT_AUTHOR_NAME GIT_COMMITTER_EMAIL=$GIT_AUTHOR_EMAIL

	# A job that was killed during a rebase has left HEAD without its state.
	git rebase --abort 2>/dev/null || true
	subject="Record Cantus state for $(git rev-parse --short "$start")"
	if commit_state "$state" "$subject" && commit=$(git rev-parse HEAD); then
		if [ "$commit" = "$start" ] || push_to_branch "$branch"; then
			git update-ref -d $unsaved
			return
		fi
		rescue=cantus-state/$(git rev-parse --short "$commit")
		if push_to_rescue "$commit" "$subject" "$rescue"; then
			git update-ref -d $unsaved
			echo "State could not be pushed to $branch, and is in the branch $rescue. $(recovery "$rescue" "$branch")" >&2
			return 1
		fi
	fi
	echo "State could not be pushed at all. Recover $state from this job's artifact and commit it before the next apply, or works will be sent again." >&2
	return 1
}
