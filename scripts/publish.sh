#!/usr/bin/env bash
# Publishes the three programs with Native AOT into artifacts/programs. It needs a C compiler and zlib's headers.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p artifacts/programs
for program in Function:function-compose Provider:provider-dynadot Cli:openova-compose; do
  project=Crossplane.Fn.${program%:*}
  dotnet publish "src/$project" --use-current-runtime --output "artifacts/publish/$project" \
    --verbosity quiet -warnaserror -warnNotAsError:NU1900
  install "artifacts/publish/$project/${program#*:}" artifacts/programs/
done
