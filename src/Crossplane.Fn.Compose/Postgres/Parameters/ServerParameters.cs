using System.Text.Json;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>A claim's lines of postgresql.conf, held to the rules of CloudNativePG's webhook.</summary>
internal static partial class ServerParameters
{
    private const string Root = "spec.postgresql.parameters";

    // The operator sets these itself. The last two rows would read other files or load other code.
    private static readonly HashSet<string> Forbidden = new(StringComparer.OrdinalIgnoreCase)
    {
        "allow_system_table_mods", "archive_cleanup_command", "archive_command", "archive_mode", "bonjour", "bonjour_name",
        "cluster_name", "config_file", "data_directory", "data_sync_retry", "event_source", "external_pid_file", "hba_file",
        "hot_standby", "ident_file", "jit_provider", "listen_addresses", "log_destination", "log_directory", "log_file_mode",
        "log_filename", "log_rotation_age", "log_rotation_size", "log_truncate_on_rotation", "logging_collector",
        "pg_failover_slots.primary_dsn", "pg_failover_slots.standby_slot_names", "port", "primary_conninfo",
        "primary_slot_name", "promote_trigger_file", "recovery_end_command", "recovery_min_apply_delay", "recovery_target",
        "recovery_target_action", "recovery_target_inclusive", "recovery_target_lsn", "recovery_target_name",
        "recovery_target_time", "recovery_target_timeline", "recovery_target_xid", "restart_after_crash", "restore_command",
        "shared_preload_libraries", "ssl", "ssl_ca_file", "ssl_cert_file", "ssl_crl_file", "ssl_dh_params_file",
        "ssl_ecdh_curve", "ssl_key_file", "ssl_passphrase_command", "ssl_passphrase_command_supports_reload",
        "ssl_prefer_server_ciphers", "stats_temp_directory", "synchronized_standby_slots", "synchronous_standby_names",
        "syslog_facility", "syslog_ident", "syslog_sequence_numbers", "syslog_split_messages", "temp_tablespaces",
        "unix_socket_directories", "unix_socket_group", "unix_socket_permissions",
        "include", "include_dir", "include_if_exists",
        "archive_library", "dynamic_library_path", "local_preload_libraries", "session_preload_libraries",
    };

    /// <summary>The parameters as text, with names in lower case, and with what the tier and the extensions call for.</summary>
    public static Dictionary<string, string> Settle(Draft draft, PostgresSpec spec, TargetServer server)
    {
        var tier = server.Tier;
        var parameters = new Dictionary<string, string>();
        var given = spec.Postgresql?.Parameters?.OrderBy(parameter => parameter.Key, StringComparer.Ordinal).ToList() ?? [];
        foreach (var (name, value) in given.Where(parameter => parameter.Value.ToString() != "default"))
        {
            var text = TextOf(value);
            if (FindFault(name, text, tier) is { } fault)
            {
                draft.Refuse($"{Root}.{name}", fault);
            }
            else if (!parameters.TryAdd(name.ToLowerInvariant(), text!))
            {
                draft.Refuse($"{Root}.{name}", "is set twice, in different letter case; remove one");
            }
        }

        CheckWalSizes(draft, parameters);
        CheckFailoverSlots(draft, parameters);
        parameters.TryAdd("shared_buffers", $"{(long)(Quantity.Parse(tier.Memory) / 4 / Quantity.Mebibyte ?? 128)}MB");
        AddPreloads(parameters, spec.ExtensionNames);
        return parameters;
    }

    // YAML reads an unquoted on or off as a boolean.
    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number when Math.Abs(value.GetDouble()) <= ValueView.MaxExactInteger => value.GetRawText(),
        JsonValueKind.True => "on",
        JsonValueKind.False => "off",
        _ => null,
    };

    private static string? FindFault(string name, string? value, Tier tier) => name.ToLowerInvariant() switch
    {
        _ when !Name().IsMatch(name) => "is not the name of a PostgreSQL parameter: use letters, digits, _ and at most one dot",
        _ when Forbidden.Contains(name) => "belongs to the operator and cannot be set by a claim; remove it",
        _ when value is null || value.Any(char.IsControl) => "must be one line of text, a number up to 2^53 or a boolean",
        "shared_buffers" or "min_wal_size" or "max_wal_size" when Quantity.ParsePostgres(value) is null =>
            "must be a size in PostgreSQL's units kB, MB, GB or TB, such as 256MB",
        "shared_buffers" when Quantity.ParsePostgres(value) > Quantity.Parse(tier.Memory) =>
            $"is more than the {tier.Memory} of memory in this tier; lower it, with a unit such as MB, or choose a larger tier",
        "wal_level" when value is not ("replica" or "logical") => "must be replica or logical, which archiving and replicas need",
        "wal_log_hints" or "hot_standby_feedback" or "sync_replication_slots" when ParseBoolean(value) is null =>
            "must be on or off",
        "wal_log_hints" when ParseBoolean(value) == false && tier.Instances > 1 => "must stay on with more than one instance",
        _ => null,
    };

    private static bool? ParseBoolean(string value) => value.ToLowerInvariant() switch
    {
        "on" or "true" or "yes" or "1" => true,
        "off" or "false" or "no" or "0" => false,
        _ => null,
    };

    private static void CheckWalSizes(Draft draft, Dictionary<string, string> parameters)
    {
        var least = parameters.GetValueOrDefault("min_wal_size", "80MB");
        var most = parameters.GetValueOrDefault("max_wal_size", "1GB");
        if (Quantity.ParsePostgres(least) >= Quantity.ParsePostgres(most))
        {
            var name = parameters.ContainsKey("min_wal_size") ? "min_wal_size" : "max_wal_size";
            draft.Refuse($"{Root}.{name}", $"min_wal_size ({least}) must be below max_wal_size ({most}); change one of them");
        }
    }

    private static void CheckFailoverSlots(Draft draft, Dictionary<string, string> parameters)
    {
        if (parameters.Keys.Any(name => name.StartsWith("pg_failover_slots.", StringComparison.Ordinal))
            && ParseBoolean(parameters.GetValueOrDefault("hot_standby_feedback", "off")) != true)
        {
            draft.Refuse($"{Root}.hot_standby_feedback", "must be on where pg_failover_slots is used");
        }
    }

    // The operator preloads these libraries when one of their parameters is set. The values are their defaults.
    private static void AddPreloads(Dictionary<string, string> parameters, IReadOnlyList<string> extensions)
    {
        if (extensions.Contains("pg_stat_statements"))
        {
            parameters.TryAdd("pg_stat_statements.track", "top");
        }

        if (extensions.Contains("pgaudit"))
        {
            parameters.TryAdd("pgaudit.log", "none");
        }
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_$]*(\.[A-Za-z_][A-Za-z0-9_$]*)?\z")]
    private static partial Regex Name();
}
