#!/usr/bin/env bash
# Prints how many tests passed, failed and were skipped in the .trx files under the given folders.
# A test that ran twice counts once: as failed if it ever failed, and as skipped only if it never ran.
set -euo pipefail

{ grep -rhoE --include='*.trx' '<UnitTestResult [^>]*' "$@" 2>/dev/null || true; } |
  sed -E 's/.* testId="([^"]*)" testName="([^"]*)".* outcome="([^"]*)".*/\3 \1 \2/' |
  awk '{
    outcome = $1 == "Passed" ? 2 : $1 == "NotExecuted" ? 1 : 3
    $1 = ""
    if (outcome > worst[$0]) worst[$0] = outcome
  }
  END {
    for (test in worst) count[worst[test]]++
    printf "%d passed, %d failed, %d skipped\n", count[2], count[3], count[1]
  }'
