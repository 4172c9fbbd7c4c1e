namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>
/// An estimate of the server's shared memory, in bytes. The factors are measured, and rounded down so that no server is
/// refused that fits.
/// </summary>
/// <param name="Reserved">What the server asks for.</param>
/// <param name="Written">The part that it writes to while it starts, and that counts against the pod's limit at once.</param>
internal readonly record struct SharedMemory(double Reserved, double Written)
{
    private static readonly string[] Caches =
    [
        "shared_buffers", "commit_timestamp_buffers", "multixact_member_buffers", "multixact_offset_buffers", "notify_buffers",
        "serializable_buffers", "subtransaction_buffers", "transaction_buffers",
    ];

    private static readonly string[] OtherInputs =
    [
        "max_locks_per_transaction", "max_pred_locks_per_transaction", "max_prepared_transactions", "max_replication_slots",
        "min_dynamic_shared_memory", "pg_stat_statements.max", "track_activity_query_size", "wal_buffers",
    ];

    // What the start writes weighs double, since the limit for it is half as high.
    private double Weight => Math.Max(Reserved, 2 * Written);

    /// <summary>The parameters that it depends on, beginning with the one whose default would save most.</summary>
    public static string[] LargestFirst(ServerConfiguration configuration) =>
        [.. configuration.ProcessParameters.Concat([.. Caches, .. OtherInputs])
            .OrderBy(name => Of(configuration.Without(name)).Weight)];

    public static SharedMemory Of(ServerConfiguration configuration)
    {
        var holders = configuration.Processes + configuration.Number("max_prepared_transactions");
        var locks = holders * configuration.Number("max_locks_per_transaction");
        var predicateLocks = holders * configuration.Number("max_pred_locks_per_transaction");
        var statements = configuration.NamesOf("pg_stat_statements").Any() ? configuration.Number("pg_stat_statements.max") : 0;
        var caches = Caches.Sum(configuration.Bytes);

        var written = (holders * 5000) + (locks * 175) + (predicateLocks * 215) + (statements * 300) + (caches * 0.018)
            + (configuration.Processes * configuration.Bytes("track_activity_query_size"))
            + (configuration.Number("max_replication_slots") * 280)
            + configuration.Bytes("wal_buffers");
        var unwritten = (locks * 200) + caches + configuration.Bytes("min_dynamic_shared_memory");
        return new SharedMemory(written + unwritten, written);
    }
}
