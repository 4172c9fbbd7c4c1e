namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class ValuesTests : IDisposable
{
    private const string Monitor = "apiVersion: monitoring.coreos.com/v1\n";

    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("metrics: {enabled: false, annotations: {enabled: true}}", null)]
    [InlineData("{hubble: {metrics: {enabled: null}}, metricsServer: {enabled: true}, ingress: {enabled: true}}", null)]
    [InlineData("a:\n  b:\n    servicemonitor:\n      Enabled: yes",
        "values.yaml:4:7: error: a.b.servicemonitor.Enabled: must be false")]
    [InlineData("prometheus: {podMonitor: {create: true}}", "prometheus.podMonitor.create: must be false")]
    [InlineData("servers: [{TRACING: {enabled: true}}]", "servers[0].TRACING.enabled: must be false")]
    [InlineData("hubble: {metrics: {enabled: [dns]}}", "hubble.metrics.enabled: must be false")]
    [InlineData("crds: {servicemonitors: {enabled: true}, podMonitors: true}", null)]
    [InlineData("agentPodMonitor: true", "agentPodMonitor: must be false")]
    [InlineData("monitoring: {enabled: 'false'}", "is text, which Helm takes as true")]
    [InlineData("metrics:\n  enabled: true\nmetrics:\n  enabled: false",
        "values.yaml:1:1: warning: metrics: is set again on line 3")]
    [InlineData("a: [", "is not valid YAML")]
    public async Task Observability_is_off(string values, string? expected)
    {
        sample.Write("chart/values.yaml", values);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("configSchema: {properties: {metrics: {properties: {enabled: {default: true}}}}}",
        "enabled.default: must be false")]
    [InlineData("manifests: {overlays: {large: {metrics: {enabled: true}}}}", "large.metrics.enabled: must be false")]
    [InlineData("configSchema: {properties: {adminPassword: {default: hunter2}}}", "adminPassword.default: is a secret")]
    [InlineData("depends: [{blueprint: a, values: {password: hunter2}}]", "depends[0].values.password: is a secret")]
    public async Task The_rules_hold_for_values_in_the_manifest(string spec, string expected)
    {
        sample.Spec(spec);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("", "warning: dependencies[0]: server turns db.serviceMonitor.enabled on by default")]
    [InlineData("db: {serviceMonitor: {enabled: false}}", null)]
    public async Task An_upstream_default_must_be_overridden(string values, string? expected)
    {
        sample.Write("chart/Chart.yaml", "{name: bp-app, version: 1.2.0, dependencies: [{name: server, alias: db}]}");
        sample.Write("chart/values.yaml", values);
        sample.Write("chart/charts/server/Chart.yaml", "{name: server, version: 1.0.0}");
        sample.Write("chart/charts/server/values.yaml", """
            serviceMonitor: {enabled: true}
            ui: {enabled: false, podMonitor: {create: true}}
            """);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{{- if .Values.idle }}\n" + Monitor + "{{- end }}", null)]
    [InlineData("{{- if and .Values.busy (.Capabilities.APIVersions.Has \"a\") }}\n" + Monitor + "{{- end }}", null)]
    [InlineData("{{- range .Values.rules }}\n{{ if .Values.busy }}\n{{ end }}\n" + Monitor + "{{- end }}", null)]
    [InlineData("{{/*\n" + Monitor + "*/}}", null)]
    [InlineData("{{ if .Values.idle }}\n{{ end }}\n" + Monitor, "a.yaml:3:1: error: this object is installed by default")]
    [InlineData("{{- if and .Values.busy (not .Values.idle) -}}\n" + Monitor + "{{- end }}", "is installed by default")]
    [InlineData("{{ if .Values.idle }}\n{{ else }}\n" + Monitor + "{{ end }}", "is installed by default")]
    [InlineData("kind: Secret\ntype: kubernetes.io/service-account-token",
        "error: this Secret is a static service-account token")]
    [InlineData("kind: Secret\ndata: {a: {{ randAlphaNum 9 }} }", "warning: makes a new secret on every render")]
    [InlineData("{{ $old := lookup }}\nkind: Secret\ndata: {a: {{ randAlphaNum 9 }} }", null)]
    [InlineData("name: {{ .Values.dependencies.db.connectionSecret }}", "no dependency in blueprint.yaml has the alias db")]
    public async Task Judges_a_template(string template, string? expected)
    {
        sample.Write("chart/values.yaml", "{busy: true, idle: false}");
        sample.Write("chart/templates/a.yaml", template);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("auth: {password: hunter2}")]
    [InlineData("s3: {accessKey: a, secretKey: hunter2}")]
    [InlineData("oidc: {client_secret: hunter2}")]
    [InlineData("webhookSecret: Hunter2!")]
    [InlineData("rootPassword: 123456")]
    [InlineData("env: [{name: API_TOKEN, value: hunter2}]")]
    [InlineData("url: postgres://app:hunter2@db.example/app")]
    [InlineData("tls: {key: \"-----BEGIN EC PRIVATE KEY-----\\nhunter2hunter2hunter2\"}")]
    public async Task Finds_a_secret_and_does_not_repeat_it(string values)
    {
        sample.Write("chart/values.yaml", values);

        var finding = Assert.Single(await sample.CheckAsync());

        Assert.Contains("is a secret in plain text", finding);
        Assert.DoesNotContain("hunter2", finding, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Passes_what_only_says_where_a_secret_is()
    {
        sample.Write("chart/values.yaml", """
            password: ""
            existingSecret: db-credentials
            existingSecretPasswordKey: password
            tlsSecret: blog-tls
            auth: {secretName: oauth, secretKey: token}
            credentials: {keys: {apiKey: api-key}}
            salt: {secretKeyRef: {name: salts, key: salt}}
            data: [{secretKey: password, remoteRef: {key: db}}]
            adminPassword: "{{ .Values.global.password }}"
            master_key: os.environ/MASTER_KEY
            apiKey: <your key>
            token: /var/run/secrets/token
            url: postgres://$(USER):$(PASSWORD)@db.example/app
            automountServiceAccountToken: true
            maxTokens: 4096
            """);
        await sample.AssertFindsAsync(null);
    }
}
