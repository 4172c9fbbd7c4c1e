using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>What Flux or Argo CD writes into a folder's kustomization before it builds that folder.</summary>
/// <param name="Holder">The Kustomization or Application that says so.</param>
/// <param name="Field">Where in it: the object with <c>namePrefix</c>, <c>patches</c> and <c>components</c>.</param>
/// <param name="NamespaceField">The name that this object has for the kustomization's <c>namespace</c>.</param>
internal sealed record Adjustments(Document Holder, string Field, string NamespaceField)
{
    private static readonly string[] Transforming =
        ["namePrefix", "nameSuffix", "patches", "patchesStrategicMerge", "patchesJson6902", "components"];

    public string? Namespace => Holder.TextAt(PathOf(NamespaceField)) is { Length: > 0 } name ? name : null;

    public bool NeedsKustomize => Transforming.Any(name => Value(name) is JsonValue or JsonArray { Count: > 0 });

    public bool IgnoresMissingComponents => Value("ignoreMissingComponents").IsTrue();

    public List<Patch> Patches() =>
    [
        .. Value("patches").Items().Select((entry, index) =>
            Patch.Inline(entry.Field("target"), entry.Field("patch").AsText() ?? "", Holder, PathOf($"patches[{index}].patch"))),
    ];

    public string PathOf(string name) => $"{Field}.{name}";

    public JsonNode? Value(string name) => Holder.ValueAt(PathOf(name))?.ToJson();
}
