using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>
/// Lets one Composition compose our own kinds, and Objects, in either flavour and always in its claim's namespace.
/// </summary>
internal static class Nesting
{
    private static readonly string[] ReadyConditions = ["DatabaseReady", "DNSPublished", "ResourcesReady"];

    private static readonly string[][] FieldsWithNamespace =
    [
        ["metadata", "namespace"], ["metadata", "labels", "crossplane.io/claim-namespace"], ["spec", "claimRef", "namespace"],
        ["spec", "writeConnectionSecretToRef", "namespace"], ["spec", "resourceRefs"],
    ];

    /// <summary>The kind that a user would write, for a resource of one of our kinds; otherwise null.</summary>
    public static string? KindOf(string apiVersion, string kind)
    {
        var own = Claim.KindOf(kind);
        return apiVersion == Api.Version && Api.IsBuiltIn(own) ? own : null;
    }

    /// <summary>Changes <paramref name="body"/> to suit the flavour. <paramref name="written"/> is its template.</summary>
    public static void Adapt(Draft draft, JsonObject body, JsonObject written, Resource? observed, string at)
    {
        if (draft.Claim.IsNamespacedComposite)
        {
            UseNamespacedObject(body);
        }

        ConfineClaim(draft, body, written, at, []);
        ConfineClaim(draft, body, written, at, ["spec", "forProvider", "manifest"]);
        if (KindOf($"{body["apiVersion"]}", $"{body["kind"]}") is { } kind)
        {
            AdaptChild(draft, body, kind, observed);
        }
    }

    /// <summary>
    /// Refuses a field that a tenant's value has set to anything but the claim's namespace. The Composition's author may
    /// write out any namespace.
    /// </summary>
    public static void Confine(Draft draft, JsonObject body, JsonObject written, string at, params string[] path)
    {
        var (value, text) = (At(body, path), At(written, path));
        var isSetByPlatform = path is [.., "writeConnectionSecretToRef", "namespace"]
            && $"{value}" == draft.Request.Composite.Spec["writeConnectionSecretToRef"]["namespace"].AsText();
        var isSetByAuthor = text is JsonValue || (text is JsonArray && Use.In(text, at).Count == 0);
        var isSetByTenant = value is not null && !isSetByAuthor && !isSetByPlatform;
        if (isSetByTenant && draft.HomeNamespace is { } home && $"{value}" != home)
        {
            draft.Refuse("spec", $"would have {body["kind"]} reach beyond namespace {home}, through the Composition's "
                + $"{at}.base.{string.Join('.', path)}; a claim stays in its own namespace");
        }
    }

    /// <summary>A child's own words for why it is not ready. Its refusal becomes one of the parent's too.</summary>
    public static Health? HealthOf(Draft draft, Resource? child, string what)
    {
        if (child?.FindCondition("Accepted") is { Status: ConditionStatus.False } refusal && IsComposedByUs(child))
        {
            var message = $"{what} is refused: {ForeignMessage.Relay(refusal.Message ?? refusal.Reason)}";
            draft.HoldBack("", message);
            return child.HasTrueCondition("Ready") ? Health.Ready : Health.NeedsAttention(message);
        }

        var reason = ReadyConditions.Select(type => child?.FindCondition(type))
            .FirstOrDefault(condition => condition is { Status: ConditionStatus.False, Message: not null });
        if (reason is null || child!.HasTrueCondition("Ready"))
        {
            return null;
        }

        return Enum.TryParse<HealthState>(reason.Reason, out var state)
            ? new Health(state, $"{what} is not ready: {ForeignMessage.Relay(reason.Message!)}")
            : null;
    }

    private static void UseNamespacedObject(JsonObject body)
    {
        if ($"{body["apiVersion"]}" == KubernetesObject.Kind.ClusterScoped && body["spec"] is JsonObject spec)
        {
            body["apiVersion"] = KubernetesObject.Kind.Namespaced;
            (spec["providerConfigRef"] as JsonObject)?.TryAdd("kind", "ClusterProviderConfig");
        }
    }

    private static void AdaptChild(Draft draft, JsonObject body, string kind, Resource? observed)
    {
        // Crossplane 2 can also compose a real claim, which is what a namespace on that kind has always meant.
        var isRealClaim = $"{body["kind"]}" == kind
            && (body["metadata"] as JsonObject)?["namespace"] is not null
            && observed?.Kind != $"X{kind}";
        var hasNamespace = draft.Claim.IsNamespacedComposite || isRealClaim;
        body["kind"] = hasNamespace ? kind : $"X{kind}";
        body["spec"] ??= new JsonObject();
        if (At(body, ["spec", "writeConnectionSecretToRef"]) is not JsonObject secret)
        {
            return;
        }

        if (hasNamespace)
        {
            secret.Remove("namespace");
        }
        else
        {
            secret.TryAdd("namespace", draft.HomeNamespace);
        }
    }

    private static void ConfineClaim(Draft draft, JsonObject body, JsonObject written, string at, string[] place)
    {
        if (!$"{At(body, [.. place, "apiVersion"])}".StartsWith($"{Api.Group}/", StringComparison.Ordinal))
        {
            return;
        }

        foreach (var field in FieldsWithNamespace)
        {
            Confine(draft, body, written, at, [.. place, .. field]);
        }
    }

    private static JsonNode? At(JsonNode? root, string[] path) =>
        path.Aggregate(root, (node, name) => (node as JsonObject)?[name]);

    // Other controllers have a condition Accepted too, such as those of the Gateway API.
    private static bool IsComposedByUs(Resource child) => ReadyConditions.Any(type => child.FindCondition(type) is not null);
}
