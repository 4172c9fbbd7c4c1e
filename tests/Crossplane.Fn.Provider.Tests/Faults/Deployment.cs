using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Two pool APIs and a controller, on one PostgreSQL and one zone.</summary>
internal sealed class Deployment(SharedZone zone, PostgresServer postgres, TestCluster cluster, ApiProxy proxy) : IAsyncDisposable
{
    public static readonly TimeSpan DnsTimeout = TimeSpan.FromSeconds(2);

    private PgBouncerServer? pooler;

    public PostgresServer Postgres => postgres;

    public KubeClient Kube => cluster.Admin;

    public SharedZone Zone => zone;

    public int[] ApiPorts { get; } = [Loopback.FreePort(), Loopback.FreePort()];

    public List<ProviderProcess> Processes { get; } = [];

    /// <summary>Without the pooler.</summary>
    public TestDatabase Database { get; private set; } = new("");

    public static async Task<Deployment> CreateAsync(SharedZone zone)
    {
        var cluster = await TestCluster.StartInProcessAsync();
        return new Deployment(zone, await PostgresServer.StartAsync(), cluster, await cluster.OpenForProviderAsync());
    }

    public async Task StartAsync(bool behindPooler)
    {
        Database = await postgres.CreateDatabaseAsync();
        pooler = behindPooler ? await PgBouncerServer.StartAsync(Database, sessions: 6) : null;
        foreach (var port in ApiPorts)
        {
            var name = $"api-{port}";
            Processes.Add(new(name, ["pool", "serve"], new(SettingsOf(name)) { ["PORT"] = $"{port}" }));
        }

        await Kube.CreateAsync(ProviderManifests.Credentials(cluster.Namespace, SettingsOf("controller")));
        await Kube.CreateAsync(ProviderManifests.Config(cluster.Namespace));
        Processes.Add(new(
            "controller",
            ["--poll", "2s", "--metrics-bind-address", $"127.0.0.1:{Loopback.FreePort()}"],
            new() { ["KUBECONFIG"] = proxy.Kubeconfig, ["POD_NAMESPACE"] = cluster.Namespace }));
    }

    /// <summary>Runs an operator's command until it gives a report, whatever that says.</summary>
    public async Task<JsonNode> CommandAsync(params string[] arguments)
    {
        var (program, output) = (ChildProcess.Built("provider-dynadot"), "");
        await Eventually.True(
            async () =>
            {
                var result = await ChildProcess.RunAsync(program, ["pool", .. arguments, "-o", "json"], SettingsOf("operator")!);
                output = result.Output;
                return output != "";
            },
            $"'pool {arguments[0]}' reports");
        return JsonNode.Parse(output)!;
    }

    /// <summary>Beside running servers a restore can meet a deadlock, and is then tried again.</summary>
    public Task RestoreAsync(string dump) => Eventually.True(
        async () => await Record.ExceptionAsync(() => Database.RestoreAsync(dump)) is null, "the dump is restored");

    public async ValueTask DisposeAsync()
    {
        Processes.ForEach(process => process.Dispose());
        await (pooler?.DisposeAsync() ?? ValueTask.CompletedTask);
        await postgres.DisposeAsync();
        await zone.DisposeAsync();
        await proxy.DisposeAsync();
        await cluster.DisposeAsync();
    }

    private Dictionary<string, string> SettingsOf(string name) => new(zone.Variables)
    {
        ["PDM_DATABASE_URL"] = $"{(pooler?.Database ?? Database).Url}&application_name={name}",
        ["PDM_DNS_TIMEOUT"] = $"{DnsTimeout.TotalSeconds}s",
        ["PDM_RESERVATION_TTL"] = "5s",
        ["PDM_STALL_TIMEOUT"] = "5s",
        ["PDM_SWEEPER_INTERVAL"] = "1s",
    };
}
