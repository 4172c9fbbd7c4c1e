using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Tests.RealOperators;

/// <summary>A cluster with Crossplane and the real operators, and the function serving it. CONTRIBUTING.md says how.</summary>
public sealed class Platform : IDisposable
{
    public const string SharedConfig = "scenarios";

    private const string Additions = """
        tiers:
          analytics:
            instances: 2
            storage: 2Gi
            clusterPatch:
              enableSuperuserAccess: true
              walStorage: {size: 2Gi}
              inheritedMetadata: {labels: {team: analytics}}
              postgresql: {parameters: {work_mem: 12MB}}
          shared-server: {clusterPatch: {enableSuperuserAccess: true}}
        distributions:
          warm: {image: 'ghcr.io/cloudnative-pg/postgresql:{major}-standard-trixie', extensions: [], preload: [pg_prewarm]}
        shared: {providerConfig: scenarios, administrator: admin}
        """;

    private static readonly Lazy<Task<Platform>> Shared = new(async () =>
    {
        var platform = new Platform();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => platform.Dispose();
        await platform.Plane.InstallAsync("postgres-database", "postgresdatabases");
        await platform.UseCurrentAsync();
        return platform;
    });

    private ChildProcess? function;

    private Platform() => Api = KubeClient.For(Plane.Kubeconfig);

    public ControlPlane Plane { get; } = ControlPlane.Find();

    public KubeClient Api { get; }

    /// <summary>The <c>postgres</c> part of the Settings that were given for this cluster.</summary>
    public JsonObject Given { get; } =
        Yaml.Parse(File.ReadAllText(Environment.GetEnvironmentVariable("TEST_SETTINGS")!))["postgres"]!.AsObject();

    public bool IsNamespaced => Plane.Flavour == "namespaced";

    /// <summary>Skips the calling test where there is none.</summary>
    public static Task<Platform> FindAsync()
    {
        Variable("TEST_SETTINGS", "a cluster with CloudNativePG");
        ControlPlane.Find();
        return Shared.Value;
    }

    /// <summary>Skips the calling test unless the variable is set.</summary>
    public static string Variable(string name, string what)
    {
        var value = Environment.GetEnvironmentVariable(name);
        Assert.SkipWhen(string.IsNullOrEmpty(value), $"This needs {what}: set {name}.");
        return value;
    }

    public Task UseCurrentAsync()
    {
        var settings = Given.DeepClone().AsObject();
        foreach (var (name, value) in Yaml.Parse(Additions).AsObject())
        {
            settings[name] = value!.DeepClone();
        }

        settings["backups"]!["objectStorePatch"] = Yaml.Parse(
            "instanceSidecarConfiguration: {env: [{name: AWS_REQUEST_CHECKSUM_CALCULATION, value: when_required}]}");
        return UseAsync(program: null, settings);
    }

    /// <param name="program">Null for the function under test.</param>
    /// <param name="settings">The <c>postgres</c> part of the Settings.</param>
    public async Task UseAsync(string? program, JsonNode settings)
    {
        const string Composition = "/apis/apiextensions.crossplane.io/v1/compositions/postgres-database.compose.openova.io";
        function?.Dispose();
        var step = (await Api.GetAsync(Composition))["spec"]!["pipeline"]![0]!;
        step["input"] = Yaml.Parse("{apiVersion: fn.compose.openova.io/v1alpha1, kind: Settings}");
        step["input"]!["postgres"] = settings.DeepClone();
        await Api.PatchAsync(Composition, $"spec: {{pipeline: [{step.ToJsonString()}]}}");
        function = Plane.StartFunction(program);
    }

    public async Task<Tenant> NewTenantAsync(bool withBackupCredentials = true)
    {
        var tenant = new Tenant(this, Api, $"db-{Guid.NewGuid():N}"[..11]);
        await tenant.CreateAsync(withBackupCredentials);
        return tenant;
    }

    public void Dispose()
    {
        function?.Dispose();
        Api.Dispose();
    }
}
