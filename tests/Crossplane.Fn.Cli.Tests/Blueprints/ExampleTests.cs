using System.Text;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

[NeedsPrograms]
public sealed class ExampleTests
{
    private static string Examples => Repository.PathOf("examples/blueprints");

    // With the program itself, since Native AOT starts the schema library in another way than the test host does.
    [Fact]
    public async Task The_examples_pass_without_a_warning() => Assert.Equal(
        new ProcessResult(0, "", "2 Blueprints checked: 0 errors, 0 warnings.\n"),
        await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), ["blueprint", "check", "--strict", Examples]));

    [Theory]
    [InlineData("wordpress", "embedded.yaml", "small", "kind: Cluster")]
    [InlineData("wordpress", "embedded.yaml", "medium", "kind: Cluster")]
    [InlineData("wordpress", "external.yaml", "large", "backend: external")]
    [InlineData("newapi", "config.yaml", "small", "kind: Pooler")]
    public async Task The_examples_resolve_and_render(string example, string config, string size, string expected)
    {
        var claims = await ResolveAsync(example, config, "--size", size, "--composition", "default");

        var (status, output, error) = await Tool.PipeAsync(claims, "render", "-");

        Assert.Equal((0, ""), (status, error));
        Assert.Contains(expected, output);
    }

    [Fact]
    public async Task NewAPI_claims_the_instance_that_its_chart_reads()
    {
        var documents = Sample.Parse(await ResolveAsync("newapi", "config.yaml"));

        Assert.Equal("PostgresqlInstance", $"{documents[0]["kind"]}");
        Assert.Equal("newapi-db", $"{documents[0].At("metadata", "name")}");
        Sample.AssertSame("db: {connectionSecret: newapi-db}", documents[1]["dependencies"]);
    }

    [Fact]
    public async Task WordPress_renders_with_its_own_Composition()
    {
        var claims = await ResolveAsync(
            "wordpress", "embedded.yaml", "--regions", "hel", "--only", "claims",
            "--composition", "postgres-database.bp-wordpress");

        var (_, output, _) = await Tool.PipeAsync(claims, "render", "-", $"{Examples}/wordpress/compositions");

        var server = Sample.Parse(output)[1]["spec"]!;
        Sample.AssertSame("{location: hel, plan: medium, databaseName: wordpress}", server["forProvider"]);
        Assert.Equal("Orphan", $"{server["deletionPolicy"]}");
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("utf-32", "\n")]
    public async Task Another_encoding_gives_the_same_result(string encoding, string lineEnd)
    {
        using var folder = new TempFolder();
        foreach (var file in Directory.GetFiles($"{Examples}/wordpress", "*", SearchOption.AllDirectories))
        {
            folder.Write(Path.GetRelativePath($"{Examples}/wordpress", file), File.ReadAllText(file));
        }

        File.AppendAllText(folder.PathOf("chart/values.yaml"), "pdb: true\nmetrics: {enabled: true}\n");
        folder.Write("chart/templates/monitor.yaml", "# Always there.\napiVersion: monitoring.coreos.com/v1\n");
        var expected = await ResultsAsync(folder);
        foreach (var file in Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories))
        {
            File.WriteAllText(file, File.ReadAllText(file).ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        }

        Assert.Equal(expected, await ResultsAsync(folder));
        Assert.EndsWith("2 errors, 1 warning.\n", expected[0].Error);
    }

    private static async Task<string> ResolveAsync(string example, string config, params string[] options)
    {
        var (status, output, error) = await Tool.RunAsync(
            ["blueprint", "resolve", $"{Examples}/{example}", "--config", $"{Examples}/{example}/tests/{config}", .. options]);
        Assert.Equal((0, ""), (status, error));
        return output;
    }

    private static async Task<ProcessResult[]> ResultsAsync(TempFolder folder) =>
    [
        await Tool.RunAsync("blueprint", "check", folder.Root),
        await Tool.RunAsync("blueprint", "resolve", folder.Root, "--config", folder.PathOf("tests/embedded.yaml")),
    ];
}
