using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>A whole zone, and which of its records were the pool's own.</summary>
internal sealed record SavedZone(Zone Zone, IReadOnlyList<DnsRecord> PoolRecords)
{
    public static SavedZone Of(Zone zone, IEnumerable<DesiredName> desiredNames)
    {
        var written = desiredNames
            .SelectMany(desired => desired.Written.SelectMany(set => set.RecordsOf(desired.Subdomain)))
            .ToLookup(record => record.Host, StringComparer.OrdinalIgnoreCase);
        return new SavedZone(zone, [.. zone.Records.Where(record => written[record.Host].Any(record.Matches))]);
    }

    public List<DnsRecord> OtherRecords() => Zone.Without(PoolRecords);
}

/// <param name="Id">Its number.</param>
/// <param name="TakenAt">When the zone was first saved so.</param>
/// <param name="Content">The zone.</param>
/// <param name="Harm">What the zone lacked when it was last compared with this.</param>
internal sealed record ZoneSnapshot(long Id, DateTime TakenAt, SavedZone Content, string? Harm);

/// <summary>Zones as they were before being replaced whole. None is ever deleted.</summary>
internal static partial class ZoneSnapshots
{
    private const string OfPool = "SELECT id, taken_at, content, harm FROM store.pool_zone_snapshots WHERE pool_domain = $1";

    /// <summary>A zone that is saved again unchanged, as when a write is retried for hours, keeps its number.</summary>
    public static Task<long> SaveAsync(StoreConnection connection, SavedZone content, CancellationToken ct)
    {
        const string Save = """
            WITH same AS (SELECT id FROM store.pool_zone_snapshots WHERE pool_domain = $1 AND content = $2 LIMIT 1),
                 added AS (INSERT INTO store.pool_zone_snapshots (pool_domain, content)
                           SELECT $1, $2 WHERE NOT EXISTS (SELECT FROM same) RETURNING id)
            SELECT id FROM same UNION ALL SELECT id FROM added
            """;
        var json = JsonSerializer.Serialize(content, Json.Default.SavedZone);
        return connection.ScalarAsync<long>(Save, [content.Zone.Domain, json], ct);
    }

    public static Task<List<ZoneSnapshot>> ListAsync(StoreConnection connection, string pool, CancellationToken ct) =>
        connection.QueryAsync($"{OfPool} ORDER BY id", [pool], Read, ct);

    public static Task<List<ZoneSnapshot>> UnverifiedAsync(StoreConnection connection, string pool, CancellationToken ct) =>
        connection.QueryAsync($"{OfPool} AND NOT is_verified ORDER BY id", [pool], Read, ct);

    public static Task MarkUnverifiedAsync(StoreConnection connection, long id, CancellationToken ct) =>
        connection.ExecuteAsync("UPDATE store.pool_zone_snapshots SET is_verified = false WHERE id = $1", [id], ct);

    public static Task MarkVerifiedAsync(StoreConnection connection, long id, CancellationToken ct) =>
        connection.ExecuteAsync("UPDATE store.pool_zone_snapshots SET is_verified = true, harm = NULL WHERE id = $1", [id], ct);

    public static Task RecordHarmAsync(StoreConnection connection, long id, string harm, CancellationToken ct) =>
        connection.ExecuteAsync("UPDATE store.pool_zone_snapshots SET harm = $2 WHERE id = $1", [id, harm], ct);

    private static ZoneSnapshot Read(NpgsqlDataReader row) => new(
        row.GetInt64(0),
        row.GetDateTime(1),
        JsonSerializer.Deserialize(row.GetString(2), Json.Default.SavedZone)!,
        row.TextOrNull(3));

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault)]
    [JsonSerializable(typeof(SavedZone))]
    private sealed partial class Json : JsonSerializerContext;
}
