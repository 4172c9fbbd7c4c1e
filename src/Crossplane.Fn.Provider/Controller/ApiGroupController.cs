using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Allocations;
using Crossplane.Fn.Provider.Controller.Configs;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>Joins one API group's caches, queues and reconcilers. Its missing CRDs do not hold up the other.</summary>
internal sealed class ApiGroupController
{
    private const int ConfigWorkers = 4;
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromMinutes(1);

    private readonly NameIndex names;
    private readonly ControllerContext context;
    private readonly ObjectCache<PoolAllocation> allocations;
    private readonly ObjectCache<ProviderConfig> configs;
    private readonly WorkQueue allocationQueue;
    private readonly WorkQueue configQueue;

    public ApiGroupController(ApiGroup group, NameIndex names, ControllerContext context)
    {
        this.names = names;
        this.context = context;
        var (poll, log) = (context.Options.Poll, context.Logs.CreateLogger<ApiGroupController>());
        allocations = new(context.Api, group.Allocations, context.Time, log);
        configs = new(context.Api, group.Configs, context.Time, log);
        allocationQueue = new(poll < LongestBackoff ? poll : LongestBackoff, context.Time, log);
        configQueue = new(ConfigReconciler.PollInterval(context.Options), context.Time, log);

        allocations.Changed += (before, after) => names.Track(allocationQueue, before, after);
        allocations.Changed += (before, after) => Wake(allocationQueue, before?.Metadata, after?.Metadata);
        configs.Changed += (before, after) => Wake(configQueue, before?.Metadata, after?.Metadata);
    }

    public bool HasListed => allocations.Listed.IsCompleted && configs.Listed.IsCompleted;

    /// <summary>Every replica does this, so that a standby can take over at once.</summary>
    public Task WatchAsync(CancellationToken stopping) => Concurrently.RunAsync(
        [cancel => allocations.RunAsync(context.Options.Sync, cancel), cancel => configs.RunAsync(context.Options.Sync, cancel)],
        stopping);

    /// <summary>Only the leader does this.</summary>
    public async Task WorkAsync(CancellationToken stopping)
    {
        // Until both lists are in, a configuration could look missing or unused.
        await Task.WhenAll(allocations.Listed, configs.Listed).WaitAsync(stopping);

        var metrics = new AllocationMetrics(context.Meter, allocations, context.Time);
        metrics.StartCounting();
        var connections = new Connections(configs, names.Wake, context);
        connections.Changed += WakeUsers;
        var allocationReconciler = new AllocationReconciler(allocations, connections, metrics, context);
        var configReconciler = new ConfigReconciler(configs, connections, name => UsersOf(name).Count(), context);
        try
        {
            await Concurrently.RunAsync(
                [
                    cancel => allocationQueue.RunAsync(context.Options.Workers, allocationReconciler.ReconcileAsync, cancel),
                    cancel => configQueue.RunAsync(ConfigWorkers, configReconciler.ReconcileAsync, cancel),
                ],
                stopping);
        }
        finally
        {
            await connections.CloseAllAsync();
        }
    }

    private static void Wake(WorkQueue queue, ObjectMeta? before, ObjectMeta? after)
    {
        if (before is null || after is null || after.AsksForMoreThan(before))
        {
            queue.Add((after ?? before)!.Key);
        }
    }

    private IEnumerable<PoolAllocation> UsersOf(string config) =>
        allocations.All.Where(resource => resource.Spec.ProviderConfigRef.Name == config);

    private void WakeUsers(string config)
    {
        foreach (var user in UsersOf(config))
        {
            allocationQueue.Add(user.Metadata.Key);
        }
    }
}
