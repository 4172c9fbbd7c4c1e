using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Cli.Documents;
using Json.Schema;

namespace Crossplane.Fn.Cli.Blueprints.Config;

/// <summary>
/// A Blueprint's <c>configSchema</c>, known to be valid. It is draft 7 unless its <c>$schema</c> names a later one.
/// </summary>
internal sealed class ConfigSchema
{
    public const string Field = "spec.configSchema";

    private const string Address = "https://config.invalid/";

    private readonly Dictionary<JsonNode, JsonSchema> built = [];
    private readonly List<Regex> namePatterns = [];
    private readonly BuildOptions options;

    private ConfigSchema(JsonNode root)
    {
        var dialect = root.Field("$schema").AsText() switch
        {
            { } draft when draft.Contains("2020-12", StringComparison.Ordinal) => Dialect.Draft202012,
            { } draft when draft.Contains("2019-09", StringComparison.Ordinal) => Dialect.Draft201909,
            _ => Dialect.Draft07,
        };
        options = new BuildOptions { Dialect = TimedPatterns.In(dialect), SchemaRegistry = new SchemaRegistry() };
        Tree = new SchemaTree(root.DeepClone());

        // With absolute references, any part can be evaluated without the rest.
        foreach (var (_, schema) in Tree.All("").ToList())
        {
            namePatterns.AddRange(schema["patternProperties"].Fields().Select(entry => TimedPatterns.Compile(entry.Key)));
            schema.Remove("$id");
            schema.Remove("$schema");
            if (schema["$ref"].AsText() is { } reference)
            {
                schema["$ref"] = $"{Address}0{reference}";
            }
        }

        Build(Tree.Root);
    }

    public SchemaTree Tree { get; }

    /// <summary>Null, with problems, if the schema is not valid. A Blueprint without one takes any config.</summary>
    public static ConfigSchema? Read(Document manifest, ICollection<Problem> problems)
    {
        var root = manifest.Json.At("spec", "configSchema")?.DeepClone() ?? new JsonObject();
        RestoreWords(root, manifest, problems);
        var faults = FaultsOf(root);
        try
        {
            if (faults.Count == 0)
            {
                return new ConfigSchema(root);
            }
        }
        catch (JsonSchemaException error)
        {
            faults.Add(new Violation("", $"is not a valid JSON Schema. {error.Message}"));
        }

        faults.ForEach(fault => problems.Add(manifest.Error(JsonTree.Join(Field, fault.Path), fault.Message)));
        return null;
    }

    /// <summary>Holds a value to the whole schema, or to a part of <see cref="Tree"/>.</summary>
    public IReadOnlyList<Violation> Validate(JsonNode? value, JsonNode? part = null)
    {
        part ??= Tree.Root;
        try
        {
            TimedPatterns.TryOnNames(namePatterns, value);
            return new Explanation(Tree, part, value).Of(Evaluate(Build(part), value, checksFormats: true));
        }
        catch (RegexMatchTimeoutException error)
        {
            return [new Violation("", $"takes too long to match against {error.Pattern}; simplify that pattern")];
        }
        catch (Exception error) when (error is OverflowException or FormatException or DivideByZeroException)
        {
            return [new Violation("", "holds a number that is too large or too small to check")];
        }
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
                .Of(Evaluate(MetaSchemas.Draft7, part.Schema, checksFormats: false))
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

    private static EvaluationResults Evaluate(JsonSchema schema, JsonNode? value, bool checksFormats) => schema.Evaluate(
        ElementOf(
            value), new EvaluationOptions { OutputFormat = OutputFormat.Hierarchical, RequireFormatValidation = checksFormats });

    private static JsonElement ElementOf(JsonNode? node) => JsonElement.Parse(node?.ToJsonString() ?? "null");

    private JsonSchema Build(JsonNode part) => built.TryGetValue(part, out var schema)
        ? schema
        : built[part] = JsonSchema.Build(ElementOf(part), options, new Uri($"{Address}{built.Count}"));
}
