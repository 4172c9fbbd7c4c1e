using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>All that a pass has learned from the DNS host. Each step leaves a new one.</summary>
internal sealed record PassState(ZoneRead Read, Attempts Attempts, RefusalSearch Search)
{
    /// <summary>A change has been sent and acknowledged.</summary>
    public bool HasWritten { get; private init; }

    /// <summary>What a rewrite of the zone has lost.</summary>
    public DnsProblem? Harm { get; init; }

    public PassState After(ZoneWrite write, DnsException? failure, Random random) => this with
    {
        Attempts = Search.WillSplit(write, failure) ? Attempts : Attempts.After(write, failure),
        Search = Search.After(write, failure, random),
        HasWritten = HasWritten || (failure is null && write.Names is not []),
    };
}
