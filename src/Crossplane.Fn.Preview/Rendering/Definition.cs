using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A CompositeResourceDefinition.</summary>
public sealed class Definition
{
    private readonly Dictionary<string, Schema> claimSchemas = [];
    private readonly Dictionary<string, Schema> compositeSchemas = [];
    private readonly Dictionary<string, Schema> statusSchemas = [];

    public Definition(JsonObject xrd)
    {
        var spec = xrd.Field("spec");
        var isV2 = xrd.Field("apiVersion").AsText()?.EndsWith("/v2", StringComparison.Ordinal) == true;
        var scope = spec.Field("scope").AsText() ?? (isV2 ? "Namespaced" : "LegacyCluster");
        Group = spec.Field("group").AsText() ?? "";
        CompositeKind = spec.At("names", "kind").AsText() ?? "";
        ClaimKind = spec.At("claimNames", "kind").AsText();
        DefaultComposition = spec.At("defaultCompositionRef", "name").AsText();
        IsNamespaced = scope == "Namespaced";

        foreach (var version in spec.Field("versions").Items())
        {
            var apiVersion = $"{Group}/{version.Field("name").AsText()}";
            var schema = Schema.Parse(version.At("schema", "openAPIV3Schema"));
            statusSchemas[apiVersion] = InjectedFields.AddToStatus(schema.Field("status"));
            claimSchemas[apiVersion] = InjectedFields.AddTo(schema, InjectedFields.OfClaim);
            compositeSchemas[apiVersion] = InjectedFields.AddTo(
                schema,
                scope == "LegacyCluster" ? InjectedFields.OfLegacyComposite : InjectedFields.OfModernComposite);
        }
    }

    public string Group { get; }

    public string CompositeKind { get; }

    public string? ClaimKind { get; }

    public string? DefaultComposition { get; }

    public bool IsNamespaced { get; }

    public Flavour Flavour => IsNamespaced ? Flavour.Namespaced : Flavour.Claims;

    public IEnumerable<string> ApiVersions => compositeSchemas.Keys;

    public bool Defines(string apiVersion, string kind) =>
        (kind == CompositeKind || kind == ClaimKind) && apiVersion.StartsWith(Group + "/", StringComparison.Ordinal);

    /// <summary>
    /// The schema of the CRD that Crossplane makes for the claim or the XR; null for a version that is not served.
    /// </summary>
    public Schema? SchemaOf(string apiVersion, string kind) =>
        (kind == ClaimKind ? claimSchemas : compositeSchemas).GetValueOrDefault(apiVersion);

    /// <summary>The same for the XR as a function sees it, with the fields of its status.</summary>
    public Schema? ObservedSchemaOf(string apiVersion) =>
        SchemaOf(apiVersion, CompositeKind)?.WithProperties([KeyValuePair.Create("status", statusSchemas[apiVersion])]);
}
