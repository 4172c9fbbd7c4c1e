using System.Text.Json.Nodes;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Benchmarks.Functions;

internal static class Structs
{
    public static Struct ToStruct(this JsonNode json) => Struct.Parser.ParseJson(json.ToJsonString());

    public static JsonObject ToJson(this Struct value) => JsonNode.Parse(value.ToString())!.AsObject();
}
