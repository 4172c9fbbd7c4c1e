using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// Gets connection details to the user: through Crossplane for a claim, in a composed Secret for a namespaced XR.
/// </summary>
internal static class ConnectionSecret
{
    /// <summary>While <paramref name="details"/> is null no Secret is created, and one that exists keeps its data.</summary>
    public static void Publish(Draft draft, string? name, IReadOnlyDictionary<string, string>? details)
    {
        if (!draft.Claim.IsNamespacedComposite)
        {
            draft.Response.Publish(details ?? new Dictionary<string, string>());
        }
        else if (name is not null)
        {
            Compose(draft, name, details);
        }
    }

    private static void Compose(Draft draft, string name, IReadOnlyDictionary<string, string>? details)
    {
        // Crossplane never renames what it has composed, so a new name needs a new key.
        var key = $"connection-{name}";
        var observed = draft.Observed(key);
        var data = details is null ? observed?.Body["data"] : Encode(details);
        if (data is { Exists: true } known)
        {
            var secret = new Manifest("v1", "Secret", new Metadata(name, draft.Claim.Namespace, draft.Labels("connection")));
            var health = observed is null ? Health.Waiting($"Secret {name} is being created") : Health.Ready;
            draft.Add(key, new Resource(secret.ToResource().Body.With("data", known)), health);
        }
    }

    private static ValueView Encode(IReadOnlyDictionary<string, string> details)
    {
        var data = new JsonObject();
        foreach (var (key, value) in details)
        {
            data[key] = Convert.ToBase64String(Encoding.UTF8.GetBytes(value));
        }

        return ValueView.From(data);
    }
}
