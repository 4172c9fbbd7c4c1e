namespace Crossplane.Fn.Cli.Tests.Blueprints;

/// <summary>What check warns of without being sure.</summary>
public sealed class SlipTests : IDisposable
{
    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Fact]
    public async Task Finds_toggles_misspelt_dependencies_and_an_unread_key()
    {
        var folder = Repository.PathOf("tests/Crossplane.Fn.Cli.Tests/Blueprints/Cases/check-misses");

        var (status, output, _) = await Tool.RunAsync("blueprint", "check", "--strict", folder);

        Assert.Equal(1, status);
        Assert.Equal(
            [
                "cilium.hubble.relay.enabled", "cilium.hubble.ui.enabled", "monitoring.alerts.enabled",
                "nats.promExporter.enabled", "spec.configSchema.properties.replicas", "spec.depends[0]", "spec.depends[1]",
                "spire.global.spire.recommendations.enabled", "spire.global.spire.recommendations.prometheus",
            ],
            output.TrimEnd().Split('\n').Select(line => line.Split(": ")[2]).Order(StringComparer.Ordinal));
        Assert.Equal(0, (await Tool.RunAsync("blueprint", "check", folder)).ExitCode);
    }

    [Theory]
    [InlineData("manifests: {overlays: {large: {hubble: {ui: {enabled: true}}}}}", "warning: spec.manifests.overlays.large")]
    [InlineData("configSchema: {properties: {promExporter: {properties: {enabled: {default: true}}}}}", "default: is among")]
    [InlineData("manifests: {overlays: {large: {hubble: {enabled: true, ui: {enabled: false}}}}}", null)]
    [InlineData("manifests: {overlays: {large: {ui: {enabled: true}, recommendations: {enabled: true}}}}", null)]
    public async Task Knows_the_guides_toggles_by_their_surroundings(string spec, string? expected)
    {
        sample.Spec(spec);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("bp-postgress", "did you mean bp-postgres?")]
    [InlineData("bp-postgresql", "did you mean bp-postgres?")]
    [InlineData("keycloka", "did you mean bp-keycloak?")]
    [InlineData("bp-biling", "did you mean bp-billing?")]
    [InlineData("bp-billing", null)]
    [InlineData("bp-flink", null)]
    [InlineData("bp-gitlab", null)]
    [InlineData("bp-postgis", null)]
    [InlineData("bp-hpa", null)]
    public async Task A_dependency_is_misspelt_if_one_slip_explains_it(string name, string? expected)
    {
        sample.Add("billing");
        sample.Spec($"depends: [{name}]");
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{{ $.Values.title | quote }}", null)]
    [InlineData("{{ index .Values \"title\" }}", null)]
    [InlineData("{{ with .Values }}{{ .title }}{{ end }}", null)]
    [InlineData("{{ tpl (.Files.Get \"site.conf\") . }}", null)]
    [InlineData("{{/* .Values.title */}}", "warning: spec.configSchema.properties.title: no template of the chart reads")]
    [InlineData("{{ .Values.titles }}", "did you mean titles?")]
    public async Task A_config_key_must_be_read(string template, string? expected)
    {
        sample.Spec("configSchema: {properties: {title: {}}}");
        sample.Write("chart/templates/config.yaml", template);
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task Dependencies_and_values_read_keys_too()
    {
        sample.Spec("""
            configSchema: {properties: {title: {}, cache: {}, postgres: {}, backups: {}}}
            depends: [bp-postgres, {blueprint: bp-valkey, when: "{{ .config.cache }}"}]
            """);
        sample.Write("chart/values.yaml", "banner: '{{ .Values.title }}'");
        sample.Write("chart/templates/config.yaml", "{{ tpl .Values.banner . }}");
        await sample.AssertFindsAsync(null);
    }

    [Fact]
    public async Task The_keys_of_an_umbrella_chart_are_not_judged()
    {
        sample.Spec("configSchema: {properties: {title: {}}}");
        sample.Write("chart/Chart.yaml", "{name: bp-app, version: 1.2.0, dependencies: [{name: server}]}");
        sample.Write("chart/charts/server/Chart.yaml", "{name: server, version: 1.0.0}");
        sample.Write("chart/templates/config.yaml", "");
        await sample.AssertFindsAsync(null);
    }
}
