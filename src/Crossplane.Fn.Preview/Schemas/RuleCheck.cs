using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Schemas;

/// <summary>Evaluates the <c>x-kubernetes-validations</c> of a user's XRD. Our composers refuse what our own rules do.</summary>
internal sealed class RuleCheck(Document document, bool isChange)
{
    private readonly Budget budget = new();

    /// <param name="document">An object that fits its schema.</param>
    /// <param name="schema">That schema.</param>
    /// <param name="before">Null for the rules about an object by itself; otherwise only those with oldSelf count.</param>
    public static List<Problem> Of(Document document, Schema schema, Document? before) =>
        document.Group == Api.Group && Api.IsBuiltIn(Claim.KindOf(document.Kind))
            ? []
            : [.. new RuleCheck(document, before is not null).Below(document.Json, before?.Json, schema, "")];

    private IEnumerable<Problem> Below(JsonNode? value, JsonNode? old, Schema schema, string path)
    {
        if (value is null)
        {
            return [];
        }

        var ofFields = value.Fields().SelectMany(field => schema.Field(field.Key) is { } inner
            ? Below(field.Value, old.Field(field.Key), inner, JsonTree.Join(path, field.Key))
            : []);
        var ofItems = value.Items().SelectMany((item, index) =>
            Below(item, OldItem(item, old, schema), schema.Items ?? Schema.Anything, $"{path}[{index}]"));
        var own = schema.Rules.Select(rule => FaultOf(rule, value, old, schema, path)).OfType<Problem>();
        return own.Concat(ofFields).Concat(ofItems);
    }

    // The API server pairs items only in a list that is a map.
    private static JsonNode? OldItem(JsonNode? item, JsonNode? old, Schema list) => list.Keys.Count == 0
        ? null
        : old.Items().FirstOrDefault(earlier => list.Keys.All(key => JsonNode.DeepEquals(earlier.Field(key), item.Field(key))));

    private Problem? FaultOf(JsonNode? rule, JsonNode value, JsonNode? old, Schema schema, string path)
    {
        var expression = CelExpression.Of(rule.Field("rule").AsText() ?? "");
        if (WhyNotEvaluated(rule, expression) is { } cause)
        {
            return isChange ? null : NotChecked(path, expression, cause);
        }

        var needsOld = expression.Reads.Any(read => read.Root == "oldSelf");
        if (needsOld != isChange || (needsOld && old is null) || DependsOnUnknown(expression, path))
        {
            return null;
        }

        object? Variable(string name) => name switch
        {
            "self" => ValueView.From(value),
            "oldSelf" => ValueView.From(old),
            _ => null,
        };

        var result = expression.Evaluate(Variable, budget);
        var field = (path + rule.Field("fieldPath").AsText()).TrimStart('.');
        var messageExpression = rule.Field("messageExpression").AsText();
        var computed = messageExpression is null ? null : CelExpression.Of(messageExpression).Evaluate(Variable, budget);
        var message = computed?.Value.AsText() ?? rule.Field("message").AsText() ?? $"fails the XRD's rule {expression.Text}";
        return result switch
        {
            _ when result.Value?.GetValueKind() == JsonValueKind.True => null,
            _ when SchemasRead(expression, schema).Any(read => DependsOnType(read, expression.Text)) =>
                NotChecked(path, expression, "it may fail, but it reads times, sets or fractions, which are plain values here"),
            { Setback: { MissingIn: "self" or "oldSelf" or "" } missing } => document.Error(field, $"{message} ({missing})"),
            { Setback: { } setback } => NotChecked(path, expression, $"{setback}"),
            _ => document.Error(field, message),
        };
    }

    private static IEnumerable<Schema> SchemasRead(CelExpression expression, Schema self) => expression.Reads
        .Select(read => read.Steps.Skip(1).Aggregate(self, (outer, step) => outer.Items ?? outer.Field(step) ?? Schema.Anything));

    // The API server gives a value its type from the schema, and compares the items of sets and maps in any order.
    private static bool DependsOnType(Schema schema, string rule)
    {
        var isTypedText = schema.Format is "duration" or "date" or "date-time" or "byte";
        var usesFraction = schema.Type == "number" && (rule.Contains('/') || rule.Contains("type(", StringComparison.Ordinal));
        var comparesUnordered = (schema.IsSet || schema.Keys.Count > 0) && rule.Contains("== oldSelf", StringComparison.Ordinal);
        var inner = schema.Properties.Values.Append(schema.Items).Append(schema.AdditionalProperties).OfType<Schema>();
        return isTypedText || usesFraction || comparesUnordered || inner.Any(member => DependsOnType(member, rule));
    }

    private static string? WhyNotEvaluated(JsonNode? rule, CelExpression expression) => expression switch
    {
        { Fault: { } fault } => $"it {fault}",
        _ when rule.Field("optionalOldSelf").IsTrue() => "optionalOldSelf is not supported here",
        _ when expression.Text.Contains("__", StringComparison.Ordinal) => "escaped field names are not supported here",
        _ => null,
    };

    private Problem NotChecked(string path, CelExpression rule, string cause) =>
        document.Warning(path, $"the XRD's rule {rule.Text} is left to the cluster: {cause}");

    private bool DependsOnUnknown(CelExpression expression, string path) => expression.Reads
        .Select(read => (path + read.ToString()[read.Root.Length..]).TrimStart('.'))
        .Any(read => document.Unknowns.Any(unknown => unknown.Path.StartsWith(read, StringComparison.Ordinal)));
}
