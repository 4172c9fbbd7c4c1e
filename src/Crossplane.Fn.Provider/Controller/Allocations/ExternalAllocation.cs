using Crossplane.Fn.Provider.Controller.Configs;
using Crossplane.Fn.Provider.Controller.Kubernetes;
using Crossplane.Fn.Provider.Store;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>
/// Brings one resource's row in the store into line with it. Each step is one transaction that can be repeated, and none
/// waits for DNS: the pool's routine follows the store.
/// </summary>
internal sealed class ExternalAllocation(
    PoolAllocation resource, Connection connection, ObjectCache<PoolAllocation> cache, EventRecorder events)
{
    private readonly PoolName name = resource.Name;
    private readonly ManagementPolicy policy = new(resource);
    private readonly Ownership ownership = new(resource, connection.ClusterName, connection.Config.Spec);

    private Claims Claims => connection.Pools.Claims;

    private Claim Wanted
    {
        get
        {
            var wanted = resource.Spec.ForProvider;
            return new Claim(ownership.Owner, wanted.LoadBalancerIP ?? "", wanted.SovereignFQDN ?? name.Fqdn, wanted.CreatedBy);
        }
    }

    public async Task<Finding> ConvergeAsync(CancellationToken cancel)
    {
        if (connection.Pools.Store.Admission.CheckName(name) is { } refusal)
        {
            return Finding.Without("Unavailable", Reasons.CannotObserve, refusal.Detail);
        }

        return await connection.Pools.Store.FindAsync(name, cancel) switch
        {
            null when policy.MayCreate => await TakeAsync(null, Reasons.Created, cancel),
            null => Finding.Without("Unavailable", Reasons.CannotObserve, $"{name} does not exist, and may not be created."),
            { IsReleasing: true } => Finding.Without("Unavailable", Reasons.CannotCreate, Refusal.Releasing(name).Detail),
            var row when ownership.Holds(row) =>
                policy.MayUpdate && NeedsUpdate(row) ? await TakeAsync(row, Reasons.Updated, cancel) : Describe(row),
            var row when policy.OnlyObserves => Describe(row),
            var row when policy.MayUpdate && ownership.MayAdopt(row) => await TakeAsync(row, Reasons.Adopted, cancel),
            var row => Finding.Without("Conflict", Reasons.CannotCreate, ownership.ExplainConflict(row)),
        };
    }

    /// <summary>Null once nothing of this resource is left in the store or in DNS.</summary>
    public async Task<Finding?> ReleaseAsync(CancellationToken cancel)
    {
        if (await connection.Pools.Store.FindAsync(name, cancel) is not { } row || !ownership.Holds(row))
        {
            return null;
        }

        if (!row.IsReleasing)
        {
            await cache.ConfirmCurrentAsync(resource, cancel);
            if ((await Claims.ReleaseAsync(name, row.Owner!, cancel)).Refusal is { } refusal)
            {
                return Finding.Failed(Reasons.CannotDelete, refusal.Detail);
            }

            await events.NormalAsync(cache.Kind, resource, Reasons.Deleted, $"Released {name}.", cancel);
            return await ReleaseAsync(cancel);
        }

        var waiting = StatusCondition.Unready("Deleting", row.Problem?.Detail ?? $"Removing the records of {name}.");
        return new Finding(waiting, Observe(row), row.Problem is { } problem ? new(Reasons.CannotDelete, problem.Detail) : null);
    }

    private bool NeedsUpdate(Allocation row) =>
        (row.Owner, row.Address, row.SovereignFqdn) != (Wanted.Owner, Wanted.Address, Wanted.SovereignFqdn);

    /// <summary>The store takes the name only from the holder that was seen, so a decision cannot outlive its grounds.</summary>
    private async Task<Finding> TakeAsync(Allocation? seen, string done, CancellationToken cancel)
    {
        await cache.ConfirmCurrentAsync(resource, cancel);
        var claim = Wanted with { Adopt = seen is { Owner: null }, FormerOwner = seen?.Owner };
        var (row, refusal) = await Claims.TakeAsync(name, claim, cancel);
        if (row is null)
        {
            var state = refusal!.Reason == RefusalReason.Conflict ? "Conflict" : "Unavailable";
            return Finding.Without(state, done == Reasons.Updated ? Reasons.CannotUpdate : Reasons.CannotCreate, refusal.Detail);
        }

        await events.NormalAsync(cache.Kind, resource, done, $"Holding {name} for {row.Address}.", cancel);
        return Describe(row);
    }

    private Finding Describe(Allocation row)
    {
        if (row.IsPublished)
        {
            return new Finding(StatusCondition.Available, Observe(row));
        }

        var isNew = row.LastPublished is null;
        var waiting = row.IsActive ? $"Waiting until DNS points {name} to {row.Address}." : $"{name} is only reserved.";
        return new Finding(
            StatusCondition.Unready(isNew ? "Creating" : "Unavailable", row.Problem?.Detail ?? waiting),
            Observe(row),
            row.Problem is { } problem ? new(isNew ? Reasons.CannotCreate : Reasons.CannotUpdate, problem.Detail) : null);
    }

    // Of a stranger's name this shows no more than DNS does.
    private AllocationObservation Observe(Allocation row) =>
        new(row.IsActive ? "active" : "reserved", name.Fqdn, row.Address, ownership.Holds(row) ? row.Owner : null);
}
