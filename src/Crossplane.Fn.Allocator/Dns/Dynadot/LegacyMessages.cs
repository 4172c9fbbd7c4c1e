using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>The envelope is named after the command, except for errors such as a bad key.</summary>
internal sealed record LegacyReply(
    LegacyEnvelope? GetDnsResponse,
    LegacyEnvelope? SetDnsResponse,
    LegacyEnvelope? SetClearDomainSettingResponse,
    LegacyEnvelope? Response,
    [property: JsonPropertyName("code")] int? Code,
    [property: JsonPropertyName("error")] LegacyGatewayError? Error);

internal sealed record LegacyGatewayError([property: JsonPropertyName("description")] string? Description);

internal sealed record LegacyEnvelope(int? ResponseCode, int? SuccessCode, string? Status, string? Error, LegacyDns? GetDns);

internal sealed record LegacyDns(LegacyZone? NameServerSettings);

internal sealed record LegacyZone(
    string? Type,
    [property: JsonPropertyName("TTL")] int? Ttl,
    List<LegacyRecord?>? MainDomains,
    List<LegacyRecord?>? SubDomains)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Unknown { get; set; }
}

internal sealed record LegacyRecord(
    string? Subhost,
    string? RecordType,
    string? Value,
    [property: JsonConverter(typeof(TextOrNumber))] string? Value2)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Unknown { get; set; }
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowReadingFromString)]
[JsonSerializable(typeof(LegacyReply))]
[JsonSerializable(typeof(JsonElement))]
internal sealed partial class LegacyJson : JsonSerializerContext;
