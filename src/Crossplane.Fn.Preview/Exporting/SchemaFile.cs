using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Exporting;

/// <summary>The JSON Schema of one version of a kind.</summary>
/// <param name="Path">Where kubeconform looks: <c>{{.Group}}/{{.ResourceKind}}_{{.ResourceAPIVersion}}.json</c>.</param>
/// <param name="Json">In draft 7, which editors and kubeconform all read.</param>
public sealed partial record SchemaFile(string Path, JsonObject Json)
{
    /// <summary>Ours, then those of the XRDs. Of two for one kind the first counts, as it does for a claim.</summary>
    public static List<SchemaFile> All(Flavour flavour, IEnumerable<Document> xrds, ICollection<Problem> problems)
    {
        var claims = BuiltIn.Kinds.SelectMany(kind => Of(BuiltIn.DefinitionOf(kind, flavour)));
        var inputs = new[] { Api.Settings, Api.Resources }
            .Select(kind => Of(Api.InputVersion, kind, BuiltIn.InputSchemaOf(kind)!));
        return [.. claims.Concat(inputs).Concat(xrds.SelectMany(xrd => OfUsers(xrd, problems))).DistinctBy(file => file.Path)];
    }

    private static List<SchemaFile> OfUsers(Document xrd, ICollection<Problem> problems)
    {
        var definition = new Definition(xrd.Json);
        if (BuiltIn.ClaimKindOf($"{definition.Group}/", definition.CompositeKind) is not null)
        {
            return [];
        }

        // The names become a path, which must stay inside the folder. A kustomize patch of an XRD lacks them.
        var files = Of(definition).ToList();
        if (files.Count > 0 && files.All(file => PlainPath().IsMatch(file.Path)))
        {
            return files;
        }

        problems.Add(xrd.Warning("spec", "needs a valid group, names.kind and versions; no schema is written for this XRD"));
        return [];
    }

    private static IEnumerable<SchemaFile> Of(Definition definition) =>
        from kind in new[] { definition.ClaimKind, definition.CompositeKind }.OfType<string>()
        from apiVersion in definition.ApiVersions
        select Of(apiVersion, kind, definition.SchemaOf(apiVersion, kind)!);

    private static SchemaFile Of(string apiVersion, string kind, Schema schema)
    {
        var identity = new Dictionary<string, Schema> { ["apiVersion"] = Exactly(apiVersion), ["kind"] = Exactly(kind) };
        var whole = schema.WithProperties(identity) with { Required = [.. identity.Keys, .. schema.Required] };
        var names = apiVersion.Split('/', 2);
        return new SchemaFile($"{names[0]}/{kind.ToLowerInvariant()}_{names[1]}.json", JsonSchemaExport.Of(whole, kind));
    }

    private static Schema Exactly(string text) => new() { Type = "string", Choices = [text] };

    [GeneratedRegex(@"^[a-z0-9][a-z0-9.-]*/[a-z][a-z0-9-]*_[a-z][a-z0-9-]*\.json\z")]
    private static partial Regex PlainPath();
}
