using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>What a pipeline made of a claim, and the objects that Crossplane would write for it.</summary>
public sealed class Rendered(
    Reconcile reconcile,
    Resource composite,
    IReadOnlyList<FunctionResponse> responses,
    IReadOnlyList<Problem> problems)
{
    private readonly FunctionResponse last = responses[^1];

    public Reconcile Reconcile => reconcile;

    public ClaimSource Source => reconcile.Source;

    public IReadOnlyList<Problem> Problems => problems;

    /// <summary>Warnings about fields that do less than they say.</summary>
    public IReadOnlyList<Problem> Remarks { get; init; } = [];

    public bool IsFatal => last.IsFatal;

    /// <summary>The other objects that it asked for.</summary>
    public IReadOnlyList<ResourceSelector> Requirements { get; } =
        [.. responses.SelectMany(response => response.Requirements.Values)];

    /// <summary>The composed resources by key, as the function wrote them.</summary>
    public IDictionary<string, Resource> Resources => last.Resources;

    /// <summary>The XR with the status and the conditions that it would get.</summary>
    public Resource Composite
    {
        get
        {
            var ready = IsReady ? Condition.True("Ready", "Available") : Condition.False("Ready", "Creating");
            var conditions = responses.SelectMany(response => response.Conditions)
                .Append(ready)
                .Reverse()
                .DistinctBy(set => set.Type)
                .Reverse();
            var status = last.Composite.Status.With("conditions", ValueView.From(new JsonArray([.. conditions.Select(ToJson)])));
            return new Resource(composite.Body.With("status", status));
        }
    }

    private bool IsReady => last.Composite.Ready ?? Resources.Values.All(resource => resource.Ready == true);

    /// <summary>The XR, its resources by key and, once the XR is ready, the claim's Secret.</summary>
    /// <param name="isPrintedApart">Tells the keys of children, which are printed with their own resources.</param>
    public IEnumerable<JsonNode> Objects(Func<string, bool> isPrintedApart)
    {
        yield return Composite.Body.ToJsonNode()!;
        foreach (var key in Resources.Keys.Where(key => !isPrintedApart(key)))
        {
            yield return AsApplied(key);
        }

        if (IsReady && last.Composite.ConnectionDetails.Count > 0 && Source.SecretName is { } name)
        {
            yield return ConnectionSecret(name);
        }
    }

    /// <summary>A composed resource with what Crossplane adds to it.</summary>
    internal JsonNode AsApplied(string key) =>
        Resources[key].Body.Merge(ValueView.From(new JsonObject { ["metadata"] = OwnerMetadata(key) })).ToJsonNode()!;

    private static JsonNode ToJson(Condition condition)
    {
        var json = new JsonObject
        {
            ["type"] = condition.Type,
            ["status"] = condition.Status.ToString(),
            ["reason"] = condition.Reason,
        };
        if (condition.Message is { } message)
        {
            json["message"] = message;
        }

        return json;
    }

    private JsonObject OwnerMetadata(string key)
    {
        var owner = new JsonObject
        {
            ["apiVersion"] = composite.ApiVersion,
            ["kind"] = composite.Kind,
            ["name"] = composite.Name,
            ["uid"] = composite.Uid,
            ["controller"] = true,
        };
        var metadata = new JsonObject
        {
            ["annotations"] = new JsonObject { [ObservedObjects.KeyAnnotation] = key },
            ["labels"] = Source.Labels(composite.Name),
            ["ownerReferences"] = new JsonArray(owner),
        };
        if (reconcile.Observed.GetValueOrDefault(key)?.Name is { Length: > 0 } liveName && Resources[key].Name.Length == 0)
        {
            metadata["name"] = liveName;
        }
        else if (Resources[key].Name.Length == 0 && !Resources[key].Metadata["generateName"].Exists)
        {
            metadata["generateName"] = $"{composite.Name}-";
        }

        if (composite.Namespace is { } own)
        {
            metadata["namespace"] = own;
        }

        return metadata;
    }

    private JsonObject ConnectionSecret(string name) => new()
    {
        ["apiVersion"] = "v1",
        ["data"] = new JsonObject(last.Composite.ConnectionDetails
            .OrderBy(detail => detail.Key, StringComparer.Ordinal)
            .Select(detail => KeyValuePair.Create(detail.Key, (JsonNode?)Convert.ToBase64String(detail.Value.Span)))),
        ["kind"] = "Secret",
        ["metadata"] = new JsonObject { ["name"] = name, ["namespace"] = Source.Claim.Namespace },
        ["type"] = "connection.crossplane.io/v1alpha1",
    };
}
