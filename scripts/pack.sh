#!/usr/bin/env bash
# Packs the library, the template and the tool into artifacts/nuget. The tool is native for this machine's platform, which takes
# a C compiler and zlib's headers, and portable for every other. The plain native program goes to artifacts/binaries.
#
# A native program can be built only on its own platform. So a release runs "pack.sh native" on each of them, and then
# "pack.sh rest" with their names, such as linux-x64 osx-arm64.
set -euo pipefail
cd "$(dirname "$0")/.."

pack() {
  dotnet pack --output artifacts/nuget --verbosity quiet -warnaserror -warnNotAsError:NU1900 "$@"
}

pack_native() {
  local suffix=
  [[ $1 != win-* ]] || suffix=.exe
  pack src/Crossplane.Fn.Cli --runtime "$1" "-p:NativeToolPlatforms=$1"
  mkdir -p artifacts/binaries
  cp "artifacts/publish/Crossplane.Fn.Cli/release_$1/openova-compose$suffix" "artifacts/binaries/openova-compose-$1$suffix"
}

pack_rest() {
  local tool=(src/Crossplane.Fn.Cli "-p:NativeToolPlatforms=$*")
  pack src/Crossplane.Fn
  pack templates/Crossplane.Fn.Templates.csproj
  pack "${tool[@]}"
  pack "${tool[@]}" --runtime any
}

here=$(dotnet msbuild src/Crossplane.Fn.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier | tr -d '\r')
case ${1:-all} in
  all)
    rm -rf artifacts/nuget
    pack_native "$here"
    pack_rest "$here"
    ;;
  native) pack_native "$here" ;;
  rest) pack_rest "${@:2}" ;;
  *)
    echo "Usage: scripts/pack.sh [native | rest PLATFORM...]" >&2
    exit 2
    ;;
esac
