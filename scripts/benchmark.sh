#!/usr/bin/env bash
# Measures the programs that users get, and prints tables. --help lists the parts and how to name a peer.
# With PUBLISHED_PROGRAMS set, it measures the programs in that folder instead of publishing them first.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [[ -z ${PUBLISHED_PROGRAMS:-} ]]; then
  "$root/scripts/publish.sh" >&2
  export PUBLISHED_PROGRAMS=$root/artifacts/programs
fi

"$root/scripts/install-test-tools.sh" >&2
dotnet build "$root/benchmarks/Crossplane.Fn.Benchmarks" --configuration Release --verbosity quiet >&2
exec "$root/artifacts/bin/Crossplane.Fn.Benchmarks/release/Crossplane.Fn.Benchmarks" "$@"
