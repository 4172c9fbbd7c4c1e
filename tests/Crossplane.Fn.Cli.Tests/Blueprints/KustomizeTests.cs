namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class KustomizeTests : IDisposable
{
    private readonly Sample sample = new();

    public KustomizeTests()
    {
        sample.Spec("manifests: {source: {kind: Kustomize, ref: ./manifests/base}}");
        Directory.Delete(sample.Folder.PathOf("app/chart"), recursive: true);
        sample.Write("manifests/base/kustomization.yaml", "resources: [../../crds, object.yaml, 'https://git.example/base']");
        sample.Write("manifests/base/object.yaml", "{apiVersion: v1, kind: Service}");
        sample.Write("crds/kustomization.yaml", "resources: []");
        sample.Write("manifests/monitoring/kustomization.yaml", "{kind: Component, resources: [monitor.yaml]}");
        sample.Write("manifests/monitoring/monitor.yaml", "{apiVersion: monitoring.coreos.com/v1, kind: PodMonitor}");
    }

    public void Dispose() => sample.Dispose();

    [Fact]
    public Task A_monitoring_Component_may_wait_beside_the_base() => sample.AssertFindsAsync(null);

    [Theory]
    [InlineData("base", "components: [../monitoring]",
        "monitor.yaml:1:2: error: apiVersion: this object is installed by default")]
    [InlineData("overlays/large", "components: [../../monitoring]", "this object is installed by default")]
    [InlineData("overlays/small", "resources: [../../base]", null)]
    [InlineData("base", "resources: [gone.yaml]", "resources[0]: app/manifests/base/gone.yaml is neither a file nor a folder")]
    [InlineData("base", "resources: [../base]", "resources[0]: leads back to itself")]
    [InlineData("base", "# Nothing yet.", "kustomization.yaml:1:1: error: is empty")]
    [InlineData("base", "patches: [path: gone.yaml]", "patches[0].path: app/manifests/base/gone.yaml does not exist")]
    [InlineData("base", "secretGenerator: [literals: [user=a, password=b]]", "secretGenerator[0].literals[1]: is a secret")]
    public async Task Follows_what_is_installed(string folder, string kustomization, string? expected)
    {
        sample.Write($"manifests/{folder}/kustomization.yaml", kustomization);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{kind: Secret, stringData: {password: hunter2}}", "stringData.password: is a secret in plain text")]
    [InlineData("{kind: Secret, type: kubernetes.io/service-account-token}", "is a static service-account token")]
    [InlineData("{kind: SealedSecret, spec: {encryptedData: {password: AgBy3i}}}", null)]
    public async Task Judges_an_object(string yaml, string? expected)
    {
        sample.Write("manifests/base/object.yaml", yaml);
        await sample.AssertFindsAsync(expected);
    }
}
