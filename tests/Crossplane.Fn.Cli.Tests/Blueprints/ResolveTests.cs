using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class ResolveTests : IDisposable
{
    private const string SecretRef = "writeConnectionSecretToRef: {name: app-db}";

    private readonly Sample sample = new();

    public ResolveTests() => sample.Spec("""
        configSchema:
          properties:
            replicas: {default: 1}
            backups: {}
            postgres: {properties: {mode: {enum: [embedded, external], default: embedded}, size: {}, ref: {}, secretName: {}}}
        placementSchema: {modes: [single-region, active-hotstandby, active-active], maxRegions: 2}
        depends:
          - blueprint: bp-postgres
            alias: db
            when: "{{ .config.postgres.mode == 'embedded' }}"
            values: {databases: ["{{ .application.name }}"], size: medium}
        manifests:
          overlays:
            small: {postgres: {size: small}, backups: {schedule: weekly}}
            large: {replicas: 5, backups: {schedule: daily}}
        """);

    public void Dispose() => sample.Dispose();

    [Fact]
    public async Task Prints_the_claim_and_then_the_values()
    {
        var result = await sample.ResolveAsync("replicas: 2", "--name", "blog", "--namespace", "sites");

        Assert.Equal(new ProcessResult(0, """
            ---
            apiVersion: compose.openova.io/v1alpha1
            kind: PostgresDatabase
            metadata:
              name: blog-db
              namespace: sites
              labels:
                app.kubernetes.io/name: app
                app.kubernetes.io/instance: blog
                app.kubernetes.io/component: database
            spec:
              database: blog
              tier: medium
              writeConnectionSecretToRef:
                name: blog-db
            ---
            replicas: 2
            postgres:
              mode: embedded
            dependencies:
              db:
                connectionSecret: blog-db

            """, ""), result);
    }

    [Theory]
    [InlineData("", "--size small", "database: app, tier: small")]
    [InlineData("", "--size large", "database: app, tier: large")]
    [InlineData("postgres: {size: large}", "--size small", "database: app, tier: large, backups: {schedule: weekly}")]
    [InlineData("backups: {schedule: daily, retention: 7d}", "",
        "database: app, tier: medium, backups: {schedule: daily, retention: 7d}")]
    [InlineData("", "--regions hel", "database: app, tier: medium, region: hel")]
    [InlineData("", "--placement active-hotstandby --regions fsn,hel",
        "database: app, tier: medium, region: fsn, placement: {mode: active-hotstandby, regions: [fsn, hel]}")]
    [InlineData("postgres: {mode: external, ref: main-db}", "--size large --regions hel",
        "backend: external, external: {claimRef: {name: main-db}}")]
    [InlineData("postgres: {mode: external, secretName: main}", "", "backend: external, external: {secretName: main}")]
    public async Task Turns_choices_into_a_claim(string config, string options, string spec)
    {
        var documents = await DocumentsAsync(config, options);

        Sample.AssertSame($"{{{spec}, {SecretRef}}}", documents[0]["spec"]);
        Sample.AssertSame("db: {connectionSecret: app-db}", documents[1]["dependencies"]);
    }

    [Fact]
    public async Task The_shared_backend_gets_no_size_and_no_placement()
    {
        sample.Edit("blueprint.yaml", "size: medium", "size: medium, backend: shared, extensions: [vector]");
        var claims = await DocumentsAsync("", "--size large --placement active-hotstandby --regions fsn,hel --only claims");
        Sample.AssertSame($"{{database: app, backend: shared, extensions: [vector], {SecretRef}}}", claims.Single()["spec"]);
    }

    [Fact]
    public async Task A_size_that_the_config_gives_outranks_the_option()
    {
        sample.Edit("blueprint.yaml", "size: medium", "size: '{{ .config.backups.tier }}'");
        var documents = await DocumentsAsync("backups: {tier: medium}", "--size large");
        Assert.Equal("medium", $"{documents[0].At("spec", "tier")}");
    }

    [Fact]
    public async Task Each_database_gets_a_claim()
    {
        sample.Edit("blueprint.yaml", "\"], size", "\", audit_log], size");

        var documents = await DocumentsAsync("", "");

        Assert.Equal(["app-db", "app-db-audit-log"], documents[..2].Select(claim => $"{claim.At("metadata", "name")}"));
        Sample.AssertSame(
            "{connectionSecret: app-db, connectionSecrets: {app: app-db, audit_log: app-db-audit-log}}",
            documents[2].At("dependencies", "db"));
    }

    [Theory]
    [InlineData("", 5)]
    [InlineData("replicas: 3", 3)]
    public async Task The_user_outranks_the_overlay_and_that_the_default(string config, int replicas) =>
        Assert.Equal($"{replicas}", $"{(await DocumentsAsync(config, "--size large --only values")).Single()["replicas"]}");

    [Fact]
    public async Task Names_the_other_Blueprints_whose_condition_holds()
    {
        sample.Spec("""
            depends:
              - {blueprint: bp-valkey, version: ^1, when: "{{ .config.cache }}", values: {name: "{{ .application.name }}-cache"}}
              - {blueprint: bp-nats, when: "{{ .config.events }}"}
            """);
        var (_, output, _) = await sample.ResolveAsync("cache: true");
        Assert.Equal("---\ncache: true\n# Also needs bp-valkey ^1 with {\"name\":\"app-cache\"}\n", output);
    }

    [Fact]
    public async Task Says_that_the_operator_is_no_database()
    {
        sample.Spec("depends: [{blueprint: bp-cnpg, alias: db}]");

        var (status, output, error) = await sample.ResolveAsync("", "--only", "claims");

        Assert.Equal((0, "# Also needs bp-cnpg\n"), (status, output));
        Assert.Contains("warning: spec.depends[0]: bp-cnpg installs the CloudNativePG operator, not a database", error);
    }

    [Theory]
    [InlineData("--siblings nowhere", "nowhere does not exist")]
    [InlineData("--size medium", "--size must be one of small, large")]
    [InlineData("--name My_Blog", "--name takes up to 63")]
    [InlineData("--namespace a/b", "--namespace takes")]
    [InlineData("--placement everywhere", "--placement must be one of")]
    [InlineData("--regions fsn,hel", "single-region takes one region")]
    [InlineData("--placement active-hotstandby --regions fsn", "needs at least 2")]
    [InlineData("--placement active-hotstandby --regions fsn,fsn", "twice")]
    [InlineData("--placement active-active --regions fsn,hel,nbg", "at most 2")]
    public async Task Refuses_what_the_Blueprint_does_not_offer(string options, string message)
    {
        var (status, output, error) = await sample.ResolveAsync("", options.Split(' '));

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("postgres: {mode: external}", 1, "the config must set either postgres.ref")]
    [InlineData("postgres: {mode: external, ref: app-db}", 1, "spec.external.claimRef.name: is this claim itself")]
    [InlineData("postgres: {size: huge}", 0, "the claim app-db needs a platform that defines the tier huge")]
    [InlineData("backups: {schedule: often}", 1, "spec.backups.schedule: must be")]
    [InlineData("just words", 1, "<stdin>:1:1: error: must hold one object")]
    [InlineData("replica: 2", 0, "<stdin>:1:1: warning: replica: is not in the Blueprint's configSchema; did you mean replicas?")]
    [InlineData("backups: {password: hunter2}", 0, "warning: backups.password: is a secret in plain text")]
    public async Task Judges_the_config(string config, int expectedStatus, string message)
    {
        var (status, output, error) = await sample.ResolveAsync(config);

        Assert.Equal((expectedStatus, expectedStatus == 0), (status, output.Length > 0));
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData(", default: embedded", "", 0, "warning: spec.depends[0].when: .config.postgres.mode is not set")]
    [InlineData(".application.name", ".config.postgres.ref", 1, "values.databases[0]: .config.postgres.ref has no value")]
    [InlineData("size: medium", "kind: Postgres", 1, "kind: must be PostgresDatabase or PostgresqlInstance")]
    [InlineData("size: medium", "extension: [vector]", 1, "spec.extension: is not a known field; did you mean extensions?")]
    [InlineData("size: medium", "region: FSN", 1, "spec.region: is not in the right form")]
    [InlineData("{{ .application.name }}", "postgres", 1, "keeps the name postgres for itself")]
    [InlineData("\"], size", "\", a_b, a-b], size", 1, "the claim app-db-a-b would be refused: another has that name")]
    [InlineData("== 'embedded'", "= 'embedded'", 1, "error: spec.depends[0].when: a single =")]
    public async Task Says_why_there_is_no_claim(string before, string after, int expectedStatus, string message)
    {
        sample.Edit("blueprint.yaml", before, after);

        var (status, output, error) = await sample.ResolveAsync("", "--only", "claims");

        Assert.Equal((expectedStatus, ""), (status, output));
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task An_active_active_Application_gets_a_standby_and_is_told()
    {
        var (_, output, error) = await sample.ResolveAsync("", "--placement", "active-active", "--regions", "fsn,hel");

        Assert.Equal("active-hotstandby", $"{Sample.Parse(output)[0].At("spec", "placement", "mode")}");
        Assert.Contains("one writable primary: it is in fsn", error);
    }

    private async Task<List<JsonObject>> DocumentsAsync(string config, string options)
    {
        var (status, output, error) = await sample.ResolveAsync(
            config, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((0, ""), (status, error));
        return Sample.Parse(output);
    }
}
