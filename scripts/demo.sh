#!/bin/sh
# Usage: demo.sh CANTUS CATALOGUE
#
# Plans and applies a temporary copy of a simulated catalogue, fetches the
# acknowledgements, and plans again.
set -eu

cantus=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$2" "$scratch/catalog"
rm -rf "$scratch/catalog/cantus.state" "$scratch/catalog/.cantus"

# The copy's state must not reach a database that the user has configured.
unset CANTUS_STATE_URL
export CANTUS_CACHE_DIR="$scratch/cache"

show() {
	printf '\n$ cantus %s\n' "$*"
	"$cantus" -C "$scratch/catalog" "$@"
}

show plan
show apply --auto-approve
show status --wait
show plan --detailed-exitcode
