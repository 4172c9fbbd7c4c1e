namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The value that a parameter has in a Cluster that does not set it.</summary>
internal static class ParameterDefaults
{
    /// <summary>Null for a name that the version does not have, or that cannot be set.</summary>
    public static string? Of(string name, int version) => OfOperator(name) ?? name switch
    {
        // A Cluster can keep these for good, and should not need the catalogue for that.
        "max_connections" => "100",
        "max_locks_per_transaction" => "64",
        "max_prepared_transactions" => "0",
        "max_wal_senders" => "10",

        // initdb or the starting server puts these in place of the built-in defaults.
        "client_encoding" => "UTF8",
        "default_text_search_config" => "pg_catalog.english",
        "lc_messages" => "C",
        "log_timezone" or "timezone" => "Etc/UTC",
        "max_stack_depth" => "2MB",
        "max_wal_size" => "1GB",
        "min_wal_size" => "80MB",
        "timezone_abbreviations" => "Default",
        _ => ParameterCatalogue.Find(name, version) is { CanBeSet: true } facts ? facts.Default : null,
    };

    /// <summary>What CloudNativePG's webhook adds to a Cluster that leaves the parameter out.</summary>
    public static string? OfOperator(string name) => name switch
    {
        "archive_timeout" => "5min",
        "dynamic_shared_memory_type" => "posix",
        "full_page_writes" or "wal_log_hints" => "on",
        "max_parallel_workers" or "max_replication_slots" or "max_worker_processes" => "32",
        "shared_memory_type" => "mmap",
        "ssl_max_protocol_version" or "ssl_min_protocol_version" => "TLSv1.3",
        "wal_keep_size" => "512MB",
        "wal_level" => "logical",
        "wal_receiver_timeout" or "wal_sender_timeout" => "5s",
        _ => null,
    };
}
