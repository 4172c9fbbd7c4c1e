using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Json.Schema;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>
/// A Blueprint's <c>configSchema</c>, known to be valid. It is draft 7 unless its <c>$schema</c> names a later one.
/// </summary>
internal sealed class ConfigSchema
{
    private const string Address = "https://config.invalid/";

    private readonly Dictionary<JsonNode, JsonSchema> built = [];
    private readonly List<Regex> namePatterns = [];
    private readonly BuildOptions options;

    public ConfigSchema(JsonNode root)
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

    public static EvaluationResults Evaluate(JsonSchema schema, JsonNode? value, bool checksFormats) => schema.Evaluate(
        ElementOf(value),
        new EvaluationOptions { OutputFormat = OutputFormat.Hierarchical, RequireFormatValidation = checksFormats });

    private static JsonElement ElementOf(JsonNode? node) => JsonElement.Parse(node?.ToJsonString() ?? "null");

    private JsonSchema Build(JsonNode part) => built.TryGetValue(part, out var schema)
        ? schema
        : built[part] = JsonSchema.Build(ElementOf(part), options, new Uri($"{Address}{built.Count}"));
}
