using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>The built controller with a provider's rights, an API server, PostgreSQL and the Dynadot simulator.</summary>
[NeedsPrograms]
public abstract partial class ControllerTest : IAsyncLifetime
{
    private protected const string Address = "192.0.2.10";
    private protected const string OtherAddress = "192.0.2.20";

    private readonly List<ControllerProcess> controllers = [];

    private protected TestCluster Cluster { get; private set; } = null!;

    private protected ApiProxy Proxy { get; private set; } = null!;

    private protected TestDatabase Database { get; private set; } = null!;

    private protected DynadotSimulator Dns { get; private set; } = null!;

    private protected Dictionary<string, string> Variables { get; private set; } = null!;

    private protected LiveObject Credentials { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Cluster = await TestCluster.StartAsync();
        Proxy = await Cluster.OpenForProviderAsync();
        Database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        Dns = await DynadotSimulator.StartAsync();
        Variables = new(Dns.Variables)
        {
            ["PDM_DATABASE_URL"] = Database.Url,
            ["PDM_SWEEPER_INTERVAL"] = "500ms",

            // After a kill in the middle of a call, the next process waits out this time.
            ["PDM_DNS_TIMEOUT"] = "3s",
        };
        Credentials = await CreateAsync(ProviderManifests.Credentials(Cluster.Namespace, Variables));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var controller in controllers)
        {
            TestContext.Current.TestOutputHelper?.Write(controller.Process.Output + controller.Process.Error);
            controller.Dispose();
        }

        await Dns.DisposeAsync();
        await Proxy.DisposeAsync();
        await Cluster.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected ControllerProcess StartController(string poll = "200ms", params string[] flags)
    {
        controllers.Add(new ControllerProcess(Proxy.Kubeconfig, Cluster.Namespace, ["--poll", poll, .. flags]));
        return controllers[^1];
    }

    private protected void Kill(ControllerProcess controller)
    {
        controllers.Remove(controller);
        controller.Dispose();
    }

    private protected Task<LiveObject> CreateAsync(JsonObject manifest) => LiveObject.CreateAsync(Cluster.Admin, manifest);

    private protected Task<LiveObject> ConfigureAsync(string more = "{}", bool namespaced = false) =>
        CreateAsync(ProviderManifests.Config(Cluster.Namespace, namespaced).With(more));

    /// <summary>Asks for acme.pool.example, unless the YAML says otherwise.</summary>
    private protected Task<LiveObject> AllocateAsync(string more = "{}", string? @namespace = null) =>
        CreateAsync(ProviderManifests.Allocation("shop", "acme", Address, @namespace).With(more));

    private protected Task SetVariableAsync(string name, string value)
    {
        Variables[name] = value;
        return Credentials.PatchAsync(ProviderManifests.Credentials(Cluster.Namespace, Variables).ToJsonString());
    }

    /// <summary>Commits acme.pool.example as a caller of the Go service would have, once the configuration has a table.</summary>
    private protected async Task CommitAsApiCallerAsync(LiveObject config)
    {
        await config.ReadyAsync();
        await Database.QueryAsync($"""
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, load_balancer_ip, created_by)
            VALUES ('pool.example', 'acme', 'active', now(), '{OtherAddress}', 'wizard')
            """);
        await Eventually.True(() => Published() == OtherAddress, "the sweep has published the caller's name");
    }

    /// <summary>Where console.acme.pool.example points. Empty if nowhere.</summary>
    private protected string Published() =>
        string.Join(' ', Dns.Zone().Subdomains.Where(record => record.Host == "console.acme").Select(record => record.Value));

    private protected Task<string> StoredAsync(string columns) => Database.QueryAsync($"SELECT {columns} FROM pool_allocations");

    /// <summary>Returns once the controller has reconciled this many more times.</summary>
    private protected static async Task ReconcilesAsync(ControllerProcess controller, int count)
    {
        var target = await CountAsync() + count;
        await Eventually.True(async () => await CountAsync() >= target, $"{count} more reconciles are done");

        async Task<int> CountAsync() =>
            ReconcileCount().Matches(await controller.MetricsAsync())
                .Sum(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^controller_runtime_reconcile_total\{.*\} (\d+)", RegexOptions.Multiline)]
    private static partial Regex ReconcileCount();
}
