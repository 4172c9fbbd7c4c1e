using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>examples/site on a real Crossplane and CloudNativePG, with no rights but the ones that it brings.</summary>
[NeedsPrograms]
[Collection(nameof(ControlPlane))]
public sealed class SiteTests
{
    private const string Host = "www.acme.pool.example";
    private const string Application =
        """psql "$DATABASE_URL" -c "CREATE TABLE IF NOT EXISTS visits AS SELECT '$HOST' AS host" && sleep infinity""";

    private static readonly string Example = Repository.PathOf("examples/site");
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    private static ControlPlane Plane => ControlPlane.Find();

    [Fact]
    public async Task A_site_gets_a_name_and_a_database_that_its_application_writes_to()
    {
        var hasSettings = Environment.GetEnvironmentVariable("TEST_SETTINGS") is not null;
        Assert.SkipUnless(hasSettings, "This needs CloudNativePG: set TEST_SETTINGS.");
        using var function = Plane.StartFunction();
        await using var cluster = await TestCluster.StartAsync();
        await using var dns = await PowerDnsServer.StartAsync();
        var store = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        using var folder = new TempFolder();
        using var provider = await InstalledProvider.StartAsync(cluster, folder, dns, store.Url);
        await InstallAsync();

        var site = await ApplyAsync(cluster, "acme");
        await site.UntilAsync(item => $"{LiveObject.ConditionOf(item, "Ready")?["status"]}" == "True", "it is ready", Patience);
        Assert.Equal(["192.0.2.10"], await dns.ResolveAsync(Host));
        await site.UntilAsync(item => $"{item["status"]!["url"]}" == $"https://{Host}", "it shows its address");
        await Eventually.True(async () => await VisitsAsync() == Host, "the application has written its row");

        await ApplyAsync(cluster, "other");
        await site.UntilAsync(item => $"{item["status"]}".Contains("spec.parameters.subdomain in"), "it is refused");
        Assert.Equal(["192.0.2.10"], await dns.ResolveAsync(Host));
        await ApplyAsync(cluster, "acme");
        await site.UntilAsync(item => $"{LiveObject.ConditionOf(item, "Accepted")?["status"]}" == "True", "that is undone");

        // The default is Retain, for the data and for the name.
        await Plane.KubectlAsync(["delete", "sites", "shop", "-n", cluster.Namespace]);
        await Eventually.True(
            async () => await Plane.KubectlAsync(["get", "managed", "--all-namespaces", "--output=name"]) == "",
            "nothing that was composed is left",
            Patience);
        Assert.Equal("", await Plane.KubectlAsync(["get", "deployments", "-n", cluster.Namespace, "--output=name"]));
        Assert.Equal(["192.0.2.10"], await dns.ResolveAsync(Host));
        Assert.NotEqual("", await Plane.KubectlAsync(["get", "clusters", "-n", cluster.Namespace, "--output=name"]));

        async Task<string> VisitsAsync()
        {
            var secret = await cluster.Admin.FindAsync($"/api/v1/namespaces/{cluster.Namespace}/secrets/shop-site");
            var url = Encoding.UTF8.GetString(Convert.FromBase64String($"{secret?["data"]?["databaseUrl"]}"));
            string[] query = ["-XAt", url, "-c", "SELECT host FROM visits"];
            return url == "" ? "" : (await ChildProcess.RunAsync(InstalledTool.Find("psql", []), query)).Output.Trim();
        }
    }

    private static async Task InstallAsync()
    {
        await Plane.InstallAsync("postgres-database", "postgresdatabases");
        var converted = await InstalledTool.RunAsync(
            ChildProcess.Built("openova-compose"), ["convert", Example, "--flavour", Plane.Flavour]);
        await Plane.KubectlAsync(
            ["apply", "-f", $"{Example}/definition-{Plane.Flavour}.yaml", "-f", $"{Example}/rights.yaml", "-f", "-"], converted);
        await Eventually.True(
            async () => (await Plane.TryKubectlAsync(["get", "--raw", "/apis/compose.openova.io/v1alpha1/sites"])).ExitCode == 0,
            "Crossplane serves sites");
    }

    private static async Task<LiveObject> ApplyAsync(TestCluster cluster, string subdomain)
    {
        var site = KubeClient.Parse(await File.ReadAllTextAsync($"{Example}/site.yaml"));
        site["metadata"]!["namespace"] = cluster.Namespace;
        site["spec"] = new JsonObject
        {
            ["subdomain"] = subdomain,
            ["image"] = "ghcr.io/cloudnative-pg/postgresql:17-standard-trixie",
            ["command"] = new JsonArray("sh", "-c", Application),
            ["writeConnectionSecretToRef"] = new JsonObject { ["name"] = "shop-site" },
        };
        await Plane.KubectlAsync(["apply", "-f", "-"], site.ToJsonString());
        return new LiveObject(cluster.Admin, KubeClient.PathOf(site));
    }
}
