using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>Probes, metrics, logs and traces of the three servers, held to the manifests and alerts that rely on them.</summary>
[NeedsPrograms]
public sealed partial class OperationsTests : IAsyncLifetime
{
    private const string CallersTrace = "4bf92f3577b34da6a3ce929d0e0e4736";
    private const string Token = "callers-bearer-token";

    private readonly HttpClient http = new() { BaseAddress = new Uri($"http://127.0.0.1:{Loopback.FreePort()}") };
    private TraceReceiver traces = null!;
    private DynadotSimulator dns = null!;

    public async ValueTask InitializeAsync() =>
        (traces, dns) = (await TraceReceiver.StartAsync(), await DynadotSimulator.StartAsync());

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await traces.DisposeAsync();
        await dns.DisposeAsync();
    }

    [Fact]
    public async Task The_function_can_be_watched()
    {
        using var function = await ServedFunction.StartAsync(ChildProcess.Built("function-compose"), traces.Variables);
        http.BaseAddress = function.Operations;

        await ProbesPassAsync("runtime/function-compose.yaml");
        await function.CallAsync("{kind: Unknown}");

        await traces.WaitForAsync("function-compose", "RunFunction", "fatal");
        await AlertsHaveTheirMetricsAsync("function_");
        await StopAndCheckAsync(function.Process);
    }

    [Theory]
    [InlineData("legacy")]
    [InlineData("rest")]
    public async Task The_pool_api_can_be_watched_and_no_secret_reaches_a_span(string api)
    {
        var variables = new Dictionary<string, string?>(traces.Variables)
        {
            ["PDM_API_TOKEN"] = Token,
            ["PDM_BIND_ADDRESS"] = "127.0.0.1",
            ["PORT"] = $"{http.BaseAddress!.Port}",
        };
        (await PoolVariablesAsync(api)).ToList().ForEach(variable => variables[variable.Key] = variable.Value);
        using var server = new ChildProcess(ChildProcess.Built("provider-dynadot"), ["pool", "serve"], variables);
        await ProbesPassAsync("components/pool-api/deployment.yaml");

        dns.Faults = _ => new DynadotFault { Error = (400, $"invalid key {DynadotSimulator.Key}") };
        await CommitAsync();
        await MetricAsync(@"pool_dns_oldest_pending_seconds\{.*pool=""pool.example"".*\} (?!0\s)");
        dns.Faults = _ => DynadotFault.LostReply;
        await MetricAsync(@"pool_dns_calls_total\{.*outcome=""Unavailable""");
        dns.Faults = _ => null;
        await MetricAsync(@"pool_dns_oldest_pending_seconds\{.*\} 0\s");

        var trace = Encoding.Latin1.GetString(Convert.FromHexString(CallersTrace));
        await traces.WaitForAsync("POST /api/v1/pool/{domain}/commit", trace, "Converge", "DNS read", "DNS write", "Unavailable");
        await MetricAsync(@"pool_api_request_duration_seconds_count\{.*/reserve"",status=""201""\} 1\s");
        await AlertsHaveTheirMetricsAsync("pool_");
        await StopAndCheckAsync(server);
        Assert.DoesNotContain("/readyz", traces.Received);
    }

    [Fact]
    public async Task The_controller_can_be_watched_and_no_secret_reaches_a_span()
    {
        await using var cluster = await TestCluster.StartInProcessAsync();
        await using var proxy = await cluster.OpenForProviderAsync();
        await cluster.Admin.CreateAsync(ProviderManifests.Credentials(cluster.Namespace, await PoolVariablesAsync("legacy")));
        await cluster.Admin.CreateAsync(ProviderManifests.Config(cluster.Namespace));
        await cluster.Admin.CreateAsync(ProviderManifests.Allocation("shop", "acme", "192.0.2.10"));
        dns.FailOnce(call => call.IsWrite, DynadotFault.LostReply);

        using var controller = new ChildProcess(
            ChildProcess.Built("provider-dynadot"),
            ["--leader-election", "--metrics-bind-address", http.BaseAddress!.Authority],
            new Dictionary<string, string?>(traces.Variables)
            {
                ["KUBECONFIG"] = proxy.Kubeconfig,
                ["POD_NAMESPACE"] = cluster.Namespace,
            });

        await ProbesPassAsync("runtime/provider-dynadot.yaml");
        await traces.WaitForAsync("provider-dynadot", "Reconcile", "shop", "DNS write", "Unavailable");
        await AlertsHaveTheirMetricsAsync("pool_");
        await AlertsHaveTheirMetricsAsync("crossplane_");
        await StopAndCheckAsync(controller);
    }

    [Fact]
    public void The_docs_say_what_to_do_about_every_alert()
    {
        var alerts = Alerts().Select(alert => $"| `{alert["alert"]}` |").ToList();

        Assert.NotEmpty(alerts);
        Assert.All(alerts, alert => Assert.Contains(alert, Project.Read("docs/reference/monitoring.md")));
    }

    private static IEnumerable<JsonNode> Alerts() =>
        Yaml.Parse(Project.Read("package/manifests/components/monitoring/alerts.yaml"))["spec"]!["groups"]![0]!["rules"].Items();

    [GeneratedRegex(@"(?<=httpGet: \{path: )/\w+")]
    private static partial Regex ProbePath();

    private async Task<Dictionary<string, string>> PoolVariablesAsync(string api) => new(dns.Variables)
    {
        ["DYNADOT_API"] = api,
        ["PDM_DATABASE_URL"] = (await (await PostgresServer.SharedAsync()).CreateDatabaseAsync()).Url,
        ["PDM_SWEEPER_INTERVAL"] = "200ms",
    };

    private async Task CommitAsync()
    {
        using var caller = new HttpClient { BaseAddress = new Uri(http.BaseAddress!, "/api/v1/pool/pool.example/") };
        caller.DefaultRequestHeaders.Add("Authorization", $"Bearer {Token}");
        caller.DefaultRequestHeaders.Add("traceparent", $"00-{CallersTrace}-00f067aa0ba902b7-01");
        using var reserved = await caller.PostAsJsonAsync("reserve", new { subdomain = "acme" });
        var reservation = (await reserved.Content.ReadFromJsonAsync<JsonObject>())!;
        reservation["loadBalancerIP"] = "192.0.2.10";
        using var committed = await caller.PostAsJsonAsync("commit", reservation);
        Assert.Equal(HttpStatusCode.Accepted, committed.StatusCode);
    }

    private async Task ProbesPassAsync(string manifest)
    {
        var paths = ProbePath().Matches(Project.Read($"package/manifests/{manifest}")).Select(match => match.Value).ToList();
        Assert.Equal(2, paths.Count);
        foreach (var path in paths.Union(["/healthz", "/readyz"]))
        {
            await Eventually.True(async () => await TryGetAsync(path) is not null, $"{path} answers");
        }
    }

    private async Task AlertsHaveTheirMetricsAsync(string prefix)
    {
        var names = Alerts().SelectMany(alert => Regex.Matches($"{alert["expr"]}", $@"\b{prefix}\w+")).ToList();
        Assert.NotEmpty(names);
        foreach (var name in names)
        {
            await MetricAsync($@"{name}\{{");
        }
    }

    private Task MetricAsync(string pattern) => Eventually.True(
        async () => Regex.IsMatch(await http.GetStringAsync("/metrics"), $"^{pattern}", RegexOptions.Multiline),
        $"/metrics has {pattern}");

    private async Task<string?> TryGetAsync(string path)
    {
        try
        {
            return await http.GetStringAsync(path);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private async Task StopAndCheckAsync(ChildProcess server)
    {
        var metrics = await http.GetStringAsync("/metrics");
        var result = await server.TerminateAsync();

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.All(result.Output.TrimEnd().Split('\n'), line => Assert.NotNull(JsonNode.Parse(line)!["Message"]));
        string[] secrets = [DynadotSimulator.Key, Uri.EscapeDataString(DynadotSimulator.Key), DynadotSimulator.Secret, Token];
        var shown = traces.Received + metrics + result.Output;
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, shown, StringComparison.OrdinalIgnoreCase));
        Assert.DoesNotContain(dns.Url, traces.Received);
    }
}
