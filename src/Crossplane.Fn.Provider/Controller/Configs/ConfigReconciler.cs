using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller.Configs;

/// <summary>Keeps a configuration connected, says whether it works, and holds it back from deletion while it is in use.</summary>
internal sealed class ConfigReconciler(
    ObjectCache<ProviderConfig> cache, Connections connections, Func<string, int> countUsers, ControllerContext context)
{
    private const string Finalizer = "in-use.crossplane.io";
    private const string Terminating = "Terminating";

    // Watching Secrets would mean holding every Secret of the cluster in memory.
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(10);

    public async Task<Requeue> ReconcileAsync(ObjectKey key, CancellationToken cancel)
    {
        if (cache.Find(key) is not { } config)
        {
            await connections.CloseAsync(key.Name);
            return Requeue.Never;
        }

        // Users are counted directly. Usage records would be deleted along with their namespace, and too early.
        var users = countUsers(key.Name);
        if (config.Metadata.IsDeleting && users == 0)
        {
            await cache.UpdateAsync(config, config with { Metadata = config.Metadata.WithoutFinalizer(Finalizer) }, cancel);
            return Requeue.Never;
        }

        if (!config.Metadata.IsDeleting)
        {
            config = await cache.UpdateAsync(config, config with { Metadata = config.Metadata.WithFinalizer(Finalizer) }, cancel);
        }

        var state = await connections.RefreshAsync(config, cancel);
        var problem = state.Problem ?? await CheckStoreAsync(state.Connection!, cancel);
        await ReportAsync(config, users, state.Connection?.ClusterName, problem, cancel);
        return problem is not null || config.Metadata.IsDeleting
            ? Requeue.WithBackoff
            : Requeue.After(PollInterval(context.Options));
    }

    public static TimeSpan PollInterval(ControllerOptions options) => options.Poll < LongestPoll ? options.Poll : LongestPoll;

    private static async Task<string?> CheckStoreAsync(Connection connection, CancellationToken cancel)
    {
        try
        {
            await connection.Pools.PingAsync(cancel);
            return null;
        }
        catch (Exception error) when (StoreFailure.Is(error))
        {
            return StoreFailure.Describe(error);
        }
    }

    private async Task ReportAsync(
        ProviderConfig config, int users, string? clusterName, string? problem, CancellationToken cancel)
    {
        const string InUse = "Deletion waits until no PoolAllocation refers to this configuration.";
        var (before, generation) = (config.Status?.Conditions, config.Metadata.Generation);
        var ready = problem is null ? StatusCondition.Available : StatusCondition.Unready("Unavailable", problem);
        var conditions = before.With(ready, generation, context.Time);
        if (config.Metadata.IsDeleting)
        {
            conditions = conditions.With(new StatusCondition(Terminating, "True", "InUse", InUse), generation, context.Time);
        }

        var status = new ConfigStatus(users, clusterName ?? config.Status?.ClusterName, conditions, generation);
        await cache.UpdateAsync(config, config with { Status = status }, cancel);
        if (problem is not null && problem != before.Find(StatusCondition.Ready)?.Message)
        {
            await context.Events.WarningAsync(cache.Kind, config, Reasons.CannotConnect, problem, cancel);
        }

        if (config.Metadata.IsDeleting && !before.IsTrue(Terminating))
        {
            await context.Events.WarningAsync(cache.Kind, config, "UsageAccounting", InUse, cancel);
        }
    }
}
