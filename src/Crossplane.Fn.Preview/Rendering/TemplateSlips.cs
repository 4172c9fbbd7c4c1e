using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Warns of what a Resources input accepts, though it does not do what its author probably meant.</summary>
internal static class TemplateSlips
{
    public static IEnumerable<Problem> In(JsonNode? resources, string path, Document document) =>
        resources.Items().SelectMany((template, index) => OfTemplate(template, $"{path}[{index}]", document));

    private static IEnumerable<Problem> OfTemplate(JsonNode? template, string path, Document document)
    {
        const string Question = "is deleted as soon as a claim stops asking for it; say holds: data, or holds: nothing";
        var slips = At(template.Field("base") ?? "", $"{path}.base", document);
        var external = template.At("base", "spec", "forProvider");
        var isOptional = (template.Field("forEach") ?? template.Field("includeWhen")) is not null;
        return isOptional && template.Field("holds") is null && external is not null && external.Field("manifest") is null
            ? slips.Prepend(document.Warning(path, Question))
            : slips;
    }

    private static IEnumerable<Problem> At(JsonNode? node, string path, Document document) => node switch
    {
        _ when SlipIn(node, path) is { } slip => [document.Warning(path, slip)],
        JsonObject map => map.Where(entry => entry.Key is not (Use.LiteralKey or Use.CelKey or "default"))
            .SelectMany(entry => At(entry.Value, $"{path}.{entry.Key}", document)),
        JsonArray list => list.SelectMany((item, index) => At(item, $"{path}[{index}]", document)),
        _ => [],
    };

    private static string? SlipIn(JsonNode? node, string path) => node switch
    {
        // Server-side apply refuses a null for most fields, so the function drops them. In Helm values one means something.
        null when !path.Contains(".metadata", StringComparison.Ordinal) =>
            "is null, so it is left out; to pass a null on, write the object around it as {$literal: …}",
        JsonValue when node.AsText()?.Contains("{{", StringComparison.Ordinal) == true =>
            "has {{ … }}, which stays text; compute it with {$cel: …}, or say that it is meant with {$literal: …}",
        JsonObject map when IsPathOfClaim(map["from"].AsText()) && FieldPath.ReferenceIn(map) is null =>
            "stays as it is written, since from takes only a default beside it; compute it with {$cel: …}",
        _ => null,
    };

    private static bool IsPathOfClaim(string? text) => text?.Split('.') is ["spec" or "metadata" or "status", _, ..];
}
