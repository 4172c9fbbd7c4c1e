using System.Text.Json.Nodes;
using Crossplane.Fn.Cli.Tests.Repositories;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Diffing;

/// <summary>What a reviewer reads.</summary>
public sealed class PlanTests : IDisposable
{
    private const string Secret = "writeConnectionSecretToRef: {name: shop-db}";

    private readonly PullRequest request = new PullRequest()
        .Has("settings.yaml", Settings("{backups: {destinationPath: 's3://b', credentialsSecret: s}}"));

    public void Dispose() => request.Dispose();

    [Theory]
    [InlineData(
        "backups: {schedule: none}\ndeletionPolicy: Delete",
        "PostgreSQL 17, 1 instance, 10Gi, no backups, deleted with the claim")]
    [InlineData(
        "backups: {schedule: '0 */6 * * *'}\npooler: {enabled: true}",
        "PostgreSQL 17, 1 instance, 10Gi, backups at 0 */6 * * *, pooler")]
    [InlineData("backend: external\nexternal: {claimRef: {name: shop}}", "The database of shop")]
    [InlineData($"tier: medium\n{Secret}", "PostgreSQL 17, 2 instances, 50Gi, daily backups, Secret shop-db")]
    public async Task A_new_claim_takes_two_lines(string spec, string expected) => Assert.Equal(
        $"+ PostgresDatabase team-a/blog\n+   {expected}\n\n"
            + "Claims: 1 created, 0 changed, 0 deleted. Destructive: 0. Errors: 0.\n",
        (await request.Makes($"db.yaml >> {Database(spec)}").DiffAsync()).Output);

    [Fact]
    public async Task The_worst_comes_first()
    {
        request.Has("a.yaml", Database(name: "a")).Has("b.yaml", Database("tier: large", "b")).Has("c.yaml", Subdomain());
        request.Makes("a.yaml: small => medium;;b.yaml: large => small;;rm c.yaml");

        var result = await request.DiffAsync("--colour", "always");

        Assert.Matches(
            @"(?s)^Destructive:\n\e\[1;31m! \S+ team-a/dns: RELEASES.*"
                + @"\nRefused:\n.*/b: REFUSED.*"
                + @"\nWarnings:\n.*/a: RESTARTS.*\e\[33m~ ",
            result.Output);
    }

    [Theory]
    [InlineData("tier: small => backups: {schedule: none}", 0, "LOSES ITS BACKUPS")]
    [InlineData("tier: small => backups: {retention: 7d}", 0, "LOSES OLDER BACKUPS")]
    [InlineData(
        "tier: small => deletionPolicy: Delete",
        0,
        "Retain turns to Delete: from now on, removing the claim destroys its data")]
    [InlineData("name: blog => name: wiki", 1, "now points at A NEW, EMPTY DATABASE")]
    [InlineData("team-a => team-b", 1, "takes the place of PostgresDatabase team-a/blog")]
    [InlineData("name: blog => name: wiki;;db.yaml: tier: small => import: {secretName: old}", 0, "now points at a copy")]
    public async Task A_danger_is_named_in_the_claims_words(string edit, int status, string expected)
    {
        request.Has("db.yaml", Database($"tier: small\n{Secret}")).Makes($"db.yaml: {edit}");

        (await request.DiffAsync()).Says(status, expected);
    }

    [Fact]
    public async Task Markdown_fits_a_comment_and_keeps_its_dangers_unfolded()
    {
        var claims = Enumerable.Range(0, 60).Select(index => Database(name: $"app{index}"));
        request.Has("dns.yaml", Subdomain()).Makes($"rm dns.yaml;;db.yaml >> {Together([.. claims])}");

        var markdown = (await request.DiffAsync("--output", "markdown", "--verbose")).Output;

        Assert.InRange(markdown.Length, 50_000, 65_536);
        Assert.Matches(
            @"(?s)^\*\*Claims: 60 created.*RELEASES THE NAME.*<details>.*more lines.*\n```\n\n</details>\n$",
            markdown);
    }

    [Fact]
    public async Task Markdown_has_the_errors_and_warnings_that_the_change_brings()
    {
        request.Has("old.yaml", Database("storage: {size: '${size}'}", "old"));
        request.Makes($"db.yaml >> {Database("teir: '```'\nregion: ${x}")}");

        var markdown = (await request.DiffAsync("--output", "markdown")).Output;

        Assert.Matches(@"(?s)^\*\*Nothing was compared.*! db.yaml:7:3: error.*\n! db.yaml:8:3: warning", markdown);
        Assert.DoesNotContain("old.yaml", markdown);
    }

    [Fact]
    public async Task Json_has_typed_values_and_the_place_of_each_claim()
    {
        var result = await request.Has("db.yaml", Database()).Makes("db.yaml: small => medium").DiffAsync("--output", "json");

        var plan = JsonNode.Parse(result.Output)!;
        var claim = Assert.Single(plan["claims"]!.AsArray())!;
        Assert.Equal((1, 0), ((int)plan["summary"]!["changed"]!, (int)plan["summary"]!["destructive"]!));
        Assert.Equal(("changed", "db.yaml"), ($"{claim["change"]}", $"{claim["file"]}"));
        Assert.Equal("warning", $"{claim["dangers"]![0]!["kind"]}");
        Assert.Contains("""{"path":"spec.forProvider.manifest.spec.instances","before":1,"after":2}""", claim.ToJsonString());
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("diff", "--help")]
    [InlineData("validate", "-h")]
    [InlineData("render", "--help")]
    [InlineData("schema", "--help")]
    public async Task Help_ends_with_examples_whose_options_exist(params string[] arguments)
    {
        var help = await Tool.RunAsync(arguments);

        help.Says(0, "\nExamples:\n  # ");
        foreach (var example in help.Output.Split("  openova-compose ").Skip(1).Select(rest => rest.Split('\n')[0].Split(' ')))
        {
            var own = (await Tool.RunAsync(example[0], "--help")).Output.Split("Examples:")[0];
            var options = example.Where(word => word.StartsWith("--", StringComparison.Ordinal));
            Assert.All(options, option => Assert.Contains(option, own));
        }
    }
}
