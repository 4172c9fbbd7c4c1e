using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Crossplane.Fn.Values;

/// <summary>Reads the YAML that a test supplies.</summary>
internal static class YamlValues
{
    public static ValueView ReadOne(string yaml) => ReadAll(yaml) switch
    {
        [] => default,
        [var only] => only,
        var several => throw new FormatException($"The YAML holds {several.Count} documents, where one is expected."),
    };

    public static List<ValueView> ReadAll(string yaml)
    {
        var stream = new YamlStream();
        try
        {
            stream.Load(new MergingParser(new Parser(new StringReader(yaml.TrimStart('\uFEFF')))));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var place = error is YamlException { Start.Line: var line } ? $" at line {line}" : "";
            throw new FormatException($"The YAML is not valid{place}: {error.Message}");
        }

        return [.. stream.Select(document => ValueView.From(JsonOf(document.RootNode, depth: 0))).Where(value => value.Exists)];
    }

    private static JsonNode? JsonOf(YamlNode node, int depth)
    {
        if (node is YamlScalarNode scalar)
        {
            var isPlain = scalar.Style == ScalarStyle.Plain && scalar.Tag != "tag:yaml.org,2002:str";
            return isPlain ? PlainScalar.Resolve(scalar.Value ?? "") : JsonValue.Create(scalar.Value);
        }

        ValueView.CheckDepth(depth);
        if (node is YamlSequenceNode list)
        {
            return new JsonArray([.. list.Select(item => JsonOf(item, depth + 1))]);
        }

        var json = new JsonObject();
        foreach (var (name, value) in (YamlMappingNode)node)
        {
            json[$"{JsonOf(name, depth + 1)}"] = JsonOf(value, depth + 1);
        }

        return json;
    }
}
