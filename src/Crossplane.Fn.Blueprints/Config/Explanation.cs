using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Json.Schema;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>Turns the tree of an evaluation into the few things that the user has to change.</summary>
internal sealed class Explanation(SchemaTree tree, JsonNode schema, JsonNode? value)
{
    public IReadOnlyList<Violation> Of(EvaluationResults result)
    {
        if (result.IsValid)
        {
            return [];
        }

        var place = PlaceOf(result);
        var depth = result.EvaluationPath.SegmentCount;
        List<Violation> found =
        [
            .. (result.Errors ?? []).SelectMany(error => OfKeyword(error.Key, error.Value, place)),
            .. (result.Details ?? [])
                .GroupBy(detail => Segments(detail.EvaluationPath.ToString()).ElementAtOrDefault(depth))
                .SelectMany(group => OfSubschemas(group.Key, [.. group], place)),
        ];
        return found.Count > 0 ? found : [new Violation(place.Path, "is not allowed by the schema")];
    }

    private static IEnumerable<string> Segments(string pointer) => pointer.Split('/').Skip(1).Select(SchemaTree.Unescape);

    private static Violation NotAChoice(string path, JsonNode? actual, IReadOnlyList<JsonNode?> choices)
    {
        var words = choices.Select(choice => choice?.ToString() ?? "null").Distinct().ToList();
        var guess = Spelling.Nearest($"{actual}", words) switch
        {
            null => "",
            var same when same == $"{actual}" => actual.AsText() is null ? ", in quotes" : ", without quotes",
            var nearest => $"; did you mean {nearest}?",
        };
        return new(path, $"must be {(words.Count > 1 ? "one of " : "")}{string.Join(", ", words)}{guess}") { Choices = choices };
    }

    private static IEnumerable<Violation> OfKeyword(string keyword, string libraryMessage, Place place)
    {
        var rule = place.Schema.Field(keyword);
        return keyword switch
        {
            "required" => Missing(rule, place, "is missing"),
            "dependencies" or "dependentRequired" => rule.Fields()
                .Where(entry => place.Value.Field(entry.Key) is not null)
                .SelectMany(entry => Missing(entry.Value, place, $"is needed when {entry.Key} is set")),
            "enum" or "const" => [NotAChoice(place.Path, place.Value, [.. SchemaTree.Choices(place.Schema)])],
            _ when SchemaTree.Applicators.Contains(keyword) && keyword != "contains" => [],
            _ => [new Violation(place.Path, Wording(keyword, rule, place) ?? libraryMessage)],
        };
    }

    private static string? Wording(string keyword, JsonNode? rule, Place place) => keyword switch
    {
        "" => Spelling.Nearest(place.Value.FieldName(), SchemaTree.FieldNames([place.Schema?.Parent])) is { } nearest
            ? $"is not a known field; did you mean {nearest}?"
            : "is not allowed here; remove it",
        "type" when rule is JsonArray types => $"must be {string.Join(" or ", types.Select(TypeName))}",
        "type" when rule.AsText() == "string" && place.Value is JsonValue => "must be text; put it in quotes",
        "type" when rule.AsText() is "integer" or "number" or "boolean" && place.Value.AsText() is not null =>
            $"must be {TypeName(rule)}, without quotes",
        "type" => $"must be {TypeName(rule)}",
        "minimum" => $"must be at least {rule}",
        "maximum" => $"must be at most {rule}",
        "exclusiveMinimum" => $"must be more than {rule}",
        "exclusiveMaximum" => $"must be less than {rule}",
        "minLength" => $"must have at least {rule} characters",
        "maxLength" => $"must have at most {rule} characters",
        "minItems" => $"must have at least {rule} items",
        "maxItems" => $"must have at most {rule} items",
        "pattern" => $"must match {rule}",
        "format" => $"must be a valid {rule}",
        _ => null,
    };

    private static string TypeName(JsonNode? type) => type.AsText() switch
    {
        "string" => "text",
        "integer" => "a whole number",
        "number" => "a number",
        "boolean" => "true or false",
        "array" => "a list",
        "object" => "an object",
        _ => "null",
    };

    private static IEnumerable<Violation> Missing(JsonNode? names, Place place, string fault) =>
        from name in names.Items().Select(item => $"{item}")
        where place.Value is JsonObject map && !map.ContainsKey(name)
        let help = place.Schema.At("properties", name, "description").AsText()?.ReplaceLineEndings(" ").Trim()
        select new Violation(JsonTree.Join(place.Path, name), help is null ? fault : $"{fault}. {help}") { IsIncomplete = true };

    private IEnumerable<Violation> OfSubschemas(string? keyword, List<EvaluationResults> results, Place place) =>
        (keyword, results.Count(result => result.IsValid)) switch
        {
            ("if" or "contains", _) or ("not", 0) or ("oneOf", 1) or ("anyOf", > 0) => [],
            ("not", _) => [new Violation(place.Path, "has a value that the schema rules out")],
            ("oneOf", > 1) => [Ambiguous(place)],
            ("oneOf" or "anyOf", _) => OfNearestBranch([.. results.Select(Of)]),
            _ => results.SelectMany(Of),
        };

    // A branch whose const fails is not the one that was meant. If that goes for all of them, the choice itself is wrong.
    private IEnumerable<Violation> OfNearestBranch(List<IReadOnlyList<Violation>> branches)
    {
        var wrongChoices = branches.Select(branch => branch.FirstOrDefault(fault => fault.Choices.Count > 0)).ToList();
        if (wrongChoices[0] is { } first && wrongChoices.All(fault => fault?.Path == first.Path))
        {
            var actual = value.Walk().FirstOrDefault(entry => entry.Path == first.Path).Value;
            return [NotAChoice(first.Path, actual, [.. wrongChoices.SelectMany(fault => fault!.Choices)])];
        }

        return branches
            .OrderBy(branch => branch.Any(fault => fault.Choices.Count == 1))
            .ThenByDescending(branch => branch.Min(fault => fault.Path.Length))
            .ThenBy(branch => branch.Count)
            .First();
    }

    private Violation Ambiguous(Place place)
    {
        var selectors = place.Schema.Field("oneOf").Items().OfType<JsonNode>().SelectMany(tree.Views)
            .SelectMany(branch => branch.Field("properties").Fields())
            .Where(property => property.Value.Field("const") is not null && place.Value.Field(property.Key) is null)
            .GroupBy(property => property.Key, property => property.Value.Field("const"));
        if (selectors.FirstOrDefault() is not { } selector)
        {
            return new(place.Path, "fits more than one alternative of the schema's oneOf; give the fields of only one");
        }

        var message = $"is missing; set it to {string.Join(" or ", selector)}";
        return new(JsonTree.Join(place.Path, selector.Key), message) { IsIncomplete = true };
    }

    private Place PlaceOf(EvaluationResults result)
    {
        var (path, instance) = ("", value);
        foreach (var segment in Segments(result.InstanceLocation.ToString()))
        {
            path = JsonTree.Join(path, instance is JsonArray ? $"[{segment}]" : segment);
            instance = SchemaTree.Step(instance, segment);
        }

        var subschema = schema;
        foreach (var segment in Segments(result.EvaluationPath.ToString()))
        {
            subschema = (segment == "$ref" ? tree.Target(subschema) : SchemaTree.Step(subschema, segment)) ?? subschema;
        }

        return new Place(path, instance, subschema);
    }

    private sealed record Place(string Path, JsonNode? Value, JsonNode? Schema);
}
