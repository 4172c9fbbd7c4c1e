using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Two pool APIs and a controller, on one PostgreSQL and one Dynadot account.</summary>
internal sealed class Deployment(DynadotSimulator dynadot, PostgresServer postgres, TestCluster cluster, ApiProxy proxy)
    : IAsyncDisposable
{
    public static readonly TimeSpan DnsTimeout = TimeSpan.FromSeconds(2);

    public DynadotSimulator Dynadot => dynadot;

    public PostgresServer Postgres => postgres;

    public KubeClient Kube => cluster.Admin;

    public SharedZone Zone { get; } = new(dynadot);

    public int[] ApiPorts { get; } = [Loopback.FreePort(), Loopback.FreePort()];

    public List<ProviderProcess> Processes { get; } = [];

    public string DatabaseUrl { get; private set; } = "";

    public static async Task<Deployment> CreateAsync()
    {
        var cluster = await TestCluster.StartInProcessAsync();
        var proxy = await cluster.OpenForProviderAsync();
        return new Deployment(await DynadotSimulator.StartAsync(), await PostgresServer.StartAsync(), cluster, proxy);
    }

    public async Task StartAsync(string api)
    {
        DatabaseUrl = (await postgres.CreateDatabaseAsync()).Url;
        Dictionary<string, string> SettingsOf(string name) => new(dynadot.Variables)
        {
            ["DYNADOT_API"] = api,
            ["PDM_DATABASE_URL"] = $"{DatabaseUrl}&application_name={name}",
            ["PDM_DNS_TIMEOUT"] = $"{DnsTimeout.TotalSeconds}s",
            ["PDM_RESERVATION_TTL"] = "5s",
            ["PDM_SWEEPER_INTERVAL"] = "1s",
        };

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

    public async ValueTask DisposeAsync()
    {
        Processes.ForEach(process => process.Dispose());
        await postgres.DisposeAsync();
        await dynadot.DisposeAsync();
        await proxy.DisposeAsync();
        await cluster.DisposeAsync();
    }
}
