using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>What kubectl and Helm make of a scalar, as a value and as the name of a field.</summary>
internal static class ScalarReader
{
    private const string Standard = "tag:yaml.org,2002:";

    public static YamlScalar Read(Scalar scalar, Location at) => new(at, scalar.Value, scalar.Tag switch
    {
        { IsEmpty: true } when scalar.Style == ScalarStyle.Plain => PlainScalar.Resolve(scalar.Value),
        { IsEmpty: false, Value: Standard + "int" or Standard + "float" or Standard + "bool" or Standard + "null" } =>
            PlainScalar.Resolve(scalar.Value),
        { IsEmpty: false, Value: Standard + "binary" } => JsonValue.Create(Decode(scalar.Value, at)),
        _ => JsonValue.Create(scalar.Value),
    });

    /// <summary>A name is read like any value and then printed, so <c>no</c> names the field <c>false</c>.</summary>
    public static string NameOf(YamlScalar key) => key.Value?.GetValueKind() switch
    {
        null => throw new UnreadableException(key.Location, "a field's name cannot be empty or null; put it in quotes"),
        JsonValueKind.String => key.Value.GetValue<string>(),
        JsonValueKind.Number when key.Value.TryGetValue(out double fraction) => PrintAsGo((float)fraction),
        _ => key.Value.ToJsonString(),
    };

    // The fewest digits that identify it among 32-bit numbers.
    private static string PrintAsGo(float number)
    {
        var shortest = double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(shortest) switch
        {
            double.PositiveInfinity => number < 0 ? "-.inf" : ".inf",
            0 or (>= 1e-4 and < 1e6) => shortest.ToString(CultureInfo.InvariantCulture),
            _ => shortest.ToString("0.########e+00", CultureInfo.InvariantCulture),
        };
    }

    // Go replaces each byte that is not UTF-8, where .NET would replace a whole broken sequence at once.
    private static string Decode(string base64, Location at)
    {
        var bytes = new byte[base64.Length];
        if (base64.AsSpan().ContainsAny(' ', '\t') || !Convert.TryFromBase64String(base64, bytes, out var length))
        {
            throw new UnreadableException(at, "!!binary takes base64 without spaces; correct the value, or remove the tag");
        }

        var text = new StringBuilder();
        for (var rest = bytes.AsSpan(0, length); !rest.IsEmpty;)
        {
            var isValid = Rune.DecodeFromUtf8(rest, out var rune, out var size) == OperationStatus.Done;
            text.Append(rune.ToString());
            rest = rest[(isValid ? size : 1)..];
        }

        return text.ToString();
    }
}
