using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Allocator.Text;

/// <summary>
/// Lets thousands of objects share one copy of what they all say. Unlike <see cref="string.Intern"/> it forgets, and so never
/// grows. As a converter, it does this for every string that is read.
/// </summary>
public sealed class SharedText : JsonConverter<string>
{
    // It needs no lock: a lost race only costs a copy.
    private static readonly string?[] Recent = new string?[4096];

    /// <summary>An equal string that was seen lately, or else this one.</summary>
    public static string Of(string text)
    {
        var slot = (uint)text.GetHashCode() % Recent.Length;
        var seen = Recent[slot];
        return seen == text ? seen : Recent[slot] = text;
    }

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Of(reader.GetString()!);

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
