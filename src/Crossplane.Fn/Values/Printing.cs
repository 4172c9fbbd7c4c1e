using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Values;

/// <summary>Writes a value for a person, such as the reader of a failed assertion. It never throws.</summary>
internal static class Printing
{
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Print(ValueView value, bool hidesSecrets)
    {
        try
        {
            return value.Kind == ValueKind.Missing ? "(missing)" : Sorted(value, hidesSecrets, 0)?.ToJsonString(Plain) ?? "null";
        }
        catch (Exception error) when (error is FieldException or InvalidDataException)
        {
            return $"(not JSON: {error.Message})";
        }
    }

    private static JsonNode? Sorted(ValueView value, bool hidesSecrets, int depth)
    {
        if (value.Kind is not (ValueKind.Map or ValueKind.List))
        {
            return value.ToJsonNode();
        }

        ValueView.CheckDepth(depth);
        if (value.Kind == ValueKind.List)
        {
            return new JsonArray([.. value.Items().Select(item => Sorted(item, hidesSecrets, depth + 1))]);
        }

        // kubectl keeps a copy of a Secret's data in an annotation.
        var isSecret = hidesSecrets && value["kind"].AsText() == "Secret";
        var json = new JsonObject();
        foreach (var (name, field) in value.Fields())
        {
            var isHidden = (isSecret && name is "data" or "stringData")
                || (hidesSecrets && name == "kubectl.kubernetes.io/last-applied-configuration");
            json[name] = isHidden ? "***" : Sorted(field, hidesSecrets, depth + 1);
        }

        return json;
    }
}
