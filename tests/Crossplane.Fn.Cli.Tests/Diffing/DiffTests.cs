using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Diffing;

public sealed class DiffTests : IDisposable
{
    private const string Nothing = "";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Another_spelling_is_no_change() =>
        Assert.Equal(
            new ProcessResult(0, "No changes.\n", ""),
            await Diff(Database("tier: small"), "# a note\n" + Database("backend: cnpg")));

    [Fact]
    public async Task A_change_is_shown_field_by_field_to_its_end_state()
    {
        var result = await Diff(Database("tier: small"), Database("tier: medium"), "--verbose");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains(
            "~ PostgresDatabase team-a/blog\n-   spec.tier: \"small\"\n+   spec.tier: "
                + "\"medium\"\n~   cluster (Object for Cluster blog-",
            result.Output);
        Assert.Contains(
            "-     spec.forProvider.manifest.spec.instances: 1\n+     spec.forProvider.manifest.spec.instances: 2\n",
            result.Output);
        Assert.DoesNotContain("managementPolicies", result.Output);
        Assert.EndsWith("Claims: 0 created, 1 changed, 0 deleted. Destructive: 0. Errors: 0.\n", result.Output);
    }

    [Theory]
    [InlineData("tier: large", "tier: small", "REFUSED spec.tier: the volume stays at 200Gi")]
    [InlineData("version: 17", "version: 18", "REFUSED spec.version")]
    [InlineData("tier: small", "backend: shared", "REFUSED spec.backend")]
    [InlineData("region: fsn", "region: hel", "REFUSED spec.region")]
    public async Task What_the_function_would_refuse_fails(string before, string after, string expected)
    {
        var result = await Diff(Database(before), Database(after), "--allow-destroy");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(expected, result.Output);
        Assert.Contains("new.yaml:7:3: error", result.Error);
    }

    [Theory]
    [InlineData("tier: small", "claims", 0, "its data is retained")]
    [InlineData("tier: small", "namespaced", 0, "its data is retained")]
    [InlineData("deletionPolicy: Delete", "claims", 1, "DESTROYS ITS DATA")]
    [InlineData("backend: shared\ndeletionPolicy: Delete", "namespaced", 1, "DESTROYS ITS DATA")]
    public async Task Deleting_a_database_fails_only_if_its_data_goes(string spec, string flavour, int status, string expected)
    {
        var result = await Diff(Database(spec), Nothing, "--flavour", flavour);

        Assert.Equal(status, result.ExitCode);
        Assert.Contains(expected, result.Output);
    }

    [Fact]
    public async Task Renaming_a_subdomains_claim_releases_the_name_unless_that_is_allowed()
    {
        var result = await Diff(Subdomain(), Subdomain(name: "renamed"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("RELEASES THE NAME", result.Output);
        Assert.Equal(0, (await Diff(Subdomain(), Subdomain(name: "renamed"), "--allow-destroy")).ExitCode);
    }

    [Theory]
    [InlineData("tier: small", "tier: medium", "RESTARTS the database by a switchover (resources, shared_buffers)")]
    [InlineData("tier: small", "postgresql: {parameters: {max_connections: 200}}", "RESTARTS the database (max_connections)")]
    [InlineData(
        "tier: medium",
        "tier: medium\npostgresql: {parameters: {max_connections: 50}}",
        "RESTARTS the database (max_connections)")]
    [InlineData("tier: small", "extensions: [pgaudit]", "RESTARTS the database (pgaudit)")]
    [InlineData("version: 16", "version: 17\nconfirmVersion: 17", "TAKES THE DATABASE OFFLINE for a major upgrade")]
    [InlineData("backend: cozystack", "backend: cozystack\ntier: medium", "RESTARTS the database (resources, shared_buffers)")]
    [InlineData("tier: small", "postgresql: {parameters: {work_mem: 8MB}}\nstorage: {size: 20Gi}", null)]
    [InlineData("tier: small", "pooler: {enabled: true}\nextensions: [vector]", null)]
    public async Task An_edit_that_restarts_the_database_is_flagged(string before, string after, string? expected)
    {
        var result = await Diff(Database(before), Database(after));

        var flags = result.Output.Split('\n').Where(line => line.StartsWith('!')).Select(line => line.Split("blog: ")[1]);
        Assert.Equal((0, expected), (result.ExitCode, flags.SingleOrDefault()));
    }

    [Theory]
    [InlineData("fsn", "hel")]
    [InlineData("fsn", "hel\n    forcePrimary: hel")]
    [InlineData("hel", "fsn")]
    public async Task A_new_primary_region_is_flagged(string before, string after)
    {
        static string Standby(string primary) => Together(
            File.ReadAllText(Repository.PathOf("examples/standby/settings.yaml")),
            File.ReadAllText(Repository.PathOf("examples/standby/database.yaml")).Replace("primary: fsn", $"primary: {primary}"));

        var result = await Diff(Standby(before), Standby(after));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            ["! PostgresDatabase shop/ledger: STOPS WRITES while another region takes over"],
            result.Output.Split('\n').Where(line => line.StartsWith('!')));
    }

    [Fact]
    public async Task Switching_options_off_destroys_nothing()
    {
        var settings = Settings("{backups: {destinationPath: 's3://b', credentialsSecret: s}}");
        var everything = Database(
            "pooler: {enabled: true}\nmonitoring: {enabled: true}\nextensions: [vector]\ndeletionPolicy: Delete");

        var result = await Diff(Together(settings, everything), Database("deletionPolicy: Delete"));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(6, result.Output.Split('\n').Count(line => line.EndsWith(" is deleted", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("restore: {archive: shop-12345678-pg17}")]
    [InlineData("restore: {claimRef: {name: shop}}")]
    [InlineData("import: {secretName: old}")]
    public async Task A_database_that_waits_for_its_source_is_compared_as_it_will_be(string origin)
    {
        var rest = Together(Settings("{backups: {destinationPath: 's3://b', credentialsSecret: s}}"), Database(name: "shop"));

        var result = await Diff(Together(rest, Database($"{origin}\ndeletionPolicy: Delete")), rest, "--verbose");

        Assert.Contains("DESTROYS ITS DATA", result.Output);
        Assert.Contains("Object for ScheduledBackup", result.Output);
    }

    [Fact]
    public async Task New_settings_show_their_effect_on_every_claim_and_start_no_upgrade()
    {
        var claims = Together(Database(name: "one"), Database(name: "two"), Database("tier: large", "three"));

        var result = await Diff(claims, Together(claims, Settings("{defaultVersion: 18, tiers: {small: {cpu: 2}}}")));

        Assert.Contains("0 created, 2 changed", result.Output);
        Assert.DoesNotContain("imageName", result.Output);
    }

    [Fact]
    public async Task A_renamed_key_in_a_blueprint_is_destructive_and_secrets_stay_hidden()
    {
        var result = await Diff(Blueprint("db", "first"), Blueprint("database", "second"), "--verbose");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("DESTROYS whatever it holds", result.Output);
        Assert.Contains("+     stringData.token: (secret)", result.Output);
        Assert.DoesNotMatch("first|second", result.Output);

        static string Blueprint(string key, string token) => Together(Database(), Composition("bp", $$"""
            resources: [{name: {{key}}, holds: nothing, base: {apiVersion: a.example/v1, kind: Instance} },
                {name: login, base: {apiVersion: v1, kind: Secret, stringData: {token: {{token}} } } }]
            """));
    }

    [Fact]
    public async Task A_claim_that_cannot_be_read_is_an_error_and_not_a_deletion()
    {
        var result = await Diff(Subdomain(), Subdomain("Not_A_Label"));

        Assert.Equal(1, result.ExitCode);
        Assert.DoesNotContain("RELEASES", result.Output);
    }

    [Fact]
    public async Task A_git_revision_is_compared_with_the_working_tree()
    {
        folder.Write("é dir/gone/dns.yaml", Subdomain());
        folder.Write("é dir/db.yaml", Database());
        folder.Write(".gitattributes", "*.yaml export-ignore");
        await Git.CommitAllAsync(folder.Root);
        Directory.Delete(folder.PathOf("é dir/gone"), recursive: true);
        folder.Write("fresh/db.yaml", Database(name: "fresh"));
        folder.Write("é dir/db.yaml", Database("tier: large"));

        var whole = await Tool.RunAsync("diff", "--base", "HEAD", folder.Root);
        var parts = await Tool.RunAsync(
            "diff",
            "--base",
            "HEAD",
            folder.PathOf("é dir/gone"),
            folder.PathOf("é dir/db.yaml"),
            folder.PathOf("fresh"));

        Assert.EndsWith("1 created, 1 changed, 1 deleted. Destructive: 1. Errors: 0.\n", whole.Output);
        Assert.Equal(whole, parts);
        Assert.Equal(2, (await Tool.RunAsync("diff", "--base=--output=x", folder.Root)).ExitCode);
        Assert.Equal(2, (await Tool.RunAsync("diff", "--base", "HEAD", folder.PathOf("typo"))).ExitCode);
    }

    private Task<ProcessResult> Diff(string before, string after, params string[] options) =>
        Tool.RunAsync(["diff", folder.Write("old.yaml", before), folder.Write("new.yaml", after), .. options]);
}
