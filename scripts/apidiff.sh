#!/bin/sh
# Fails if an exported Go name has changed, since any release, in a way that
# could break a program written against that release.
#
# Usage: scripts/apidiff.sh [APIDIFF]
set -eu
apidiff=${1:-apidiff}
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
module=$(go list -m)
status=0

while read -r release; do
	mkdir "$work/$release"
	git archive --output "$work/source.tar" "$release"
	tar -x -f "$work/source.tar" -C "$work/$release"

	released=$(go list -C "$work/$release" -m)
	if [ "$module" != "$released" ]; then
		echo "The module was $released at $release, and is now $module." >&2
		exit 1
	fi

	(cd "$work/$release" && "$apidiff" -m -w "$work/api" "$module" 2>"$work/log") || {
		cat "$work/log" >&2
		exit 1
	}
	# The program succeeds whatever it finds, so its output is the verdict.
	breaks=$("$apidiff" -m -incompatible "$work/api" "$module" 2>"$work/log") || {
		cat "$work/log" >&2
		exit 1
	}
	if [ -n "$breaks" ]; then
		printf 'Incompatible with %s:\n%s\n' "$release" "$breaks" >&2
		status=1
	else
		echo "The exported names are compatible with $release."
	fi
done <internal/test/compat/releases.txt
exit $status
