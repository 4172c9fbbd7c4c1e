using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>A name that someone holds.</summary>
public sealed record Allocation(PoolName Name, bool IsActive, DateTime ReservedAt, string CreatedBy)
{
    public DateTime? ExpiresAt { get; init; }

    /// <summary>By the database's clock, when the row was read.</summary>
    public bool HasExpired { get; init; }

    /// <summary>Proves that an API caller is the holder, before the commit and after it.</summary>
    public Guid? Token { get; init; }

    public string? SovereignFqdn { get; init; }

    public Addresses? Addresses { get; init; }

    /// <summary>The resource that holds the name; null for a caller's.</summary>
    public string? Owner { get; init; }

    /// <summary>Released, and unavailable until its records are gone.</summary>
    public bool IsReleasing { get; init; }

    /// <summary>The zone was read back with exactly the records that the name should have, and nothing hides them.</summary>
    public bool IsPublished { get; init; }

    public DnsProblem? Problem { get; init; }

    /// <summary>The store may be from a backup, and waits for the holder to ask again.</summary>
    public bool IsUnconfirmed => Problem?.Kind == DnsProblemKind.Unconfirmed;

    /// <inheritdoc cref="DesiredName.Written"/>
    public IReadOnlyList<RecordSet> Written { get; init; } = [];

    /// <inheritdoc cref="DesiredName.Published"/>
    public RecordSet? LastPublished { get; init; }

    /// <summary>The full names that answer; null unless the name is published.</summary>
    public string[]? Hosts =>
        IsPublished ? [.. LastPublished!.HostsOf(Name.Subdomain).Select(host => $"{host}.{Name.Pool}")] : null;

    /// <summary>Its last change has neither reached DNS nor met a problem yet.</summary>
    internal bool IsAwaitingDns => IsActive && !IsPublished && Problem is null;

    /// <inheritdoc cref="DesiredName.IsInherited"/>
    internal bool IsInherited { get; init; }

    /// <summary>The text of a <see cref="StoreIdentity"/>.</summary>
    internal string? ConfirmedIn { get; init; }

    /// <summary>Known only for rows that a <see cref="ZoneLedger"/> has loaded.</summary>
    internal RestoreRisk RestoreRisk { get; init; }

    internal DesiredName ToDesiredName() =>
        new(Name.Subdomain, IsReleasing ? null : Addresses ?? new Addresses(""), Written, LastPublished)
        {
            IsInherited = IsInherited,
            RestoreRisk = RestoreRisk,
        };
}
