#!/usr/bin/env bash
# Usage: run.sh diff|plan|apply|drift
#
# Runs Cantus in a CI job, from the top of the catalogue's repository.
#
#   CANTUS_CI_DIRECTORY     the catalogue's folder (default: .)
#   CANTUS_CI_REPORT        where to write the report, in Markdown
#   CANTUS_CI_BASE          diff: the revision to compare with
#   CANTUS_CI_BRANCH        apply, drift: the branch of origin that holds state
#   CANTUS_CI_MAX_REQUESTS  drift: the most requests to make (default: 600)
set -euo pipefail

command=${1:-}
scripts=$(dirname "${BASH_SOURCE[0]}")
directory=${CANTUS_CI_DIRECTORY:-.}
report=${CANTUS_CI_REPORT:?must name a file for the report}
cantus=(cantus -C "$directory" --no-color)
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

# A job that waited its turn was checked out before the previous one pushed
# its state. To apply without that state would send works a second time.
catch_up() {
	local branch=${CANTUS_CI_BRANCH:?must name the branch that holds state} stranded
	git fetch --quiet origin "refs/heads/$branch" || fail "Cannot fetch the branch $branch."
	git merge-base --is-ancestor HEAD FETCH_HEAD || fail "The checked-out commit is not on $branch. Only merged changes are applied."
	git merge --quiet --ff-only FETCH_HEAD

	stranded=$(git ls-remote --heads origin 'refs/heads/cantus-state/*' | cut -f 2)
	[ -z "$stranded" ] || fail "An earlier job left its state in $stranded. Merge that branch into $branch and delete it, then run this job again."
	if [ -z "${CANTUS_STATE_URL:-}" ]; then
		git push --quiet --dry-run origin "HEAD:refs/heads/$branch" || fail "This job cannot push, so it could not save state. Nothing was sent."
	fi
}

# with_state runs a command that writes state, and saves it however that ends.
with_state() {
	local status=0
	catch_up
	git update-ref refs/cantus/unsaved HEAD
	"$@" || status=$?
	bash "$scripts/save-state.sh" || status=1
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

: >"$report"
scratch=$(mktemp -d)
plan=$scratch/plan
trap 'finish; rm -rf "$scratch"' EXIT

case $command in
diff) "${cantus[@]}" diff --format markdown -- "${CANTUS_CI_BASE:?must name the revision to compare with}...HEAD" >"$report" ;;
plan) "${cantus[@]}" plan --format markdown >"$report" ;;
apply | drift) with_state "$command" ;;
*) fail "The command must be diff, plan, apply or drift." ;;
esac
