namespace Crossplane.Fn.Pool;

public enum ChildZoneChange
{
    None,
    Create,
    Delete,
}

/// <summary>What has to change in a zone for one name.</summary>
/// <param name="Desired">What the store says.</param>
/// <param name="Wanted">Null once the name is released.</param>
public sealed record NamePlan(DesiredName Desired, RecordSet? Wanted)
{
    public string Subdomain => Desired.Subdomain;

    public IReadOnlyList<DnsRecord> Add { get; init; } = [];

    /// <summary>Our records that can go at once, and all that a child zone holds when it is deleted.</summary>
    public IReadOnlyList<DnsRecord> Remove { get; init; } = [];

    /// <summary>Our records that still answer for the name, and are best kept until the additions are in.</summary>
    public IReadOnlyList<DnsRecord> Superseded { get; init; } = [];

    public ChildZoneChange ChildZone { get; init; }

    public DnsProblem? Problem { get; init; }

    /// <summary>The problem keeps the whole name from its wanted set, and not just some of its hosts.</summary>
    public bool IsBlocked { get; init; }

    /// <summary>What an operator should know of a name, although it holds nothing up.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IEnumerable<DnsRecord> Removals => Remove.Concat(Superseded);

    public bool HasChanges => Add.Count + Remove.Count + Superseded.Count > 0 || ChildZone != ChildZoneChange.None;

    public bool IsDone => !HasChanges && Problem is null;

    public int Growth => Add.Count - Remove.Count - Superseded.Count;
}
