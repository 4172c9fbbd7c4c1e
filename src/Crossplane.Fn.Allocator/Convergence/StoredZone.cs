using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>What the store says, just now, of the names that a read covers.</summary>
/// <param name="Rows">The active names.</param>
/// <param name="Use">What it has recorded of other people's records.</param>
/// <param name="IsAccountBusy">The next call to the DNS host would have to wait.</param>
internal sealed record StoredZone(List<Allocation> Rows, ZoneUse Use, bool IsAccountBusy);
