using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing;

internal sealed class RestRequest(HttpRequest request, string body, DynadotSwitches switches) : ISimulatedRequest
{
    private readonly JsonNode json = JsonNode.Parse(body == "" ? "{}" : body)!;

    public CallKind Kind => (request.Method, json["add_dns_to_current_setting"]?.GetValueKind()) switch
    {
        ("GET", _) => CallKind.Read,
        ("DELETE", _) => CallKind.Delete,
        (_, JsonValueKind.True) => CallKind.Append,
        (_, JsonValueKind.String) when switches.OtherAppendFlag == OtherAppendFlag.Append => CallKind.Append,
        _ => CallKind.Replace,
    };

    public string Domain =>
        request.Path.Value!.Split('/') is ["", "restful", "v2", "domains", var domain, "records"] ? domain : "";

    public void Authenticate()
    {
        var signed = string.Join(
            '\n', DynadotSimulator.Key, $"{request.Path}{request.QueryString}", request.Headers["X-Request-ID"], body);
        var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(DynadotSimulator.Secret), Encoding.UTF8.GetBytes(signed));
        if (request.Headers.Authorization != $"Bearer {DynadotSimulator.Key}")
        {
            throw new DynadotError(401, "API key is invalid");
        }

        if (request.Headers["X-Signature"] != Convert.ToBase64String(signature))
        {
            throw new DynadotError(400, "This command requires X-Signature");
        }

        if (request.ContentType != "application/json" || request.Headers.Accept != "application/json")
        {
            throw new DynadotError(400, "Unsupported content type");
        }
    }

    public List<SimulatedRecord> Rows() =>
    [
        .. RowsOf(json["dns_main_list"]),
        .. RowsOf(switches.WantsSubList
            ? json["sub_list"]
            : json["dns_sub_list"] ?? (switches.SubListIsAlias ? json["sub_list"] : null)),
    ];

    public int? Ttl() => (int?)json["ttl"];

    public JsonObject Zone(SimulatedZone zone)
    {
        var glue = zone.Mode switch
        {
            ZoneMode.Parking => Wire.Object(("glue_type", "REGISTRAR_PARKING")),
            ZoneMode.Forwarding => Wire.Object(("glue_type", "REGISTRAR_FORWARDING")),
            ZoneMode.NameServers => Wire.Object(("glue_type", "NAME_SERVERS")),
            _ => Wire.Object(
                ("glue_type", "DNS"),
                ("ttl", zone.Ttl.ToString(CultureInfo.InvariantCulture)),
                ("dns_main_list", Wire.List(zone.Apex, Row)),
                ("dns_sub_list", Wire.List(zone.Subdomains, Row))),
        };
        if ((zone.ForwardsMailTo ?? zone.MailExchange) is not null)
        {
            glue["email_forward_type"] = zone.ForwardsMailTo is null ? "mtype_mx" : "mtype_forward";
            glue["email_alias_list"] = zone.ForwardsMailTo is { } email
                ? new JsonArray(Wire.Object(("username", "info"), ("email", email)))
                : [];
            glue["email_exchange_list"] = zone.MailExchange is { } host
                ? new JsonArray(Wire.Object(("host", host), ("distance", "10")))
                : [];
            glue["nameserver_list"] = new JsonArray(Wire.Object(("server_name", "ns1.dns.example")));
        }

        return Reply(Wire.Object(("glue_info", glue)));
    }

    public JsonObject Success(SimulatedZone before, SimulatedZone after) => Reply(Kind != CallKind.Delete ? null : Wire.Object(
        ("main_record_removed_count", before.Apex.Count - after.Apex.Count),
        ("sub_record_removed_count", before.Subdomains.Count - after.Subdomains.Count)));

    public (int Status, JsonObject Body) Failure(DynadotError error) => (
        switches.HttpStatusFollowsCode || error.Code == 401 ? error.Code : 200,
        Wire.Object(
            ("code", error.Code),
            ("message", ((HttpStatusCode)error.Code).ToString()),
            ("error", Wire.Object(("description", error.Message)))));

    private static JsonObject Reply(JsonNode? data) => Wire.Object(("code", 200), ("message", "Success"), ("data", data));

    private static JsonObject Row(SimulatedRecord record) => Wire.Object(
        ("sub_host", record.Host == "" ? null : record.Host),
        ("record_type", record.Type),
        ("record_value1", record.Value),
        ("record_value2", record.Value2));

    private static IEnumerable<SimulatedRecord> RowsOf(JsonNode? list) =>
        (list?.AsArray() ?? []).Select(row => new SimulatedRecord(
        (string?)row!["sub_host"] ?? "",
        (string?)row["record_type"] ?? "",
        (string?)row["record_value1"] ?? "",
        (string?)row["record_value2"]));
}
