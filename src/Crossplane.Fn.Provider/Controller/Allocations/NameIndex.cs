using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>The resources of either API group that hold or want each name, so that news of a name wakes only them.</summary>
internal sealed class NameIndex
{
    private readonly Dictionary<PoolName, (WorkQueue Queue, ObjectKey Key)[]> resources = [];

    public void Track(WorkQueue queue, PoolAllocation? before, PoolAllocation? after)
    {
        if (before?.Metadata.Uid == after?.Metadata.Uid)
        {
            return;
        }

        lock (resources)
        {
            if (before is not null)
            {
                Forget(queue, before);
            }

            if (after is not null)
            {
                resources[after.Name] = [.. resources.GetValueOrDefault(after.Name, []), (queue, after.Metadata.Key)];
            }
        }
    }

    public void Wake(PoolName name)
    {
        lock (resources)
        {
            foreach (var (queue, key) in resources.GetValueOrDefault(name, []))
            {
                queue.Add(key);
            }
        }
    }

    // Those that remain may have been waiting for the name.
    private void Forget(WorkQueue queue, PoolAllocation gone)
    {
        if (resources.Remove(gone.Name, out var all) && all.Length > 1)
        {
            resources[gone.Name] = [.. all.Where(other => other != (queue, gone.Metadata.Key))];
            Wake(gone.Name);
        }
    }
}
