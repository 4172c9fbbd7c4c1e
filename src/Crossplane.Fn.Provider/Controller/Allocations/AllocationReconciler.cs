using System.Diagnostics;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Configs;
using Crossplane.Fn.Provider.Controller.Context;
using Crossplane.Fn.Provider.Telemetry;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>Crossplane's contract for a managed resource, step by step.</summary>
internal sealed class AllocationReconciler(
    ObjectCache<PoolAllocation> cache, Connections connections, AllocationMetrics metrics, ControllerContext context)
{
    private const string Finalizer = "finalizer.managedresource.crossplane.io";

    private readonly StatusReporter reporter = new(cache, context.Events, metrics, context.Time);
    private readonly ConnectionSecrets secrets = new(context.Api, cache.Kind);

    public async Task<Requeue> ReconcileAsync(ObjectKey key, CancellationToken cancel)
    {
        if (cache.Find(key) is not { } resource || (resource.Metadata.IsDeleting && !resource.Metadata.HasFinalizer(Finalizer)))
        {
            return Requeue.Never;
        }

        using var span = ProviderSpans.Reconcile(key.ToString());
        var policy = new ManagementPolicy(resource);
        if (policy.IsPaused)
        {
            return await ReportAsync(resource, ReconcileResult.Paused, cancel);
        }

        if (!policy.IsSupported)
        {
            const string Rule =
                "managementPolicies must be ['*'], or include Observe. Without Create, Delete goes with Observe alone.";
            return await ReportAsync(resource, ReconcileResult.Failed(Reasons.InvalidPolicy, Rule), cancel);
        }

        if (resource.Metadata.IsDeleting && !policy.MayDelete)
        {
            return await LetGoAsync(resource, cancel);
        }

        return connections.Find(resource.Spec.ProviderConfigRef.Name) switch
        {
            // The configuration is being read, and wakes its users afterwards.
            null => Requeue.Never,
            { Connection: { } connection } when resource.Metadata.IsDeleting => await DeleteAsync(resource, connection, cancel),
            { Problem: { } problem } =>
                await ReportAsync(resource, ReconcileResult.Failed(Reasons.CannotConnect, problem), cancel),
            var state => await ConvergeAsync(resource, state.Connection!, cancel),
        };
    }

    private static ReconcileResult? CheckMayStart(PoolAllocation resource, ProviderConfig config)
    {
        if (resource.Metadata.Annotations?.ExternalName is { Length: > 0 } given && given != resource.Name.Fqdn)
        {
            var remedy = $"The annotation crossplane.io/external-name must be {resource.Name}, as in forProvider, or absent.";
            return ReconcileResult.Failed(Reasons.CannotInitialize, remedy);
        }

        return config.Metadata.IsDeleting && !resource.Metadata.HasFinalizer(Finalizer)
            ? ReconcileResult.Failed(
                Reasons.CannotConnect, $"The provider configuration '{config.Metadata.Name}' is being deleted.")
            : null;
    }

    private async Task<Requeue> ConvergeAsync(PoolAllocation resource, Connection connection, CancellationToken cancel)
    {
        if (CheckMayStart(resource, connection.Config) is { } obstacle)
        {
            return await ReportAsync(resource, obstacle, cancel);
        }

        // The finalizer comes before the name is taken, so that no crash leaves a name that nothing will release.
        var annotations = (resource.Metadata.Annotations ?? new()) with { ExternalName = resource.Name.Fqdn };
        var marked = resource.Metadata.WithFinalizer(Finalizer) with { Annotations = annotations };
        resource = await cache.UpdateAsync(resource, resource with { Metadata = marked }, cancel);

        ReconcileResult result;
        try
        {
            result = await new ExternalAllocation(resource, connection, cache, context.Events).ConvergeAsync(cancel);
        }
        catch (Exception error) when (StoreFailure.Is(error))
        {
            result = ReconcileResult.Failed(Reasons.CannotObserve, StoreFailure.Describe(error));
        }

        if (result.IsSettled)
        {
            result = result with { Failure = await secrets.PublishAsync(resource, result.AtProvider!, cancel) };
        }

        return await ReportAsync(resource, result, cancel);
    }

    private async Task<Requeue> DeleteAsync(PoolAllocation resource, Connection connection, CancellationToken cancel)
    {
        if (resource.Metadata.WithoutFinalizer(Finalizer).Finalizers is [_, ..] others)
        {
            var waiting = StatusCondition.Unready("Deleting", $"Waiting for the finalizers {string.Join(", ", others)}.");
            return await ReportAsync(resource, new ReconcileResult(waiting, resource.Status?.AtProvider), cancel);
        }

        ReconcileResult? unfinished;
        try
        {
            unfinished = await new ExternalAllocation(resource, connection, cache, context.Events).ReleaseAsync(cancel);
        }
        catch (Exception error) when (StoreFailure.Is(error))
        {
            unfinished = ReconcileResult.Failed(Reasons.CannotDelete, StoreFailure.Describe(error));
        }

        return unfinished is null ? await LetGoAsync(resource, cancel) : await ReportAsync(resource, unfinished, cancel);
    }

    private async Task<Requeue> LetGoAsync(PoolAllocation resource, CancellationToken cancel)
    {
        await cache.UpdateAsync(resource, resource with { Metadata = resource.Metadata.WithoutFinalizer(Finalizer) }, cancel);
        metrics.RecordDeletion(resource.Metadata);
        return Requeue.Never;
    }

    private async Task<Requeue> ReportAsync(PoolAllocation resource, ReconcileResult result, CancellationToken cancel)
    {
        await reporter.ReportAsync(resource, result, cancel);
        metrics.RecordReconcile(failed: result.Failure is not null);
        Activity.Current.SetOutcome(result.Failure?.Reason);
        if (result == ReconcileResult.Paused)
        {
            return Requeue.Never;
        }

        return result.IsSettled ? Requeue.After(PollInterval(resource)) : Requeue.WithBackoff;
    }

    // The jitter spreads out resources that were listed together.
    private TimeSpan PollInterval(PoolAllocation resource)
    {
        var interval = GoDuration.Parse(resource.Metadata.Annotations?.PollInterval ?? "") is { } asked
            ? TimeSpan.FromSeconds(Math.Clamp(asked.TotalSeconds, 1, ControllerOptions.LongestInterval.TotalSeconds))
            : context.Options.Poll;
        return interval * (0.9 + (0.2 * Random.Shared.NextDouble()));
    }
}
