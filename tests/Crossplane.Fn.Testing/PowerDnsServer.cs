using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>A throwaway PowerDNS on loopback, with the zone pool.example. Disposing stops it and deletes its files.</summary>
public sealed class PowerDnsServer : IAsyncDisposable
{
    public const string Key = "test-powerdns-key";

    private const string Schema = "/usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql";

    private readonly TempFolder folder = new();
    private readonly int apiPort = Loopback.FreePort();
    private readonly HttpClient api;
    private ChildProcess? process;

    private PowerDnsServer() => api = new HttpClient
    {
        BaseAddress = new Uri($"{Url}/api/v1/servers/localhost/"),
        DefaultRequestHeaders = { { "X-API-Key", Key } },
    };

    public int DnsPort { get; } = Loopback.FreePort();

    public string Url => $"http://127.0.0.1:{apiPort}";

    /// <summary>The settings that reach this server.</summary>
    public Dictionary<string, string> Variables => new()
    {
        ["DYNADOT_MANAGED_DOMAINS"] = "pool.example",
        ["PDM_DNS_HOST"] = "powerdns",
        ["PDM_PDNS_BASE_URL"] = Url,
        ["PDM_PDNS_API_KEY"] = Key,
    };

    /// <summary>The API requests answered so far, each as its method and path.</summary>
    public List<string> Requests =>
    [
        .. process!.Error.Split('\n')
            .Where(
                line =>
                    line.Contains("[webserver]", StringComparison.Ordinal) && line.Contains(" HTTP/1.", StringComparison.Ordinal))
            .Select(line => line.Split('"')[1]),
    ];

    public static async Task<PowerDnsServer> StartAsync()
    {
        var server = new PowerDnsServer();
        await InstalledTool.RunAsync(InstalledTool.Find("sqlite3", []), [server.folder.PathOf("zones.db"), $".read {Schema}"]);
        server.process = server.Launch();
        await Eventually.True(server.IsUpAsync, "PowerDNS answers");
        await server.CreateZoneAsync("pool.example");
        return server;
    }

    public async Task CreateZoneAsync(string domain)
    {
        var zone = new { name = $"{domain}.", kind = "Native", nameservers = new[] { "ns1.dns.example." } };
        await SendAsync(HttpMethod.Post, "zones", zone);
    }

    /// <summary>Makes the zone one that secondaries transfer. An empty SOA-EDIT-API is what pdnsutil 4 leaves.</summary>
    public Task MakePrimaryAsync(string soaEditApi) =>
        SendAsync(HttpMethod.Put, "zones/pool.example.", new { kind = "Master", soa_edit_api = soaEditApi });

    public async Task<long> SerialAsync() => (long)(await api.GetFromJsonAsync<JsonNode>("zones/pool.example."))!["serial"]!;

    /// <summary>Replaces all records of one name and type, as another user of the zone would. No values deletes them.</summary>
    public Task SetAsync(
        string fqdn, string type, string[] values, int ttl = 1800, bool disabled = false, string domain = "pool.example")
    {
        var records = values.Select(content => new { content, disabled });
        var rrset = new { name = $"{fqdn}.", type, ttl, changetype = "REPLACE", records };
        return SendAsync(HttpMethod.Patch, $"zones/{domain}.", new { rrsets = new[] { rrset } });
    }

    /// <summary>Every record but the SOA, sorted, each as "name TTL type value".</summary>
    public async Task<List<string>> RecordsAsync(string domain = "pool.example")
    {
        var zone = await api.GetFromJsonAsync<JsonNode>($"zones/{domain}.");
        var lines =
            from rrset in zone!["rrsets"]!.AsArray()
            where (string?)rrset["type"] != "SOA"
            from record in rrset["records"]!.AsArray()
            let note = (bool)record["disabled"]! ? " (disabled)" : ""
            select $"{rrset["name"]} {rrset["ttl"]} {rrset["type"]} {record["content"]}{note}";
        return [.. lines.Order(StringComparer.Ordinal)];
    }

    /// <summary>Asks over the DNS protocol, and gives the answers.</summary>
    public async Task<string[]> ResolveAsync(string fqdn, string type = "A")
    {
        string[] query = ["@127.0.0.1", "-p", DnsPort.ToString(CultureInfo.InvariantCulture), "+short", "+time=20", fqdn, type];
        var answers = await InstalledTool.RunAsync(InstalledTool.Find("dig", []), query);
        return answers.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public ValueTask DisposeAsync()
    {
        process?.Dispose();
        api.Dispose();
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private ChildProcess Launch() => new(
        InstalledTool.Find("pdns_server", ["/usr/sbin"]),
        [
            "--no-config", "--daemon=no", "--guardian=no", "--disable-syslog", "--security-poll-suffix=", "--loglevel=6",
            $"--socket-dir={folder.Root}", "--local-address=127.0.0.1", $"--local-port={DnsPort}", "--distributor-threads=1",
            "--launch=gsqlite3", $"--gsqlite3-database={folder.PathOf("zones.db")}", "--gsqlite3-pragma-synchronous=0",
            "--api=yes", $"--api-key={Key}", "--webserver-address=127.0.0.1", $"--webserver-port={apiPort}",
        ]);

    private async Task<bool> IsUpAsync()
    {
        Assert.False(process!.HasExited, $"PowerDNS stopped: {process.Error}");
        try
        {
            return (await api.GetAsync("zones")).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private async Task SendAsync(HttpMethod method, string path, object body)
    {
        using var content = JsonContent.Create(body);
        await content.LoadIntoBufferAsync();
        using var reply = await api.SendAsync(new HttpRequestMessage(method, path) { Content = content });
        Assert.True(reply.IsSuccessStatusCode, await reply.Content.ReadAsStringAsync());
    }
}
