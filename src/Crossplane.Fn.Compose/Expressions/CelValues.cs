using Google.Protobuf;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>CEL's optional.</summary>
internal sealed record Maybe(bool HasValue, object? Value)
{
    public static Maybe None { get; } = new(false, null);
}

/// <summary>
/// Values while they are evaluated. A list is an array; a map is a dictionary, or a <see cref="ValueView"/> of the request,
/// which is decoded only as far as it is read.
/// </summary>
internal static class CelValues
{
    public static readonly string[] TypeNames = ["bool", "bytes", "double", "int", "list", "map", "null_type", "string"];

    /// <summary>The protocol has only doubles, so a number without a fraction is taken for an int.</summary>
    public static object? Of(ValueView view) => view.Kind switch
    {
        ValueKind.Text => view.AsText(),
        ValueKind.Boolean => view.AsBoolean(),
        ValueKind.Number => view.AsInteger() ?? (object?)view.AsNumber(),
        ValueKind.List => view.Items().Select(Of).ToArray(),
        ValueKind.Map => view,
        _ => null,
    };

    public static bool IsMap(object? value) => value is ValueView or IReadOnlyDictionary<string, object?>;

    /// <summary>By key, because the order of a map differs from call to call.</summary>
    public static IEnumerable<KeyValuePair<string, object?>> EntriesOf(object map) => map is ValueView view
        ? view.Fields().Select(field => KeyValuePair.Create(field.Key, Of(field.Value)))
        : ((IReadOnlyDictionary<string, object?>)map).OrderBy(entry => entry.Key, StringComparer.Ordinal);

    /// <summary>Maps have text for keys here, as JSON has. Null for a value that cannot be one.</summary>
    public static string? KeyOf(object? key) => key switch
    {
        string text => text,
        long whole => FormattableString.Invariant($"{whole}"),
        bool truth => truth ? "true" : "false",
        _ => null,
    };

    public static string TypeOf(object? value) => value switch
    {
        null => "null_type",
        bool => "bool",
        long => "int",
        double => "double",
        string => "string",
        ByteString => "bytes",
        object?[] => "list",
        Maybe => "optional",
        DateTimeOffset => "timestamp",
        _ => IsMap(value) ? "map" : "duration",
    };

    /// <summary>False too once the budget is used up, which the next step then reports.</summary>
    public static bool AreEqual(object? one, object? other, Budget budget) => budget.Spend() && (one, other) switch
    {
        (string a, string b) => budget.SpendOnText(Math.Min(a.Length, b.Length)) && a == b,
        (long a, double b) => a == b,
        (double a, long b) => a == b,
        (Maybe a, Maybe b) => a.HasValue == b.HasValue && AreEqual(a.Value, b.Value, budget),
        (object?[] a, object?[] b) => a.Length == b.Length && a.Zip(b).All(pair => AreEqual(pair.First, pair.Second, budget)),
        _ when IsMap(one) && IsMap(other) => AreEqual(Pairs(one!, budget), Pairs(other!, budget), budget),
        _ => Equals(one, other),
    };

    private static object?[] Pairs(object map, Budget budget) =>
        [.. EntriesOf(map).TakeWhile(_ => budget.Spend()).Select(entry => new[] { entry.Key, entry.Value })];
}
