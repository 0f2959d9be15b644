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
#   CANTUS_CI_PAGE          drift: where to write the web page of `cantus report`
#   CANTUS_PUSH_TOKEN       apply, drift, on GitLab: the token that pushes state
set -euo pipefail

scripts=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source-path=SCRIPTDIR source=supervise.sh
source "$scripts/supervise.sh"

# GitLab skips after_script and artifacts once a job has timed out, so Cantus is
# stopped five minutes before that, or a third of a short timeout. Half of that
# time is for the request in flight, and half for pushing state.
if [ -n "${CI_JOB_TIMEOUT:-}" ]; then
	reserve=$((CI_JOB_TIMEOUT < 900 ? CI_JOB_TIMEOUT / 3 : 300))
	started=$(date -d "${CI_JOB_STARTED_AT:?}" +%s 2>/dev/null) || {
		echo "This machine's date command cannot read when the job started, so the timeout is counted from now." >&2
		started=$(date +%s)
	}
	time_limit=$((started + CI_JOB_TIMEOUT - reserve - $(date +%s)))
	export CANTUS_CI_GRACE=$((reserve / 2))
fi

supervise "${time_limit:-}" bash "$scripts/job.sh" "${1:-}"
