using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Writes YAML that Kubernetes reads back with the same types. Fields keep their order.</summary>
public static class YamlWriter
{
    /// <summary>Writes one document, led by <c>---</c>.</summary>
    public static void Write(TextWriter output, JsonNode document)
    {
        output.Write("---\n");
        var emitter = new Emitter(output, EmitterSettings.Default.WithBestWidth(int.MaxValue).WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, document);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
    }

    public static string ToText(JsonNode document)
    {
        using var text = new StringWriter();
        Write(text, document);
        return text.ToString();
    }

    private static void Emit(Emitter emitter, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject map:
                emitter.Emit(new MappingStart());
                foreach (var (name, value) in map)
                {
                    emitter.Emit(Text(name));
                    Emit(emitter, value);
                }

                emitter.Emit(new MappingEnd());
                break;
            case JsonArray list:
                emitter.Emit(new SequenceStart(AnchorName.Empty, TagName.Empty, isImplicit: true, SequenceStyle.Block));
                foreach (var item in list)
                {
                    Emit(emitter, item);
                }

                emitter.Emit(new SequenceEnd());
                break;
            default:
                emitter.Emit(node.AsText() is { } text ? Text(text) : Styled(Literal(node), ScalarStyle.Plain));
                break;
        }
    }

    // YAML 1.1 takes an exponent only after a decimal point.
    private static string Literal(JsonNode? node) => node?.ToJsonString() switch
    {
        null => "null",
        var number when node.GetValueKind() == JsonValueKind.Number && number.AsSpan().ContainsAny('e', 'E') =>
            node.AsNumber().GetValueOrDefault().ToString("0.0################e+0", CultureInfo.InvariantCulture),
        var other => other,
    };

    // YamlDotNet misreads an unquoted name with an asterisk in it.
    private static Scalar Text(string text)
    {
        var isSimple = PlainScalar.StaysText(text) && text.All(c => c is >= ' ' and <= '~' and not '*');
        return Styled(text, isSimple ? ScalarStyle.Any : ScalarStyle.DoubleQuoted);
    }

    private static Scalar Styled(string text, ScalarStyle style) =>
        new(AnchorName.Empty, TagName.Empty, text, style, isPlainImplicit: true, isQuotedImplicit: true);
}
