using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>Turns each RRset into records as it arrives, so that a large zone is never in memory in both forms.</summary>
internal sealed class RecordsConverter(Func<Rrset, RrsetRecord, DnsRecord> recordOf) : JsonConverter<DnsRecord[]>
{
    public override DnsRecord[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var rrset = JsonSerializer.Deserialize(ref reader, PowerDnsJson.Default.Rrset)!;
        return Array.ConvertAll(rrset.Records, member => recordOf(rrset, member));
    }

    public override void Write(Utf8JsonWriter writer, DnsRecord[] value, JsonSerializerOptions options) =>
        throw new NotSupportedException();
}
