using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Json.Schema;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>Takes the <c>configSchema</c> from a manifest, if it is a valid JSON Schema.</summary>
internal static class ConfigSchemaReader
{
    public const string Field = "spec.configSchema";

    /// <summary>Null, with problems, if the schema is not valid. A Blueprint without one takes any config.</summary>
    public static ConfigSchema? Read(Document manifest, ICollection<Problem> problems)
    {
        var root = manifest.Json.At("spec", "configSchema")?.DeepClone() ?? new JsonObject();
        if (root is not JsonObject)
        {
            // ManifestCheck reports this.
            return null;
        }

        RestoreWords(root, manifest, problems);
        var faults = FaultsOf(root);
        try
        {
            if (faults.Count == 0)
            {
                return new ConfigSchema(root);
            }
        }
        catch (Exception error) when (error is JsonSchemaException or ArgumentException or FormatException)
        {
            faults.Add(new Violation("", $"is not a valid JSON Schema. {error.Message}"));
        }

        faults.ForEach(fault => problems.Add(manifest.Error(JsonTree.Join(Field, fault.Path), fault.Message)));
        return null;
    }

    // Whether the Off in enum: [Off, Auto] is a word or false depends on the YAML reader. Beside type: string, the word is meant.
    private static void RestoreWords(JsonNode root, Document manifest, ICollection<Problem> problems)
    {
        var booleans =
            from part in new SchemaTree(root).All(Field)
            where part.Schema["type"].AsText() == "string"
            from keyword in (string[])["enum", "const", "default"]
            from entry in part.Schema[keyword].Walk($"{part.Path}.{keyword}")
            where entry.Value.GetValueKind() is JsonValueKind.True or JsonValueKind.False
            let word = manifest.SpellingOf(entry.Path)
            where word is not null && !bool.TryParse(word, out _)
            select (entry.Path, entry.Value, Word: word);
        foreach (var (path, value, word) in booleans.ToList())
        {
            problems.Add(manifest.Warning(path, $"kubectl and Helm read {word} as {value}; put it in quotes"));
            if (value.Parent is JsonArray list)
            {
                list[value.GetElementIndex()] = word;
            }
            else
            {
                value.Parent![value.GetPropertyName()] = word;
            }
        }
    }

    private static List<Violation> FaultsOf(JsonNode root)
    {
        var tree = new SchemaTree(root);
        var meta = new SchemaTree(JsonNode.Parse(MetaSchemas.Draft7.Root.Source.GetRawText())!);

        // Part by part, since draft 7 does not look inside the keywords of later drafts.
        List<Violation> faults =
        [
            .. tree.All("").SelectMany(part => new Explanation(meta, meta.Root, part.Schema)
                .Of(ConfigSchema.Evaluate(MetaSchemas.Draft7, part.Schema, checksFormats: false))
                .Select(fault => new Violation(JsonTree.Join(part.Path, fault.Path), fault.Message))),
            .. tree.All("").SelectMany(part => BrokenPatterns(part.Path, part.Schema)),
        ];
        return faults.Count > 0 ? faults : [.. new SchemaReferences(tree).Check()];
    }

    private static IEnumerable<Violation> BrokenPatterns(string path, JsonObject schema) =>
        from pattern in schema["patternProperties"].Fields()
            .Select(entry => (Keyword: "patternProperties", Text: (string?)entry.Key))
            .Append((Keyword: "pattern", Text: schema["pattern"].AsText()))
        let fault = FaultOfPattern(pattern.Text ?? "")
        where fault is not null
        select new Violation(JsonTree.Join(path, pattern.Keyword), $"is not a regular expression. {fault}");

    private static string? FaultOfPattern(string pattern)
    {
        try
        {
            TimedPatterns.Compile(pattern);
            return null;
        }
        catch (RegexParseException error)
        {
            return error.Message;
        }
    }
}
