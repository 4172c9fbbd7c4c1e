using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// Reads keys of a Secret in the claim's namespace, through an Object's connection details. The Object observes
/// kube-root-ca.crt, which every namespace has: observing the Secret itself would copy its data into a status.
/// It only observes, so it cannot hang in deletion when the Secret goes first.
/// </summary>
/// <param name="ProviderConfig">Chooses the cluster.</param>
/// <param name="Secret">The Secret's name.</param>
/// <param name="Keys">The name to read each key under, and the key.</param>
internal sealed record SecretReader(string ProviderConfig, string Secret, params (string Name, string Key)[] Keys)
{
    /// <summary>The observed Object, once its connection details hold every key.</summary>
    public Resource? AddTo(Draft draft, string key)
    {
        var observed = draft.Observed(key);
        var isRead = Keys.All(wanted => observed?.ConnectionDetail(wanted.Name) is not null);
        var anchor = new Manifest("v1", "ConfigMap", new Metadata("kube-root-ca.crt", draft.Claim.Namespace));
        var reader = KubernetesObject.Wrap(anchor, "credentials", ProviderConfig) with
        {
            Access = Access.ObserveOnly,
            WritesSecret = true,
            ConnectionDetails = [.. Keys.Select(wanted => Detail(draft.Claim, wanted.Name, wanted.Key))],
        };
        reader.AddTo(draft, key, HealthOf(observed, isRead));
        return isRead ? observed : null;
    }

    /// <summary>A key for a source that can change, so that what was read from the old one is never taken for the new.</summary>
    public string KeyAfter(string prefix)
    {
        var source = string.Join('/', [ProviderConfig, Secret, .. Keys.Select(wanted => $"{wanted.Name}={wanted.Key}")]);
        return $"{prefix}-{Names.Hash(source, 8)}";
    }

    private ObjectConnectionDetail Detail(Claim claim, string name, string key) =>
        new("v1", "Secret", claim.Namespace, Secret, key.Contains('.') ? $"data[{key}]" : $"data.{key}", name);

    private Health HealthOf(Resource? observed, bool isRead)
    {
        var health = Health.OfManaged(observed, $"The reader of Secret {Secret}");
        var isMissing = health.Message.Contains($"\"{Secret}\" not found", StringComparison.Ordinal);
        if (health.State == HealthState.ProviderError && !isMissing)
        {
            return health;
        }

        var keys = string.Join(" and ", Keys.Select(wanted => wanted.Key));
        return isRead && !isMissing ? Health.Ready : Health.Waiting($"Waiting for {keys} in Secret {Secret}");
    }
}
