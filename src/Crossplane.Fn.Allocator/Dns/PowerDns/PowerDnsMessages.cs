using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>Its RRsets are read by a <see cref="RecordsConverter"/>.</summary>
internal sealed record PowerDnsZone(
    string Kind, List<DnsRecord[]> Rrsets, string? SoaEditApi = null, string? Account = null, bool Dnssec = false)
{
    [JsonIgnore]
    public IEnumerable<DnsRecord> Records => Rrsets.SelectMany(records => records);

    public bool IsPrimary => Kind is "Native" or "Master" or "Primary";

    /// <summary>
    /// Only this setting makes a PATCH raise the serial. A native zone is copied by its database, and needs none.
    /// </summary>
    public bool ReachesSecondaries => Kind == "Native" || !string.IsNullOrEmpty(SoaEditApi);
}

internal sealed record NewZone(
    string Name,
    string Kind,
    string Account,
    IReadOnlyList<string> Nameservers,
    List<Rrset> Rrsets,
    bool Dnssec,
    bool ApiRectify);

internal sealed record ListedZone(string Name);

/// <summary>All the records of one name and type.</summary>
internal sealed record Rrset(string Name, string Type, int Ttl, RrsetRecord[] Records, string? Changetype = null);

internal sealed record RrsetRecord(string Content, bool Disabled = false);

internal sealed record PowerDnsPatch(Rrset[] Rrsets);

/// <summary>A zone, a record or a comment.</summary>
internal sealed record SearchHit(
    string ObjectType,
    string Name,
    string? Zone = null,
    string? Type = null,
    string? Content = null,
    int Ttl = 0,
    bool Disabled = false);

/// <summary>Only a key that signs the zone's keys has DS values.</summary>
internal sealed record ZoneKey(bool Active, bool Published = true, string[]? Ds = null);

internal sealed record PowerDnsError(string Error);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(PowerDnsZone))]
[JsonSerializable(typeof(NewZone))]
[JsonSerializable(typeof(List<ListedZone>))]
[JsonSerializable(typeof(PowerDnsPatch))]
[JsonSerializable(typeof(List<SearchHit>))]
[JsonSerializable(typeof(List<ZoneKey>))]
[JsonSerializable(typeof(PowerDnsError))]
internal sealed partial class PowerDnsJson : JsonSerializerContext;
