using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What CloudNativePG demands of a parameter, beyond what PostgreSQL does.</summary>
internal static class OperatorRules
{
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

    public static bool Owns(string name) => Forbidden.Contains(name);

    /// <summary>For a value that PostgreSQL can read.</summary>
    public static string? FindFault(string name, string text, TargetServer server) => name switch
    {
        "shared_buffers" or "min_wal_size" or "max_wal_size" when Quantity.ParsePostgres(text) is null =>
            "must be a plain size such as 256MB, which is all that the operator can read",
        "shared_buffers" when Quantity.ParsePostgres(text) > Quantity.Parse(server.Tier.Memory) =>
            $"is more than the {server.Tier.Memory} of memory in this tier; lower it, with a unit such as MB, or choose a "
                + "larger tier" + SettingsField.See($"{server.Tier.Path}.memory"),
        "wal_log_hints" when ConfText.ParseBoolean(text) == false && server.Tier.Instances > 1 =>
            "must stay on with more than one instance" + SettingsField.See($"{server.Tier.Path}.instances"),
        "db_user_namespace" when ConfText.ParseBoolean(text) == true => "must stay off, or the operator cannot log in",
        "huge_pages" when ConfText.ParseBoolean(text) == true =>
            "cannot be on, since the server's pods are given no huge pages; use try or off",
        // A server that has it has shown that its nodes allow it.
        "io_method" when ConfText.IsOneOf(text, ["io_uring"]) && server.Current?.GetValueOrDefault(name) != text =>
            "cannot be io_uring, which container runtimes block by default; use worker or sync",
        _ => null,
    };
}
