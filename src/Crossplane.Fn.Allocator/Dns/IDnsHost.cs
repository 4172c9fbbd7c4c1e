using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns;

/// <summary>A service that hosts zones. Its methods throw <see cref="DnsException"/> when a call fails.</summary>
internal interface IDnsHost
{
    DnsHostTraits Traits { get; }

    /// <summary>Reads the channel's zone. A host without a record limit gives only what is at and below the subdomains.</summary>
    Task<Zone> ReadAsync(DnsChannel channel, IReadOnlySet<string>? subdomains, CancellationToken ct);

    /// <summary>Chooses the part of the changes to write next. The rest is planned again after the zone is read back.</summary>
    ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes);

    Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct);
}

/// <param name="Name">For messages and metrics.</param>
/// <param name="Secrets">What must never be repeated from a reply.</param>
internal sealed record DnsHostTraits(string Name, string[] Secrets)
{
    /// <summary>How many records a zone can hold below its apex.</summary>
    public int? RecordLimit { get; init; }

    /// <summary>Set where calls about different zones must take turns.</summary>
    public string? Account { get; init; }

    /// <summary>The time between one call and the next.</summary>
    public TimeSpan Pause { get; init; }

    /// <summary>Whether a read can show the zone as it was before a recent write.</summary>
    public bool ReadsMayLag { get; init; }
}

internal sealed record ZoneWrite(IReadOnlyList<NamePlan> Names, bool ReplacesZone = false)
{
    public List<DnsRecord> Additions() => [.. Names.SelectMany(name => name.Add)];

    public List<DnsRecord> Removals() => [.. Names.SelectMany(name => name.Removals)];
}
