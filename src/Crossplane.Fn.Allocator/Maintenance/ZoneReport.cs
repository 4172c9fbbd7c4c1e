using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

public sealed record RecordChange(string Action, string Name, string Type, string Value)
{
    internal static RecordChange Of(string action, DnsRecord record, string pool) =>
        new(
            action,
            $"{record.Host}.{pool}".TrimStart('.'),
            record.Type.ToUpperInvariant(),
            $"{record.Value} {record.Value2}".TrimEnd());

    internal static IEnumerable<RecordChange> In(NamePlan name, string pool) =>
    [
        .. name.ChildZone == ChildZoneChange.None ? [] : new[] { OfZone(name, pool) },
        .. name.Add.Select(record => Of("add", record, pool)),
        .. name.Removals.Select(record => Of("remove", record, pool)),
    ];

    private static RecordChange OfZone(NamePlan name, string pool) =>
        new(name.ChildZone == ChildZoneChange.Create ? "add" : "remove", $"{name.Subdomain}.{pool}", "ZONE", "-");
}

/// <summary>What is wrong with a name, or with the pool as a whole.</summary>
public sealed record NameProblem(string Name, string Reason, string Detail)
{
    internal static NameProblem Of(string name, DnsProblem problem) => new(name, problem.Kind.ToString(), problem.Detail);
}

/// <summary>The changes to one zone, whether planned or made.</summary>
public sealed record ZoneReport(string Pool, List<RecordChange> Changes, List<NameProblem> Problems)
{
    /// <summary>What deserves an operator's eye, and holds nothing up.</summary>
    public List<NameProblem> Notes { get; init; } = [];
}
