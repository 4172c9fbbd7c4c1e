using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Values that are each valid, and together stop the server, its replicas or the operator's webhook.</summary>
internal static class Combinations
{
    private const int MaxProcesses = (1 << 18) - 1;
    private const long WalSegment = 16 * Quantity.Mebibyte;

    public static IReadOnlyList<Func<ServerConfiguration, ParameterConflict?>> Rules { get; } =
    [
        ReservedConnections,
        configuration => WalSegments(configuration, "min_wal_size"),
        configuration => WalSegments(configuration, "max_wal_size"),
        WalSizes,
        WalSenders,
        ReplicationSlots,
        FailoverSlots,
        TlsVersions,
        Statistics,
        Memory,
        Processes,
    ];

    private static ParameterConflict? ReservedConnections(ServerConfiguration configuration)
    {
        var reserved = configuration.Number("superuser_reserved_connections") + configuration.Number("reserved_connections");
        var all = configuration.Number("max_connections");
        return reserved < all ? null : new(
            $"max_connections ({all}) must be above the number of reserved connections ({reserved}); change one of them",
            "reserved_connections", "superuser_reserved_connections", "max_connections");
    }

    private static ParameterConflict? WalSegments(ServerConfiguration configuration, string name) =>
        configuration.Bytes(name) >= 2 * WalSegment ? null : new("must be at least 32MB, which is two segments of WAL", name);

    private static ParameterConflict? WalSizes(ServerConfiguration configuration)
    {
        var (least, most) = (configuration.Text("min_wal_size"), configuration.Text("max_wal_size"));
        return Quantity.ParsePostgres(least) < Quantity.ParsePostgres(most) ? null : new(
            $"min_wal_size ({least}) must be below max_wal_size ({most}); change one of them", "min_wal_size", "max_wal_size");
    }

    // Each replica takes one, and two while it is cloned. A server that runs without that spare one is not restarted for it.
    private static ParameterConflict? WalSenders(ServerConfiguration configuration)
    {
        const string Name = "max_wal_senders";
        var (instances, current) = (configuration.Server.Tier.Instances, configuration.Server.Current);
        var needsSpare = instances != 1 && current?.GetValueOrDefault(Name) != configuration.Text(Name);
        var needed = needsSpare ? instances : instances - 1;
        var message = $"must be at least {instances}, for this tier's replicas and for cloning one";
        return configuration.Number(Name) >= needed ? null : new(message, Name) { TierField = "instances" };
    }

    private static ParameterConflict? ReplicationSlots(ServerConfiguration configuration)
    {
        const string Name = "max_replication_slots";
        var replicas = configuration.Server.Tier.Instances - 1;
        var message = $"must be at least {replicas}, since the operator keeps a slot for each replica";
        return configuration.Number(Name) >= replicas ? null : new(message, Name) { TierField = "instances" };
    }

    private static ParameterConflict? FailoverSlots(ServerConfiguration configuration)
    {
        const string Name = "hot_standby_feedback";
        string[] users = [.. configuration.NamesOf("pg_failover_slots")];
        return users.Length == 0 || configuration.IsOn(Name) ? null
            : new("must be on where pg_failover_slots is used", [Name, .. users]) { Subject = Name };
    }

    // The names of the versions sort as the versions do, and an empty maximum is none.
    private static ParameterConflict? TlsVersions(ServerConfiguration configuration)
    {
        var (least, most) = (configuration.Text("ssl_min_protocol_version"), configuration.Text("ssl_max_protocol_version"));
        return most.Length == 0 || string.Compare(least, most, StringComparison.OrdinalIgnoreCase) <= 0 ? null : new(
            $"ssl_min_protocol_version ({least}) must not be above ssl_max_protocol_version ({most}); change one of them",
            "ssl_max_protocol_version", "ssl_min_protocol_version");
    }

    private static ParameterConflict? Statistics(ServerConfiguration configuration)
    {
        string[] stages = ["log_parser_stats", "log_planner_stats", "log_executor_stats"];
        return configuration.IsOn("log_statement_stats") && Array.Find(stages, configuration.IsOn) is { } stage
            ? new($"log_statement_stats and {stage} cannot both be on; remove one", "log_statement_stats", stage)
            : null;
    }

    private static ParameterConflict? Memory(ServerConfiguration configuration)
    {
        var (shared, memory) = (configuration.SharedMemory, configuration.Server.Tier.Memory);
        var limit = (double?)Quantity.Parse(memory);

        // A server that runs with these values may never touch what it has reserved, and is not restarted for it.
        var isRunning = configuration.Server.Current is { } current
            && configuration.Parameters.All(parameter => current.GetValueOrDefault(parameter.Key) == parameter.Value);
        var message = $"takes shared memory to about {shared.Reserved / Quantity.Mebibyte:F0}MB, far beyond the {memory} of this "
            + "tier; lower it, or choose a larger tier";
        return shared.Written > limit || (shared.Reserved > 2 * limit && !isRunning)
            ? new(message, SharedMemory.LargestFirst(configuration)) { TierField = "memory" }
            : null;
    }

    // The server adds up to two processes of its own.
    private static ParameterConflict? Processes(ServerConfiguration configuration) =>
        configuration.Processes + (configuration.Server.Version >= 17 ? 2 : 1) <= MaxProcesses ? null : new(
            $"connections, workers and WAL senders must add up to less than {MaxProcesses}; lower it",
            [.. configuration.ProcessParameters.OrderByDescending(configuration.Number)]);
}
