using System.Security.Cryptography;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Configs;

/// <summary>Names this cluster among those that share a store. A provider may not read the uid of kube-system.</summary>
internal sealed class ClusterIdentity(ApiClient api, string providerNamespace)
{
    private const string NameKey = "clusterName";

    private readonly ObjectKey key = new(providerNamespace, "provider-dynadot-cluster");

    public async Task<string> NameAsync(ProviderConfig config, CancellationToken cancel)
    {
        if (config.Spec.ClusterName is { } chosen)
        {
            return chosen;
        }

        var kept = await api.FindAsync(ConfigMap.Kind, key, cancel) ?? await CreateAsync(config.Status?.ClusterName, cancel);
        return kept.Data?.GetValueOrDefault(NameKey)?.Trim() is { Length: > 0 } name && !name.Contains('/')
            ? name
            : throw new SettingsException(
                $"The ConfigMap {key} needs a {NameKey} without slashes. Restore it, or set spec.{NameKey}.");
    }

    // A ConfigMap that was deleted by accident comes back with the name that was in use.
    private Task<ConfigMap> CreateAsync(string? lastUsed, CancellationToken cancel)
    {
        var name = lastUsed ?? $"cluster-{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        return api.CreateAsync(ConfigMap.Kind, new ConfigMap(new(key.Name, key.Namespace), new() { [NameKey] = name }), cancel);
    }
}
