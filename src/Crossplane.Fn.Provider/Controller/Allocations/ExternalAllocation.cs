using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Controller.Configs;
using Crossplane.Fn.Provider.Controller.Context;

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

    private OwnedNames OwnedNames => connection.Pools.OwnedNames;

    private NameRequest Wanted
    {
        get
        {
            var wanted = resource.Spec.ForProvider;
            var addresses = Addresses.Of(wanted.LoadBalancerIP, wanted.LoadBalancerIPv6, wanted.ConsoleLoadBalancerIP);
            return new NameRequest(ownership.Owner, addresses, wanted.SovereignFQDN ?? name.Fqdn, wanted.CreatedBy);
        }
    }

    public async Task<ReconcileResult> ConvergeAsync(CancellationToken cancel)
    {
        if (connection.Pools.Store.Admission.CheckName(name) is { } refusal)
        {
            return ReconcileResult.Without("Unavailable", Reasons.CannotObserve, refusal.Detail);
        }

        return await connection.Pools.Store.FindAsync(name, cancel) switch
        {
            null when policy.MayCreate => await TakeAsync(null, Reasons.Created, cancel),
            null =>
                ReconcileResult.Without("Unavailable", Reasons.CannotObserve, $"{name} does not exist, and may not be created."),
            { IsReleasing: true } =>
                ReconcileResult.Without("Unavailable", Reasons.CannotCreate, AllocationRefusal.Releasing(name).Detail),
            var row when ownership.Holds(row) =>
                policy.MayUpdate && NeedsUpdate(row) ? await TakeAsync(row, Reasons.Updated, cancel) : Describe(row),
            var row when policy.OnlyObserves => Describe(row),
            var row when policy.MayUpdate && ownership.MayAdopt(row) => await TakeAsync(row, Reasons.Adopted, cancel),
            var row => ReconcileResult.Without("Conflict", Reasons.CannotCreate, ownership.ExplainConflict(row)),
        };
    }

    /// <summary>Null once nothing of this resource is left in the store or in DNS.</summary>
    public async Task<ReconcileResult?> ReleaseAsync(CancellationToken cancel)
    {
        if (await connection.Pools.Store.FindAsync(name, cancel) is not { } row || !ownership.Holds(row))
        {
            return null;
        }

        if (!row.IsReleasing || row.IsUnconfirmed)
        {
            await cache.ConfirmCurrentAsync(resource, cancel);
            if ((await OwnedNames.ReleaseAsync(name, row.Owner!, cancel)).Refusal is { } refusal)
            {
                return ReconcileResult.Failed(Reasons.CannotDelete, refusal.Detail);
            }

            await events.NormalAsync(cache.Kind, resource, Reasons.Deleted, $"Released {name}.", cancel);
            return await ReleaseAsync(cancel);
        }

        var waiting = StatusCondition.Unready("Deleting", row.Problem?.Detail ?? $"Removing the records of {name}.");
        return new ReconcileResult(
            waiting, Observe(row), row.Problem is { } problem ? new(Reasons.CannotDelete, problem.Detail) : null);
    }

    /// <summary>That this resource still wants the name is the confirmation that a store from a backup waits for.</summary>
    private bool NeedsUpdate(Allocation row) =>
        row.IsUnconfirmed
        || (row.Owner, row.Addresses, row.SovereignFqdn) != (Wanted.Owner, Wanted.Addresses, Wanted.SovereignFqdn);

    /// <summary>The store takes the name only from the holder that was seen, so a decision cannot outlive its grounds.</summary>
    private async Task<ReconcileResult> TakeAsync(Allocation? seen, string done, CancellationToken cancel)
    {
        await cache.ConfirmCurrentAsync(resource, cancel);
        var request = Wanted with { Adopt = seen is { Owner: null }, FormerOwner = seen?.Owner };
        var (row, refusal) = await OwnedNames.TakeAsync(name, request, cancel);
        if (row is null)
        {
            var state = refusal!.Reason == RefusalReason.Conflict ? "Conflict" : "Unavailable";
            var reason = done == Reasons.Updated ? Reasons.CannotUpdate : Reasons.CannotCreate;
            return ReconcileResult.Without(state, reason, refusal.Detail);
        }

        await events.NormalAsync(cache.Kind, resource, done, $"Holding {name} for {row.Addresses}.", cancel);
        return Describe(row);
    }

    private ReconcileResult Describe(Allocation row)
    {
        if (row.IsPublished)
        {
            return new ReconcileResult(StatusCondition.Available, Observe(row));
        }

        var isNew = row.LastPublished is null;
        var waiting = row.IsActive
            ? $"Waiting until DNS has the hosts of {name} at {row.Addresses}."
            : $"{name} is only reserved.";
        return new ReconcileResult(
            StatusCondition.Unready(isNew ? "Creating" : "Unavailable", row.Problem?.Detail ?? waiting),
            Observe(row),
            row.Problem is { } problem ? new(isNew ? Reasons.CannotCreate : Reasons.CannotUpdate, problem.Detail) : null);
    }

    // Of a stranger's name this shows no more than DNS does.
    private AllocationObservation Observe(Allocation row) =>
        new(row.IsActive ? "active" : "reserved", name.Fqdn, row.Addresses?.V4, ownership.Holds(row) ? row.Owner : null)
        {
            LoadBalancerIPv6 = row.Addresses?.V6,
            ConsoleLoadBalancerIP = row.Addresses?.Console,
            Hosts = row.Hosts,
        };
}
