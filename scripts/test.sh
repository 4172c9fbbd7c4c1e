#!/usr/bin/env bash
# Installs what the tests need where it is missing, runs them, and ends with their counts.
# Arguments go to dotnet test.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-test-tools.sh

results=artifacts/test-results
rm -rf "$results"
status=0
dotnet test Crossplane.Fn.sln --logger trx --results-directory "$results" "$@" || status=$?
scripts/count-tests.sh "$results"
exit "$status"
