#!/usr/bin/env bash
# Keeps the report in one comment on a GitHub pull request, through gh.
#
#   CANTUS_CI_REPORT        the report
#   CANTUS_CI_PULL_REQUEST  the pull request's number
#   CANTUS_CI_DIRECTORY     the catalogue's folder: each has its own comment
set -euo pipefail

issues=repos/${GITHUB_REPOSITORY:?}/issues
comments=$issues/${CANTUS_CI_PULL_REQUEST:?}/comments
MARKER="<!-- cantus $(printf %s "${CANTUS_CI_DIRECTORY:-.}" | cksum | cut -d ' ' -f 1) -->"
# A workflow's own token may not ask who it is.
AUTHOR=$(gh api user --jq .login 2>/dev/null) || AUTHOR='github-actions[bot]'
export MARKER AUTHOR

# Anybody can write the marker, so the author must match too.
ours=$(gh api --paginate "$comments" --jq '.[] | select(.user.login == env.AUTHOR and (.body | startswith(env.MARKER))) | .id')
method=POST address=$comments
if [ -n "$ours" ]; then
	method=PATCH address=$issues/comments/${ours%%$'\n'*}
fi
printf '%s\n\n' "$MARKER" | cat - "${CANTUS_CI_REPORT:?}" | gh api --silent --method $method "$address" --field body=@-
