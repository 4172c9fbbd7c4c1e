using System.Globalization;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Crossplane.Fn.Testing;

/// <summary>Reads tidy YAML, such as CRDs and our own output, without the product's reader.</summary>
public static class Yaml
{
    public static IReadOnlyList<JsonNode> ParseAll(string text)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        return [.. stream.Documents.Select(document => ToJson(document.RootNode)).OfType<JsonNode>()];
    }

    public static JsonNode Parse(string text) => ParseAll(text).Single();

    private static JsonNode? ToJson(YamlNode node) => node switch
    {
        YamlMappingNode map =>
            new JsonObject(map.Select(entry => KeyValuePair.Create(entry.Key.ToString(), ToJson(entry.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Select(ToJson)]),
        YamlScalarNode { Style: ScalarStyle.Plain } plain => Resolve(plain.Value ?? ""),
        _ => node.ToString(),
    };

    private static JsonNode? Resolve(string word) => word switch
    {
        "" or "null" => null,
        "true" or "false" => word == "true",
        _ when long.TryParse(word, CultureInfo.InvariantCulture, out var integer) => integer,
        _ when double.TryParse(
            word,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number) && double.IsFinite(number) => number,
        _ => word,
    };
}
