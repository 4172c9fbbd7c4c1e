using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>A parsed value that knows where it was written. Aliases share one instance.</summary>
internal abstract record YamlValue(Location Location)
{
    /// <summary>Roughly the bytes that it takes with every alias spelled out.</summary>
    public abstract long Weight { get; }

    public abstract int Height { get; }

    public abstract JsonNode? ToJson();

    /// <summary>The value and everything in it.</summary>
    public IEnumerable<YamlValue> Descendants() => this switch
    {
        YamlMap map => map.Fields.SelectMany(field => field.Value.Descendants()).Prepend(this),
        YamlList list => list.Items.SelectMany(item => item.Descendants()).Prepend(this),
        _ => [this],
    };

    /// <summary>For a value that no file holds.</summary>
    public static YamlValue Of(JsonNode? json, Location at) => json switch
    {
        JsonObject map => new YamlMap(at, [.. map.Select(entry => new YamlField(entry.Key, at, Of(entry.Value, at)))]),
        JsonArray list => new YamlList(at, [.. list.Select(item => Of(item, at))]),
        _ => new YamlScalar(at, $"{json}", json?.AsValue()),
    };
}

internal sealed record YamlScalar(Location Location, string Text, JsonValue? Value) : YamlValue(Location)
{
    public override long Weight => Limits.ValueOverhead + Text.Length;

    public override int Height => 0;

    public override JsonNode? ToJson() => Value?.DeepClone();
}

internal sealed record YamlList(Location Location, IReadOnlyList<YamlValue> Items) : YamlValue(Location)
{
    public override long Weight { get; } = Limits.ValueOverhead + Items.Sum(item => item.Weight);

    public override int Height { get; } = 1 + Items.Select(item => item.Height).DefaultIfEmpty().Max();

    public override JsonNode ToJson() => new JsonArray([.. Items.Select(item => item.ToJson())]);
}

internal sealed record YamlMap(Location Location, IReadOnlyList<YamlField> Fields) : YamlValue(Location)
{
    public override long Weight { get; } = Limits.ValueOverhead + Fields.Sum(entry => entry.Name.Length + entry.Value.Weight);

    public override int Height { get; } = 1 + Fields.Select(entry => entry.Value.Height).DefaultIfEmpty().Max();

    public override JsonNode ToJson() =>
        new JsonObject(Fields.Select(entry => KeyValuePair.Create(entry.Name, entry.Value.ToJson())));
}

internal sealed record YamlField(string Name, Location Location, YamlValue Value)
{
    /// <summary>The name as it was typed, where that differs: <c>no</c> for the field <c>false</c>.</summary>
    public string? Spelling { get; init; }
}
