using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Postgres.Models;

/// <summary>The size of a database. The defaults are here, and Settings can change them or add tiers.</summary>
public sealed record Tier(
    int Instances,
    string Storage,
    string Cpu,
    string Memory,
    string Synchronous,
    string AntiAffinity,
    string BackupSchedule)
{
    private static readonly string[] BuiltIn = ["small", "medium", "large"];

    public JsonObject? ClusterPatch { get; init; }

    /// <summary>Where the Settings change it, below <c>postgres</c>.</summary>
    public string Path { get; private init; } = "tiers";

    /// <summary>Whether every platform has a tier of this name.</summary>
    public static bool IsBuiltIn(string name) => BuiltIn.Contains(name);

    internal static IEnumerable<string> NamesIn(PostgresSettings settings) =>
        BuiltIn.Union((settings.Tiers?.Keys ?? []).Order(StringComparer.Ordinal));

    internal static Tier Of(string name, PostgresSettings settings)
    {
        var tier = name switch
        {
            "large" => new Tier(3, "200Gi", "4", "16Gi", "required", "required", "daily"),
            // With two instances, "required" would stop all writes whenever the replica restarts.
            "medium" => new Tier(2, "50Gi", "1", "4Gi", "preferred", "preferred", "daily"),
            _ => new Tier(1, "10Gi", "250m", "1Gi", "none", "preferred", "weekly"),
        };
        var changes = settings.Tiers?.GetValueOrDefault(name) ?? new TierSettings();
        var instances = changes.Instances ?? tier.Instances;
        return new Tier(
            instances,
            changes.Storage ?? tier.Storage,
            changes.Cpu ?? tier.Cpu,
            changes.Memory ?? tier.Memory,
            changes.Synchronous ?? DefaultSynchronous(tier, instances),
            changes.AntiAffinity ?? tier.AntiAffinity,
            changes.BackupSchedule ?? tier.BackupSchedule)
        {
            ClusterPatch = changes.ClusterPatch,
            Path = $"tiers.{name}",
        };
    }

    private static string DefaultSynchronous(Tier tier, int instances) => instances switch
    {
        1 => "none",
        2 when tier.Synchronous == "required" => "preferred",
        _ => tier.Synchronous,
    };
}
