#!/bin/sh
# Prints a package's package.yaml: its metadata, then the objects that it installs. Run it at the root of the checkout.
# Usage: scripts/package-contents.sh NAME
set -eu

case ${1:-} in
  function-compose) set -- package/function/crossplane.yaml package/function/resources.yaml package/function/settings.yaml ;;
  provider-dynadot) set -- package/provider/crossplane.yaml package/provider/crds/*.yaml ;;
  configuration-compose) set -- crossplane.yaml package/claims/*/*.yaml ;;
  configuration-compose-namespaced) set -- package/namespaced/crossplane.yaml package/namespaced/activation.yaml package/namespaced/*/*.yaml ;;
  *)
    echo "Name a package: function-compose, provider-dynadot, configuration-compose or configuration-compose-namespaced." >&2
    exit 2
    ;;
esac

for file; do
  echo ---
  cat "$file"
done
