using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The Blueprint guide's form of a Composition, with <c>spec.resources</c> and no pipeline.</summary>
internal static class Shorthand
{
    private const string Details = "connectionDetails";

    /// <summary>The fields of the spec that become the step's input.</summary>
    public static string[] Fields { get; } = ["resources", "status", Details];

    public static bool IsOne(JsonNode? spec) => spec.Field("resources") is JsonArray resources && resources.All(resource =>
        (resource.Field("patches") ?? resource.Field("readinessChecks")) is null
        && resource.Field(Details).Items().All(detail => EntryOf(resource, detail) is not null));

    public static JsonObject InputOf(JsonNode? spec)
    {
        var input = new JsonObject { ["apiVersion"] = Api.InputVersion, ["kind"] = Api.Resources };
        foreach (var name in Fields.Where(name => spec.Field(name) is not null))
        {
            input[name] = spec.Field(name)?.DeepClone();
        }

        foreach (var resource in input["resources"].Items().OfType<JsonObject>().Where(each => each[Details] is JsonArray))
        {
            var entries = resource[Details].Items().Select(detail => EntryOf(resource, detail)!.Value).ToList();
            foreach (var (key, value) in entries)
            {
                input[Details] ??= new JsonObject();
                if (input[Details] is JsonObject details)
                {
                    details[key] = value;
                }
            }

            resource.Remove(Details);
        }

        return input;
    }

    // Crossplane's own form lists them by resource: a key of its Secret, a field of it, or a constant.
    private static (string Key, JsonNode Value)? EntryOf(JsonNode? resource, JsonNode? detail)
    {
        var (owner, key) = (resource.Field("name").AsText() ?? "", detail.Field("fromConnectionSecretKey").AsText());
        var value = (key, FieldPath.Parse(detail.Field("fromFieldPath").AsText() ?? "")) switch
        {
            (not null, _) => Expression("secrets", [owner, key]),
            (_, { } steps) => Expression("resources", [owner, .. steps]),
            _ => detail.Field("value")?.DeepClone(),
        };
        return (detail.Field("name").AsText() ?? key) is { } name && value is not null ? (name, value) : null;
    }

    private static JsonObject Expression(string variable, string[] steps) =>
        new() { [Use.CelKey] = variable + string.Concat(steps.Select(Selector)) };

    private static string Selector(string step) => step switch
    {
        [_, ..] when step.All(char.IsAsciiDigit) => $"[{step}]",
        [>= 'A', ..] and not ("in" or "true" or "false" or "null") when step.All(char.IsAsciiLetterOrDigit) => $".{step}",
        _ => $"['{step.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)}']",
    };
}
