#!/usr/bin/env bash
# Installs the servers and tools that the tests and scripts/pool-demo.sh run, where they are missing. Starts no service.
set -euo pipefail

has() { PATH="$PATH:/usr/sbin" command -v "$1" >/dev/null; }

missing=()
has initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
has pgbouncer || missing+=(pgbouncer)
has pdns_server || missing+=(pdns-server)
[[ -f /usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql ]] || missing+=(pdns-backend-sqlite3)
has sqlite3 || missing+=(sqlite3)
has dig || missing+=(bind9-dnsutils)
has curl || missing+=(curl)
has jq || missing+=(jq)

# Debian has a kubectl that is new enough only from release 13.
if ! has kustomize && ! has kubectl; then
  if has apt-cache && [[ $(apt-cache policy kubectl) =~ Candidate:\ [0-9] ]]; then
    missing+=(kubectl)
  else
    echo "Neither kustomize nor kubectl is installed, so the tests that build overlays will be skipped." >&2
  fi
fi
((${#missing[@]} > 0)) || exit 0

if ! has apt-get || { ((EUID != 0)) && ! has sudo; }; then
  echo "These Debian packages are missing, and installing them takes apt-get and root or sudo: ${missing[*]}" >&2
  exit 1
fi

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Debian starts a server as it installs it, unless this program says no. One that is already there is the machine's own choice.
policy=/usr/sbin/policy-rc.d
if [[ ! -e $policy ]]; then
  trap 'as_root rm -f "$policy"' EXIT
  printf '#!/bin/sh\nexit 101\n' | as_root tee "$policy" >/dev/null
  as_root chmod 755 "$policy"
fi

echo "Installing ${missing[*]}" >&2
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2

# Nor should they start at the next boot.
if has systemctl; then
  [[ " ${missing[*]} " != *" postgresql "* ]] || as_root systemctl --quiet disable postgresql
  [[ " ${missing[*]} " != *" pgbouncer "* ]] || as_root systemctl --quiet disable pgbouncer
  [[ " ${missing[*]} " != *" pdns-server "* ]] || as_root systemctl --quiet disable pdns
fi
