using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

internal sealed record RestReply(int? Code, string? Message, RestError? Error, RestData? Data);

internal sealed record RestError(string? Description);

internal sealed record RestData(RestZone? GlueInfo);

internal sealed record RestZone(string? GlueType, int? Ttl, List<RestRecord?>? DnsMainList, List<RestRecord?>? DnsSubList)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Unknown { get; set; }
}

internal sealed record RestRecord(
    string? SubHost,
    string? RecordType,
    [property: JsonPropertyName("record_value1")] string? Value,
    [property: JsonPropertyName("record_value2"), JsonConverter(typeof(TextOrNumber))] string? Value2);

internal sealed record RestWrite(
    List<RestRecord>? DnsMainList, List<RestRecord>? DnsSubList, int? Ttl, bool? AddDnsToCurrentSetting)
{
    public List<RestRecord>? SubList { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowReadingFromString)]
[JsonSerializable(typeof(RestReply))]
[JsonSerializable(typeof(RestWrite))]
[JsonSerializable(typeof(JsonElement))]
internal sealed partial class RestJson : JsonSerializerContext;
