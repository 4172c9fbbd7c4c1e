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

    public string? Address { get; init; }

    /// <summary>The resource that holds the name; null for a caller's.</summary>
    public string? Owner { get; init; }

    /// <summary>Released, and unavailable until its records are gone.</summary>
    public bool IsReleasing { get; init; }

    /// <summary>The zone was read back with exactly the records that the name should have.</summary>
    public bool IsPublished { get; init; }

    public DnsProblem? Problem { get; init; }

    /// <inheritdoc cref="DesiredName.Written"/>
    public IReadOnlyList<RecordSet> Written { get; init; } = [];

    /// <inheritdoc cref="DesiredName.Published"/>
    public RecordSet? LastPublished { get; init; }

    public DesiredName ToDesiredName() => new(Name.Subdomain, IsReleasing ? null : Address ?? "", Written, LastPublished);
}
