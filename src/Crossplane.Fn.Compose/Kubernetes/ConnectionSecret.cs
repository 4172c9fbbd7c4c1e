using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// Gets connection details to the user: through Crossplane for a claim, in a composed Secret for a namespaced XR.
/// </summary>
internal static class ConnectionSecret
{
    /// <summary>While <paramref name="details"/> is null no Secret is created, and one that exists keeps its data.</summary>
    public static void Publish(Draft draft, string? name, IReadOnlyDictionary<string, string>? details, Metadata? extra = null)
    {
        if (!draft.Claim.IsNamespacedComposite)
        {
            draft.Response.Publish(details ?? Published(draft, name));
        }
        else if (name is not null)
        {
            Compose(draft, name, details, extra);
        }
    }

    /// <summary>What the user's Secret holds now.</summary>
    public static Dictionary<string, string> Published(Draft draft, string? name) => draft.Claim.IsNamespacedComposite
        ? SecretData.Of(draft.Observed(KeyOf(name)))
        : SecretData.OfConnection(draft.Request.Composite);

    // Crossplane never renames what it has composed, so a new name needs a new key.
    private static string KeyOf(string? name) => $"connection-{name}";

    private static void Compose(Draft draft, string name, IReadOnlyDictionary<string, string>? details, Metadata? extra)
    {
        var key = KeyOf(name);
        var observed = draft.Observed(key);
        var data = details is null ? observed?.Body["data"] : SecretData.Encode(details);
        if (data is { Exists: true } known)
        {
            var labels = draft.Labels("connection").UnionBy(extra?.Labels?.ToList() ?? [], label => label.Key).ToDictionary();
            var annotations = extra?.Annotations is { Count: > 0 } given ? given : null;
            var secret = new Manifest("v1", "Secret", new Metadata(name, draft.Claim.Namespace, labels, annotations));
            var health = observed is null ? Health.Waiting($"Secret {name} is being created") : Health.Ready;
            draft.Add(key, new Resource(secret.ToResource().Body.With("data", known)), health);
        }
    }
}
