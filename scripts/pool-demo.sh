#!/usr/bin/env bash
# Takes a name through its life against a throwaway PostgreSQL and PowerDNS on loopback, and asks DNS for it.
# PROVIDER names a built provider-dynadot; without it one is built. DEMO_PORT is the first of four ports used.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-test-tools.sh
PATH="$PATH:/usr/sbin:$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)"
if [[ -z ${PROVIDER:-} ]]; then
  dotnet build src/Crossplane.Fn.Provider --verbosity quiet --nologo >&2
  PROVIDER=artifacts/bin/Crossplane.Fn.Provider/debug/provider-dynadot
fi

first_port=${DEMO_PORT:-18080}
database_port=$((first_port + 1)) dns_port=$((first_port + 2)) dns_api_port=$((first_port + 3))
work=$(mktemp -d)
servers=()

# PostgreSQL refuses to run as root.
postgres_tool() {
  local as=()
  ((EUID != 0)) || as=(setpriv --reuid=nobody --regid=65534 --clear-groups)
  (cd / && "${as[@]}" "$@" --pgdata="$work/postgres") >>"$work/postgres.log" 2>&1
}

clean_up() {
  (($? == 0)) || tail -n 20 "$work"/*.log >&2 || true
  ((${#servers[@]} == 0)) || kill "${servers[@]}" 2>/dev/null || true
  wait
  postgres_tool pg_ctl stop --mode=immediate || true
  rm -rf "$work"
}
trap clean_up EXIT

wait_for() { curl --silent --fail --output /dev/null --retry 60 --retry-delay 1 --retry-all-errors "$@"; }
provider-dynadot() { "$PROVIDER" "$@"; }
ask_dns() { dig @127.0.0.1 -p "$dns_port" +short "$1"; }
step() {
  local word shown=
  for word; do
    [[ $word == *[\ \"]* ]] && shown+=" '$word'" || shown+=" $word"
  done
  printf '\n$%s\n' "$shown" >&2
  "$@"
}
expect() { [[ $1 == "$2" ]] || { echo "Expected '$2' from DNS, and got '$1'." >&2 && exit 1; }; }

echo "Starting PostgreSQL, PowerDNS and the pool API."
secret=$(head -c 18 /dev/urandom | base64 | tr '+/' 'ab')
echo "$secret" >"$work/password"
((EUID != 0)) || chown -R nobody "$work"
postgres_tool initdb --username=pdm --pwfile="$work/password" --auth=scram-sha-256 --no-sync --no-locale --encoding=UTF8
postgres_tool pg_ctl start --options="-h 127.0.0.1 -p $database_port -k ''"

sqlite3 "$work/zones.db" </usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql >/dev/null
pdns_server --no-config --daemon=no --guardian=no --disable-syslog --security-poll-suffix= --socket-dir="$work" \
  --launch=gsqlite3 --gsqlite3-database="$work/zones.db" --local-address=127.0.0.1 --local-port="$dns_port" \
  --api=yes --api-key="$secret" --webserver-address=127.0.0.1 --webserver-port="$dns_api_port" >"$work/powerdns.log" 2>&1 &
servers+=($!)
wait_for "http://127.0.0.1:$dns_api_port/api/v1/servers/localhost/zones" --header "X-API-Key: $secret" \
  --data '{"name": "pool.example.", "kind": "Native", "nameservers": ["ns1.dns.example."]}'

unset "${!PDM_@}" "${!DYNADOT_@}"
export PDM_DATABASE_URL="postgres://pdm:$secret@127.0.0.1:$database_port/postgres" DYNADOT_MANAGED_DOMAINS=pool.example
export PDM_DNS_HOST=powerdns PDM_PDNS_BASE_URL="http://127.0.0.1:$dns_api_port" PDM_PDNS_API_KEY=$secret PORT=$first_port
"$PROVIDER" pool serve >"$work/api.log" 2>&1 &
servers+=($!)
wait_for "http://127.0.0.1:$PORT/readyz"
api="http://127.0.0.1:$PORT/api/v1/pool/pool.example"

step provider-dynadot pool doctor

echo $'\n# A caller takes a name through the API.'
reservation=$(step curl -sS "$api/reserve" --data '{"subdomain": "acme"}')
jq . <<<"$reservation"
commit=$(jq -c '{subdomain, reservationToken, loadBalancerIP: "192.0.2.10"}' <<<"$reservation")
step curl -sS "$api/commit" --data "$commit" | jq .

echo $'\n# An operator takes another, looks around, and gives it back.'
token=$(step provider-dynadot pool reserve brief.pool.example --output json | jq -r .reservationToken)
step provider-dynadot pool commit brief.pool.example --token "$token" --ip 192.0.2.20
step provider-dynadot pool list
expect "$(ask_dns api.brief.pool.example)" 192.0.2.20
step provider-dynadot pool release brief.pool.example
expect "$(ask_dns api.brief.pool.example)" ""
step provider-dynadot pool plan --layout compact

echo $'\n# DNS answers for the first.'
step dig @127.0.0.1 -p "$dns_port" +noall +answer console.acme.pool.example
expect "$(ask_dns console.acme.pool.example)" 192.0.2.10
