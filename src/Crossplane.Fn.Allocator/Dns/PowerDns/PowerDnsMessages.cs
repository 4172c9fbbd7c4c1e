using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

internal sealed record PowerDnsZone(
    string Kind, List<RecordGroup> Rrsets, [property: JsonPropertyName("soa_edit_api")] string? SoaEditApi = null);

/// <summary>An RRset: all the records of one name and type.</summary>
internal sealed record RecordGroup(string Name, string Type, int Ttl, GroupMember[] Records, string? Changetype = null);

internal sealed record GroupMember(string Content, bool Disabled = false);

internal sealed record PowerDnsPatch(RecordGroup[] Rrsets);

internal sealed record PowerDnsError(string Error);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(PowerDnsZone))]
[JsonSerializable(typeof(PowerDnsPatch))]
[JsonSerializable(typeof(PowerDnsError))]
internal sealed partial class PowerDnsJson : JsonSerializerContext;
