using Npgsql;

namespace Crossplane.Fn.Allocator.Sql;

/// <summary>Looks at what the store really has, whatever version it claims, and adds the rest.</summary>
/// <param name="connection">One without a schema.</param>
/// <param name="searchPath">Null for the role's own.</param>
/// <param name="isRunning">A process that has used the store goes on beside a later release, until that replaces it.</param>
internal sealed class Migrator(StoreConnection connection, string? searchPath, bool isRunning)
{
    /// <summary>What <c>confirmed_in</c> says of a row that is known to have come from a dump.</summary>
    public const string FromDump = "a dump";

    private const string OurTables = "pg_class WHERE relnamespace = $1::regnamespace AND relname = ANY($2)";

    /// <summary>What was added although a release had recorded it as there.</summary>
    public List<string> Repaired { get; } = [];

    public async Task<StoreSchema> OpenAsync(CancellationToken ct)
    {
        await connection.BeginAsync(ct);
        var schema = await InspectAsync(ct);
        var isComplete = schema.Version >= Tables.Version && schema.Missing() is [];
        try
        {
            schema = isComplete ? schema : await CompleteAsync(ct);
        }
        catch (PostgresException e)
            when (e.SqlState is PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction)
        {
            return schema.Parts.Contains(Tables.Allocations.Name)
                ? schema.WithStandIns() with
                {
                    WhyReadOnly = $"its schema is not current, and cannot be migrated ({e.MessageText}). "
                        + "Run any 'pool' command once as the owner of pool_allocations",
                }
                : throw new StoreException($"it has no table pool_allocations, and none can be created ({e.MessageText})");
        }

        schema = schema with { WhyReadOnly = await FindWhyReadOnlyAsync(schema, ct) };
        await connection.CommitAsync(ct);
        return schema;
    }

    /// <summary>
    /// Loading an older dump replaces only pool_allocations. So a later release's table is there, but its column is not.
    /// </summary>
    private static bool ShowsOlderDump(StoreSchema schema) =>
        (schema.Parts.Contains("pool_zones") && !schema.Has(Tables.Allocations, "dns_written"))
        || (schema.Parts.Contains("pool_history") && !schema.Has(Tables.Allocations, "confirmed_in"));

    private async Task<StoreSchema> CompleteAsync(CancellationToken ct)
    {
        // Another replica may have done it by the time that the lock is ours.
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended('pool migrations', 0))", [], ct);
        var schema = await InspectAsync(ct);
        Task RunAsync(string sql, params object?[] values) => connection.ExecuteAsync(schema.Qualify(sql), values, ct);

        var missing = schema.Missing();
        foreach (var (_, statement) in missing)
        {
            await RunAsync(statement);
        }

        if (ShowsOlderDump(schema))
        {
            await RunAsync("UPDATE store.pool_allocations SET confirmed_in = $1 WHERE state = 'active'", FromDump);
        }

        await RunAsync(
            "INSERT INTO store.pool_migrations SELECT generate_series(1, $1), now() ON CONFLICT DO NOTHING", Tables.Version);
        var isRepair = schema.Version == Tables.Version || ShowsOlderDump(schema);
        if (isRepair)
        {
            Repaired.AddRange(missing.Select(step => step.Part));
        }

        return await InspectAsync(ct);
    }

    private async Task<StoreSchema> InspectAsync(CancellationToken ct)
    {
        const string FindSchema = """
            SELECT coalesce(
                (SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = to_regclass('pool_allocations')),
                quote_ident(current_schema()))
            """;
        const string FindParts = $"""
            WITH ours AS (SELECT oid, relname::text FROM {OurTables})
            SELECT relname FROM ours
            UNION ALL SELECT relname || '.' || attname FROM ours JOIN pg_attribute ON attrelid = ours.oid WHERE NOT attisdropped
            UNION ALL SELECT relname || ' key' FROM ours JOIN pg_index ON indrelid = ours.oid WHERE indisprimary
            """;

        // A null sets it back to what the session began with.
        await connection.ExecuteAsync("SELECT set_config('search_path', $1::text, true)", [searchPath], ct);
        var name = (await connection.QueryAsync(FindSchema, [], row => row.TextOrNull(0), ct))[0]
            ?? throw new StoreException("its search_path names no schema that exists and that this role may use");
        string[] relations = [.. Tables.All.Select(table => table.Name), .. Tables.Indexes.Select(index => index.Name)];
        var parts = await connection.QueryAsync(FindParts, [name, relations], row => row.GetString(0), ct);

        const string ShowsServer = "SELECT has_function_privilege('public', 'pg_control_system()', 'EXECUTE')";
        var schema = new StoreSchema(name, parts.ToHashSet(), Version: 0)
        {
            ShowsServer = await connection.ScalarAsync<bool>(ShowsServer, [], ct),
        };
        if (schema.Has(Tables.Migrations, "version"))
        {
            var latest = schema.Qualify("SELECT coalesce(max(version), 0) FROM store.pool_migrations");
            schema = schema with { Version = await connection.ScalarAsync<int>(latest, [], ct) };
        }

        EnsureUsable(schema);
        return schema;
    }

    private void EnsureUsable(StoreSchema schema)
    {
        if (schema.Version > Tables.Version && !isRunning)
        {
            throw new StoreException(
                $"its schema is at version {schema.Version}, and this release knows {Tables.Version}. Run a later one");
        }

        // An empty table in its place would say that every name is free, and be in the way of the restore.
        var hasAllocations = schema.Parts.Contains(Tables.Allocations.Name);
        if (!hasAllocations && schema.Version > 0)
        {
            throw new StoreException(
                "it has lost the table pool_allocations. Restore that from a backup, or drop pool_migrations to begin anew");
        }

        if (hasAllocations && Array.Find(Tables.FirstColumns, column => !schema.Has(Tables.Allocations, column.Name)) is { } lost)
        {
            throw new StoreException($"pool_allocations has lost its column {lost.Name}. Restore the table from a backup");
        }
    }

    private async Task<string?> FindWhyReadOnlyAsync(StoreSchema schema, CancellationToken ct)
    {
        const string Denied = $"""
            SELECT 'it is read-only' WHERE current_setting('transaction_read_only')::boolean
            UNION ALL SELECT 'this role may not write to ' || relname FROM {OurTables} AND NOT (
                has_table_privilege(oid, 'INSERT')
                AND (relname <> 'pool_allocations' OR has_table_privilege(oid, 'UPDATE') AND has_table_privilege(oid, 'DELETE')))
            """;
        string[] written = [Tables.Allocations.Name, "pool_history"];
        return (await connection.QueryAsync(Denied, [schema.Name, written], row => row.GetString(0), ct)).FirstOrDefault();
    }
}
