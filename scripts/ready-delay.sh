#!/usr/bin/env bash
# On the current kubectl context: how long an empty claim takes to be Ready after its Cluster is healthy, and whether
# anything that belongs to it is written afterwards. No other claim may be changing meanwhile. It leaves nothing behind.
set -euo pipefail

namespace=${1:?usage: scripts/ready-delay.sh NAMESPACE [CLAIMS] [SECONDS_OF_REST]}
claims=${2:-5}
rest=${3:-180}

ready_at() {
  date +%s -d "$(kubectl -n "$namespace" get "$1" -o jsonpath='{.status.conditions[?(@.type=="Ready")].lastTransitionTime}')"
}

versions() {
  local columns=custom-columns=:.kind,:.metadata.name,:.metadata.resourceVersion
  kubectl -n "$namespace" get postgresdatabases,composite,managed,clusters.postgresql.cnpg.io,secrets -o "$columns" | tr -s ' ' | sort -u
}

for number in $(seq "$claims"); do
  name=ready-delay-$number
  kubectl -n "$namespace" apply -f - >/dev/null <<YAML
apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata: {name: $name, labels: {benchmark: ready-delay}}
spec: {deletionPolicy: Delete, writeConnectionSecretToRef: {name: $name}}
YAML
  kubectl -n "$namespace" wait "postgresdatabase/$name" --for condition=Ready --timeout 10m >/dev/null
  cluster=$(kubectl -n "$namespace" get "postgresdatabase/$name" -o jsonpath='{.status.cluster}')
  echo "$name: Ready $(($(ready_at "postgresdatabase/$name") - $(ready_at "clusters.postgresql.cnpg.io/$cluster"))) s after its Cluster"
done

# The first backups, and the polls that see them.
sleep 120
before=$(versions)
sleep "$rest"
written=$(comm -13 <(echo "$before") <(versions))
echo "Objects written in $rest s of rest: ${written:-none}"

kubectl -n "$namespace" delete postgresdatabases -l benchmark=ready-delay >/dev/null
