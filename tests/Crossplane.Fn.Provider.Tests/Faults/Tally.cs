using System.Collections.Concurrent;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>What a campaign has done, for its report.</summary>
internal sealed class Tally
{
    private readonly ConcurrentDictionary<string, int> counts = new();
    private int operations;

    /// <summary>Calls that got a definite answer, and changes to claims. Calls that fail for a fault do not count.</summary>
    public int Operations => Volatile.Read(ref operations);

    public void CountOperation(string kind)
    {
        Interlocked.Increment(ref operations);
        Count(kind);
    }

    public void Count(string kind) => counts.AddOrUpdate(kind, 1, (_, count) => count + 1);

    public override string ToString() =>
        string.Join('\n', [$"{Operations,7} operations", .. counts.Keys.Order().Select(kind => $"{counts[kind],7} {kind}")]);
}
