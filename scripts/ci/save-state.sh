#!/usr/bin/env bash
# Saves the state that run.sh has left unsaved, if any, from a later step of the
# same job. Cantus may have outlived its step, and state that is saved while it
# runs would lack what it sends next, so it is stopped and waited for first.
set -euo pipefail

scripts=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source-path=SCRIPTDIR source=supervise.sh
source "$scripts/supervise.sh"
# shellcheck source-path=SCRIPTDIR source=push-state.sh
source "$scripts/push-state.sh"

if git rev-parse --quiet --verify "$unsaved" >/dev/null; then
	echo "The state of this job is not saved yet. Waiting until Cantus has stopped." >&2
fi
stop_and_wait
push_state
