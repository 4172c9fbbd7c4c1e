using System.Globalization;
using System.Net;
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

    private string[] Server => ["@127.0.0.1", "-p", DnsPort.ToString(CultureInfo.InvariantCulture)];

    public static async Task<PowerDnsServer> StartAsync(bool canSign = true)
    {
        var server = new PowerDnsServer();
        await InstalledTool.RunAsync(InstalledTool.Find("sqlite3", []), [server.folder.PathOf("zones.db"), $".read {Schema}"]);
        server.process = server.Launch(canSign);
        await Eventually.True(server.IsUpAsync, "PowerDNS answers");
        await server.CreateZoneAsync("pool.example");
        return server;
    }

    public async Task CreateZoneAsync(string domain)
    {
        var zone = new { name = $"{domain}.", kind = "Native", nameservers = new[] { "ns1.dns.example." } };
        await SendAsync(HttpMethod.Post, "zones", zone);
    }

    public Task DeleteZoneAsync(string domain) => SendAsync(HttpMethod.Delete, $"zones/{domain}.", new { });

    public Task SignAsync(string domain = "pool.example") => SendAsync(HttpMethod.Put, $"zones/{domain}.", new { dnssec = true });

    /// <summary>Every zone, record and key as it is stored. Any write changes it, since each raises a serial.</summary>
    public Task<string> DumpAsync() => QueryAsync(".dump");

    /// <summary>Goes to the server's database behind its back, as tools that write SQL do.</summary>
    public Task<string> QueryAsync(string sql) =>
        InstalledTool.RunAsync(InstalledTool.Find("sqlite3", []), ["-cmd", ".timeout 20000", folder.PathOf("zones.db"), sql]);

    /// <summary>Sorted, and without final dots.</summary>
    public async Task<List<string>> ZonesAsync() =>
    [
        .. (await api.GetFromJsonAsync<JsonArray>("zones"))!
            .Select(zone => $"{zone!["name"]}".TrimEnd('.'))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The key that signs the zone's keys.</summary>
    public async Task<JsonNode> KeyAsync(string domain) =>
        (await api.GetFromJsonAsync<JsonArray>($"zones/{domain}./cryptokeys"))!.First(key => key!["ds"] is not null)!;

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

    /// <summary>Every record but the SOA, sorted, each as "name TTL type value". A missing zone has none.</summary>
    public async Task<List<string>> RecordsAsync(string domain = "pool.example")
    {
        using var reply = await api.GetAsync($"zones/{domain}.");
        if (reply.StatusCode == HttpStatusCode.NotFound)
        {
            return [];
        }

        var zone = await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>();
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
        string[] query = [.. Server, "+short", "+time=20", fqdn, type];
        var answers = await InstalledTool.RunAsync(InstalledTool.Find("dig", []), query);
        return answers.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Asks several questions at once, and gives each answer as "name type value".</summary>
    public async Task<List<string>> AskAsync(IEnumerable<(string Fqdn, string Type)> questions)
    {
        string[] query =
            [.. Server, "+noall", "+answer", "+time=20", .. questions.SelectMany(asked => new[] { asked.Fqdn, asked.Type })];
        return AnswersIn(await InstalledTool.RunAsync(InstalledTool.Find("dig", []), query));
    }

    /// <summary>
    /// Asks as a resolver does that trusts only the key of pool.example. It gives the addresses, and then "validated",
    /// "unsigned" or "bogus".
    /// </summary>
    public async Task<string> ValidateAsync(string fqdn, string type = "A")
    {
        var key = $"{(await KeyAsync("pool.example"))["dnskey"]}".Split(' ', 4);
        var anchor = folder.Write(
            $"anchor-{Guid.NewGuid():N}",
            $$"""trust-anchors { pool.example. static-key {{key[0]}} {{key[1]}} {{key[2]}} "{{key[3]}}"; };""");
        var result = await ChildProcess.RunAsync(
            InstalledTool.Find("delv", []), [.. Server, "-a", anchor, "+root=pool.example", fqdn, type]);
        var verdict = result.Output.Contains("fully validated", StringComparison.Ordinal) ? "validated"
            : result.Output.Contains("unsigned answer", StringComparison.Ordinal) ? "unsigned"
            : "bogus";
        var answers = AnswersIn(result.Output).Select(answer => answer.Split(' ')).Where(answer => answer[1] == type);
        return string.Join(' ', [.. answers.Select(answer => answer[2]), verdict]);
    }

    /// <summary>Calls the API, below its path for this server.</summary>
    public async Task SendAsync(HttpMethod method, string path, object body)
    {
        using var content = JsonContent.Create(body);
        await content.LoadIntoBufferAsync();
        using var reply = await api.SendAsync(new HttpRequestMessage(method, path) { Content = content });
        Assert.True(reply.IsSuccessStatusCode, await reply.Content.ReadAsStringAsync());
    }

    public ValueTask DisposeAsync()
    {
        process?.Dispose();
        api.Dispose();
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private static List<string> AnswersIn(string output) =>
    [
        .. output.Split('\n').Where(line => line is [not ';', ..])
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Select(fields => $"{fields[0].TrimEnd('.')} {fields[3]} {fields[4]}"),
    ];

    private ChildProcess Launch(bool canSign) => new(
        InstalledTool.Find("pdns_server", ["/usr/sbin"]),
        [
            "--no-config", "--daemon=no", "--guardian=no", "--disable-syslog", "--security-poll-suffix=", "--loglevel=6",
            $"--socket-dir={folder.Root}", "--local-address=127.0.0.1", $"--local-port={DnsPort}", "--distributor-threads=1",
            "--launch=gsqlite3", $"--gsqlite3-database={folder.PathOf("zones.db")}", "--gsqlite3-pragma-synchronous=0",
            $"--gsqlite3-dnssec={(canSign ? "yes" : "no")}", "--gsqlite3-pragma-journal-mode=WAL",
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
}
