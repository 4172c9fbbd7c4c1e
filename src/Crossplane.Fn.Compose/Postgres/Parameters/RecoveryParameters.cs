namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The parameters that a replica or a restore needs at least as high as the server that wrote the WAL.</summary>
internal static class RecoveryParameters
{
    public static IReadOnlyList<string> Names { get; } =
        ["max_connections", "max_locks_per_transaction", "max_prepared_transactions", "max_wal_senders", "max_worker_processes"];
}
