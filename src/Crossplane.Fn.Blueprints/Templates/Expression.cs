using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Templates;

/// <summary>What stands between a template's braces. A field that is not set has the value null.</summary>
internal abstract record Expression
{
    public abstract JsonNode? Evaluate(JsonObject scope);

    public virtual IEnumerable<Expression> AndDescendants() => [this];

    /// <summary>As in Helm: false, zero, null and whatever is empty do not hold.</summary>
    public static bool Holds(JsonNode? value) => value switch
    {
        null => false,
        JsonObject map => map.Count > 0,
        JsonArray list => list.Count > 0,
        _ => value.GetValueKind() != JsonValueKind.False && value.AsText() != "" && value.AsNumber() != 0,
    };
}

internal sealed record Literal(JsonNode? Value) : Expression
{
    public override JsonNode? Evaluate(JsonObject scope) => Value;
}

internal sealed record Reference(IReadOnlyList<string> Names) : Expression
{
    public override JsonNode? Evaluate(JsonObject scope) => scope.At(Names);

    public override string ToString() => "." + string.Join('.', Names);
}

/// <summary>An operator or a function, by the name that it has in Go templates.</summary>
internal sealed record Call(string Function, IReadOnlyList<Expression> Arguments) : Expression
{
    public override IEnumerable<Expression> AndDescendants() =>
        [this, .. Arguments.SelectMany(argument => argument.AndDescendants())];

    public override JsonNode? Evaluate(JsonObject scope)
    {
        var values = Arguments.Select(argument => argument.Evaluate(scope));
        return Function switch
        {
            "and" => values.All(Holds),
            "or" => values.Any(Holds),
            "not" => !Holds(values.First()),
            "default" => values.Last() is var value && Holds(value) ? value : values.First(),
            _ => Compare(values.First(), values.Last()),
        };
    }

    private bool Compare(JsonNode? left, JsonNode? right) => Function switch
    {
        "eq" => JsonNode.DeepEquals(left, right),
        "ne" => !JsonNode.DeepEquals(left, right),
        "lt" => Number(left) < Number(right),
        "le" => Number(left) <= Number(right),
        "gt" => Number(left) > Number(right),
        _ => Number(left) >= Number(right),
    };

    private static double? Number(JsonNode? value) => value is null
        ? null
        : value.AsNumber() ?? throw new TemplateException("only numbers can be compared with < and >; use == or != for the rest");
}
