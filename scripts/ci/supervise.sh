# shellcheck shell=bash
# Functions that stop a job in good order, however its step ends.
#
# A runner signals only the step's shell, several times, and then kills it.
# Cantus needs exactly one signal, since a second makes it quit with a request
# in flight. So the job runs apart from the step's shell and can outlive it, and
# the two are joined by named pipes, which the system closes even for a process
# that is killed:
#
#   stop     The job reads it on descriptor 8. A line, or the end of the step's
#            shell, asks it to stop.
#   running  The job and Cantus hold it open on descriptor 9, and write nothing.
#            It reaches its end when both have gone.

# Outside a repository there is no state to save, so no later step need find them.
pipes=$(git rev-parse --git-path cantus-ci 2>/dev/null) || pipes=${CANTUS_CI_PIPES:-$(mktemp -d)}
export CANTUS_CI_PIPES=$pipes

# Git can leave a daemon behind, which must not pass for a running job.
git() { command git "$@" 8<&- 9>&-; }

# ask_to_stop REASON never blocks, since it opens the pipe for reading too.
ask_to_stop() { echo "$1" 1<>"$pipes/stop"; }

# detach COMMAND... starts a command in a process group of its own, which a
# signal to this script's group does not reach.
detach() {
	set -m
	"$@" </dev/null &
	set +m
}

# dismiss PID ends what detach started, if it has not ended already.
dismiss() {
	kill -KILL -- "-$1" || true
	wait "$1" || true
} 2>/dev/null

# wait_for PID returns a child's exit status. A trapped signal ends a plain wait.
wait_for() {
	while kill -0 "$1" 2>/dev/null; do
		wait "$1" || true
	done
	wait "$1"
}

# stop_after SECONDS waits inside the pipes' folder, which the next job replaces,
# so that a timer that has outlived its own job cannot stop that one.
stop_after() {
	cd "$pipes" || return
	sleep "$1"
	pipes=. ask_to_stop "the job is close to its timeout"
} >/dev/null 2>&1

# start_job COMMAND... closes the end of the stop pipe that stands for the step's shell.
start_job() { exec "$@" 7>&-; }

# supervise SECONDS COMMAND... runs a job, and asks it to stop on a signal or
# after so many seconds, which may be empty.
supervise() {
	local limit=$1 job timer status=0
	shift
	stop_and_wait
	rm -rf "$pipes"
	mkdir "$pipes"
	mkfifo "$pipes/stop" "$pipes/running"
	# shellcheck disable=SC2094 # These are the two ends of one pipe.
	exec 7<>"$pipes/stop" 8<"$pipes/stop" 9<>"$pipes/running"
	trap 'ask_to_stop "the job was cancelled"' INT TERM HUP

	if [ -n "$limit" ]; then
		[ "$limit" -gt 0 ] || {
			echo "The job is too close to its timeout to start Cantus. Give it a longer one." >&2
			return 1
		}
		detach stop_after "$limit" 7>&- 9>&-
		timer=$!
	fi
	detach start_job "$@"
	job=$!
	exec 9>&-
	wait_for "$job" || status=$?
	[ -z "$limit" ] || dismiss "$timer"
	return "$status"
}

# watch PID sends Cantus its one signal. If Cantus outlasts the grace, it is
# killed while there is still time to push its journal, from which the next run
# learns what was in flight.
watch() {
	local reason grace=${CANTUS_CI_GRACE:-150}
	exec 9>&-
	trap '' PIPE
	read -r -u 8 reason || reason="the step has ended"
	: >"$pipes/stopped"
	kill -TERM "$1" 2>/dev/null || return 0
	echo "Stopping Cantus, because $reason." >&2 || true
	sleep "$grace" >/dev/null 2>&1
	echo "Cantus has not stopped after $grace seconds, and is killed." >&2 || true
	kill -KILL "$1" 2>/dev/null
}

# stoppable COMMAND... runs Cantus within a job, unless that has been asked to stop.
stoppable() {
	local cantus watcher status=0
	if [ -e "$pipes/stopped" ] || read -r -t 0 -u 8; then
		echo "The job was stopped before its next command." >&2
		return 1
	fi
	detach "$@"
	cantus=$!
	detach watch "$cantus"
	watcher=$!
	wait_for "$cantus" || status=$?
	dismiss "$watcher"
	return "$status"
}

# stop_and_wait returns when no job of this checkout is running, and no Cantus
# that one started.
stop_and_wait() {
	[ -p "$pipes/running" ] || return 0
	ask_to_stop "the step has ended"
	# To open a pipe for reading blocks until it has a writer, so there briefly is one.
	# shellcheck disable=SC2094
	cat 3<>"$pipes/running" <"$pipes/running" 3>&-
}
