#!/usr/bin/env bash
# Does the work of a job. Only run.sh starts it, and describes its settings.
set -euo pipefail

command=${1:-}
scripts=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source-path=SCRIPTDIR source=supervise.sh
source "$scripts/supervise.sh"
# shellcheck source-path=SCRIPTDIR source=push-state.sh
source "$scripts/push-state.sh"

directory=${CANTUS_CI_DIRECTORY:-.}
report=${CANTUS_CI_REPORT:?must name a file for the report}
cantus=(stoppable cantus -C "$directory" --no-color)
if [ "${GITHUB_ACTIONS:-}" = true ]; then
	cantus+=(--diagnostics github)
fi

fail() {
	echo "$*" >&2
	exit 1
}

# A failure is reported too, or the last report would seem to stand.
finish() {
	local status=$?
	if [ $status = 2 ] && [ "$command" = drift ] && [ -s "$report" ]; then
		echo "There is drift. The report is this job's summary or artifact." >&2
	elif [ $status != 0 ]; then
		printf '\n**Cantus failed.** The log of this job says why.\n' >>"$report"
	fi
	if [ -n "${GITHUB_STEP_SUMMARY:-}" ]; then
		cat "$report" >>"$GITHUB_STEP_SUMMARY"
	fi
}

# check_rescue_branches fails if an earlier job left state that HEAD lacks.
check_rescue_branches() {
	local branch=$1 branches commit ref
	branches=$(git ls-remote --heads origin 'refs/heads/cantus-state/*') || fail "Cannot list the branches of origin."
	while read -r commit ref; do
		if [ -n "$ref" ] && ! git merge-base --is-ancestor "$commit" HEAD 2>/dev/null; then
			fail "An earlier job left its state in the branch ${ref#refs/heads/}. $(recovery "${ref#refs/heads/}" "$branch")"
		fi
	done <<<"$branches"
}

# A job that waited its turn was checked out before the previous one pushed
# its state. To apply without that state would send works a second time.
catch_up() {
	local branch=${CANTUS_CI_BRANCH:?must name the branch that holds state}
	git fetch --quiet origin "refs/heads/$branch" || fail "Cannot fetch the branch $branch."
	git merge-base --is-ancestor HEAD FETCH_HEAD || fail "The checked-out commit is not on $branch. Only merged changes are applied."
	git merge --quiet --ff-only FETCH_HEAD

	check_rescue_branches "$branch"
	if [ -z "${CANTUS_STATE_URL:-}" ]; then
		push HEAD "$branch" --dry-run || fail "This job cannot push, so it could not save state. Nothing was sent."
	fi
}

# with_state COMMAND [NEXT] runs a command that writes state, and saves it however
# that ends. Only then does it run the next one.
with_state() {
	local status=0
	catch_up
	git update-ref "$unsaved" HEAD
	"$1" || status=$?
	push_state || status=1
	"${2:-true}" || status=1
	return $status
}

# The plan is saved, so that the report shows exactly what is applied.
apply() {
	"${cantus[@]}" plan --format markdown --out "$plan" >"$report" &&
		"${cantus[@]}" apply "$plan"
}

drift() {
	"${cantus[@]}" drift --format markdown --detailed-exitcode --max-requests "${CANTUS_CI_MAX_REQUESTS:-600}" >"$report"
}

write_page() {
	[ -z "${CANTUS_CI_PAGE:-}" ] || "${cantus[@]}" report --out "$CANTUS_CI_PAGE"
}

: >"$report"
scratch=$(mktemp -d)
plan=$scratch/plan
trap 'finish; rm -rf "$scratch"' EXIT
# Some runners signal every process, or close the log. State must still be saved.
trap : INT TERM HUP PIPE

case $command in
diff) "${cantus[@]}" diff --format markdown -- "${CANTUS_CI_BASE:?must name the revision to compare with}...HEAD" >"$report" ;;
plan) "${cantus[@]}" plan --format markdown >"$report" ;;
apply) with_state apply ;;
drift) with_state drift write_page ;;
*) fail "The command must be diff, plan, apply or drift." ;;
esac
