using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing;

internal sealed class LegacyRequest(HttpRequest request, DynadotSwitches switches) : ISimulatedRequest
{
    private const string AppendFlag = "add_dns_to_current_setting";

    public CallKind Kind => (Command, this[AppendFlag]) switch
    {
        ("set_dns2", "1") => CallKind.Append,
        ("set_dns2", not null) when switches.OtherAppendFlag == OtherAppendFlag.Append => CallKind.Append,
        ("set_dns2", _) => CallKind.Replace,
        ("set_clear_domain_setting", _) => CallKind.Delete,
        _ => CallKind.Read,
    };

    public string Domain => this["domain"] ?? "";

    private string? Command => this["command"];

    private string? Envelope => Command switch
    {
        "get_dns" => "GetDnsResponse",
        "set_dns2" => "SetDnsResponse",
        "set_clear_domain_setting" when this["service"] == "dns" => "SetClearDomainSettingResponse",
        _ => null,
    };

    private string? this[string name] => request.Query[name];

    public void Authenticate()
    {
        if (this["key"] != DynadotSimulator.Key)
        {
            throw new DynadotError(401, "invalid key");
        }

        if (Envelope is null || request.Method != "GET")
        {
            throw new DynadotError(400, "incorrect command name");
        }
    }

    public List<SimulatedRecord> Rows() =>
        this[AppendFlag] is not (null or "1") && switches.OtherAppendFlag == OtherAppendFlag.Refuse
            ? throw new DynadotError(400, $"invalid {AppendFlag}")
            : [.. RowsOf("main", 20), .. RowsOf("sub", 100)];

    public int? Ttl() => this["ttl"] is { } ttl ? int.Parse(ttl, CultureInfo.InvariantCulture) : null;

    public JsonObject Zone(SimulatedZone zone)
    {
        var settings = zone.Mode switch
        {
            ZoneMode.Parking => JsonNode.Parse("""{"Type":"Dynadot Parking","WithAds":"Yes"}""")!,
            ZoneMode.Forwarding => JsonNode.Parse("""{"Type":"Dynadot Forwarding","ForwardTo":"https://shop.example"}""")!,
            ZoneMode.NameServers =>
                JsonNode.Parse("""{"Type":"Name Servers","NameServers":[{"ServerId":"7","ServerName":"ns1.dns.example"}]}""")!,
            _ => Wire.Object(
                ("Type", "Dynadot DNS"),
                ("MainDomains", Wire.List(zone.Apex, Row)),
                ("SubDomains", Wire.List(zone.Subdomains, Row)),
                ("TTL", zone.Ttl.ToString(CultureInfo.InvariantCulture))),
        };
        return Reply(new JsonObject { ["NameServerSettings"] = settings });
    }

    public JsonObject Success(SimulatedZone before, SimulatedZone after) => Reply(null);

    public (int Status, JsonObject Body) Failure(DynadotError error)
    {
        var envelope = error.Code == 401 ? null : Envelope;
        var body = Wire.Object(("ResponseCode", "-1"), ("Status", envelope is null ? null : "error"), ("Error", error.Message));
        return (200, new JsonObject { [envelope ?? "Response"] = body });
    }

    private static JsonObject Row(SimulatedRecord record) => Wire.Object(
        ("Subhost", record.Host == "" ? null : record.Host),
        ("RecordType", record.Type == "forward" ? "Forward" : record.Type.ToUpperInvariant()),
        ("Value", record.Value),
        ("Value2", record.Value2));

    private JsonObject Reply(JsonNode? dns) =>
        new() { [Envelope!] = Wire.Object(("ResponseCode", 0), ("Status", "success"), ("GetDns", dns)) };

    private IEnumerable<SimulatedRecord> RowsOf(string place, int most)
    {
        for (var i = 0; i < most && this[$"{place}_record_type{i}"] is { } type; i++)
        {
            if (type.Any(char.IsUpper) && !switches.AcceptUpperCaseTypes)
            {
                throw new DynadotError(400, "invalid record type");
            }

            var host = place == "main" ? "" : this[$"subdomain{i}"] ?? "";
            if (place == "main" || host != "")
            {
                yield return new(host, type.ToLowerInvariant(), this[$"{place}_record{i}"] ?? "", this[$"{place}_recordx{i}"]);
            }
        }
    }
}
