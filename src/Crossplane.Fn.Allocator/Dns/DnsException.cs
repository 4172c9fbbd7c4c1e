using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns;

/// <summary>A failed call. It has no inner exception, because one could quote a URL that holds a key.</summary>
public sealed class DnsException(DnsProblemKind kind, string message) : Exception(message)
{
    public DnsProblem Problem => new(kind, Message);

    /// <summary>How long the host asked to be left alone.</summary>
    internal TimeSpan? RetryAfter { get; init; }

    /// <summary>The host objected to what was written, so a write for fewer names might pass.</summary>
    internal bool MayBeAboutOneName { get; init; }

    /// <summary>The names of a write for which certainly nothing was stored.</summary>
    internal IReadOnlyList<NamePlan> Unwritten { get; set; } = [];

    /// <summary>A write that ends so may have been applied, and is worth repeating if it was not.</summary>
    internal bool IsTransient => kind is DnsProblemKind.Unavailable or DnsProblemKind.Unreadable;
}
