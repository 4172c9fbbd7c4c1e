#!/usr/bin/env bash
set -euo pipefail

usage() {
  cat <<'TEXT'
Builds the four Crossplane packages with buildah, as one NAME-ARCH.xpkg each.

Usage: scripts/build-packages.sh [OPTION...] [-- BUILDAH_BUILD_OPTION...]
  --arch LIST         amd64, arm64 or both with a comma between (default: amd64,arm64)
  --output DIR        where the files go (default: artifacts/packages)
  --push REPOSITORY   also push each as REPOSITORY/NAME:vVERSION, and list the digests in DIR/images.txt
TEXT
}

root=$(cd "$(dirname "$0")/.." && pwd)
architectures=(amd64 arm64)
output=$root/artifacts/packages
repository=

while (($# > 0)); do
  case $1:$# in
    --:*) shift && break ;;
    -h:* | --help:*) usage && exit ;;
    *:1) usage >&2 && exit 2 ;;
    --arch:*) IFS=, read -ra architectures <<<"$2" ;;
    --output:*) output=$2 ;;
    --push:*) repository=$2 ;;
    *) usage >&2 && exit 2 ;;
  esac
  shift 2
done

if ! command -v buildah >/dev/null; then
  echo "buildah is not installed. On Debian and Ubuntu: apt-get install buildah" >&2
  exit 2
fi

version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
build_options=(--build-arg "BUILDPLATFORM=linux/$(buildah info --format '{{.host.arch}}')" "$@")

build() { # name arch
  local image=localhost/$1:v$version-$2 file=$output/$1-$2.xpkg
  buildah build --layers --platform "linux/$2" --build-arg "TARGETPLATFORM=linux/$2" --target "$1" --tag "$image" \
    --label org.opencontainers.image.licenses=Apache-2.0 --label "org.opencontainers.image.version=$version" \
    "${build_options[@]}" "$root" >&2
  rm -f "$file"
  buildah push --quiet "$image" "docker-archive:$file"
  echo "$file"
}

push() { # name arch...
  local name=$1 index=localhost/$1:v$version arch
  buildah manifest rm "$index" >/dev/null 2>&1 || true
  buildah manifest create "$index" >/dev/null
  for arch in "${@:2}"; do
    buildah manifest add "$index" "containers-storage:$index-$arch" >/dev/null
  done
  buildah manifest push --all --digestfile "$output/digest" "$index" "docker://$repository/$name:v$version" >&2
  # buildah 1.28 exits with 0 when this push fails.
  if [[ ! -s $output/digest ]]; then
    echo "Could not push $repository/$name. Check the name, the registry's certificate and 'buildah login'." >&2
    exit 1
  fi
  echo "$repository/$name@$(<"$output/digest")" >>"$output/images.txt"
  rm "$output/digest"
}

mkdir -p "$output"
rm -f "$output/images.txt" "$output/digest"
programs=(function-compose provider-dynadot)
# Nothing in a Configuration runs, and Crossplane reads amd64 wherever it runs itself.
configurations=(configuration-compose configuration-compose-namespaced)

for name in "${programs[@]}"; do
  for arch in "${architectures[@]}"; do build "$name" "$arch"; done
done
for name in "${configurations[@]}"; do build "$name" amd64; done

# Only once everything is built, and what is depended on first.
if [[ -n $repository ]]; then
  for name in "${programs[@]}"; do push "$name" "${architectures[@]}"; done
  for name in "${configurations[@]}"; do push "$name" amd64; done
fi
