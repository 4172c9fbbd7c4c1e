namespace Crossplane.Fn.Pool;

/// <summary>
/// A zone below the pool's, on the same server or among the pools. It hides the pool's records at and below it.
/// </summary>
/// <param name="Host">Its apex, relative to the pool and in lower case.</param>
public sealed record ChildZone(string Host)
{
    /// <summary>It was read, and this server is its primary. Of any other zone only the name is known.</summary>
    public bool IsWritable { get; init; }

    /// <summary>Why it could not be read, although the pool's zone could.</summary>
    public DnsProblem? Failure { get; init; }

    /// <summary>It bears the mark that a zone gets when a pool creates it.</summary>
    public bool IsMarked { get; init; }

    /// <summary>Without the SOA and the name servers of its apex.</summary>
    public IReadOnlyList<DnsRecord> Records { get; init; } = [];

    public IReadOnlyList<string> NameServers { get; init; } = [];

    /// <summary>The DS values of its active keys, in every digest. There are none if it is unsigned.</summary>
    public IReadOnlyList<string> KeyDigests { get; init; } = [];
}
