#!/usr/bin/env bash
# Prints a running server's rows for Postgres/Parameters/Facts/parameters.txt. The arguments go to psql.
# Connect as a superuser, and preload the libraries whose parameters should be listed too.
set -euo pipefail

psql --no-psqlrc --no-align --tuples-only --set=ON_ERROR_STOP=1 "$@" <<'SQL'
SELECT lower(name),
       current_setting('server_version_num')::integer / 10000,
       CASE context WHEN 'internal' THEN 'never' WHEN 'postmaster' THEN 'restart' ELSE 'reload' END,
       vartype,
       CASE WHEN context <> 'internal' THEN boot_val END,
       CASE WHEN context <> 'internal' THEN concat_ws(' ', min_val, max_val, unit, array_to_string(enumvals, ',')) END
FROM pg_settings
ORDER BY lower(name) COLLATE "C"
SQL
