using System.Text;
using Crossplane.Fn.Preview.Documents;
using CsCheck;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Documents;

[NeedsPrograms]
public sealed class ReadingTests : IDisposable
{
    private static readonly string Claim = "# café\n" + Database("tier: medium\ndatabase: shop");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    public async Task Encodings_and_line_ends_change_nothing(string name, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        folder.Write(
            "claim.yaml",
            [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Claim.ReplaceLineEndings(lineEnd))]);

        Assert.Equal(await Tool.PipeAsync(Claim, "render", "-"), await Tool.RunAsync("render", folder.Root));
    }

    [Theory]
    [InlineData("---\n---\n# nothing\n---\nCLAIM...\n---\n")]
    [InlineData("kind: ConfigMap\n---\njust text\n---\n\uFEFFCLAIM")]
    [InlineData("{\n\t\"apiVersion\": \"compose.openova.io\\/v1alpha1\", \"kind\": \"PostgresDatabase\",\n\t\"metadata\": "
        + "{\"name\":\"blog\",\"namespace\":\"team-a\"},\n\t\"spec\": {\"tier\": \"medium\", \"database\": \"shop\"}\n}")]
    [InlineData("kind: List\nshared: &s {tier: medium, database: other}\nitems:\n- {apiVersion: compose.openova.io/v1alpha1, "
        + "kind: PostgresDatabase, metadata: {name: blog, namespace: team-a}, spec: {database: shop, <<: *s, region: null}}")]
    public async Task Other_spellings_of_a_file_change_nothing(string text) =>
        Assert.Equal(
            await Tool.PipeAsync(Claim, "render", "-"),
            await Tool.PipeAsync(text.Replace("CLAIM", Claim), "render", "-"));

    [Fact]
    public async Task A_legacy_code_page_is_named_at_its_first_byte()
    {
        var path = folder.Write("claim.yaml", Encoding.Latin1.GetBytes(Claim));

        Assert.Equal(
            $"{path}:1:6: error: is not valid UTF-8 here; save the file as UTF-8\n",
            (await Tool.RunAsync("render", folder.Root)).Error);
    }

    [Theory]
    [InlineData("no", "false")]
    [InlineData("On", "true")]
    [InlineData("017", "15")]
    [InlineData("0x1F", "31")]
    [InlineData("1_000", "1000")]
    [InlineData("1e3", "1000")]
    [InlineData("08", "8")]
    [InlineData("'017'", "\"017\"")]
    [InlineData("!!str 17", "\"17\"")]
    [InlineData("12:30", "\"12:30\"")]
    [InlineData("2026-05-01T10:00:00Z", "\"2026-05-01T10:00:00Z\"")]
    public void Plain_words_mean_what_they_mean_to_kubernetes(string word, string json) =>
        Assert.Equal(json, Read($"a: {word}", []).Single().Json["a"]!.ToJsonString());

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "f:3:1: error: a is already set on line 1")]
    [InlineData("a: 1\nb: *none", "f:2:4: error: this alias has no complete anchor")]
    [InlineData("a: &self [*self]", "this alias has no complete anchor")]
    [InlineData("a:\n\t- b", "f:2:1: error: is not valid YAML: this is a tab")]
    [InlineData("a: 1\nb:\u00A02\nc: 3", "f:2:3: error: is not valid YAML: this is a tab or a no-break space")]
    [InlineData("a: [b", "is not valid YAML")]
    public void A_broken_file_is_named_with_its_place(string text, string expected) => Assert.Contains(expected, FaultOf(text));

    [Fact]
    public void Input_past_each_limit_is_refused()
    {
        var laughs = "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));
        var tower = "a0: &a0 []\n" + string.Concat(Enumerable.Range(1, 60).Select(n => $"a{n}: &a{n} [*a{n - 1}]\n"));

        Assert.Contains("aliases add more than 4 MiB", FaultOf(laughs));
        Assert.Contains("more than 50 levels", FaultOf(tower));
        Assert.Contains("more than 50 levels", FaultOf(new string('[', 1_000_000)));
        Assert.Contains("more than 50 levels", FaultOf(string.Concat(Enumerable.Repeat("- ", 1_000_000))));
        Assert.Contains("larger than 16 MiB", FaultOf(new string('#', (16 << 20) + 1)));
    }

    [Fact]
    public async Task Files_that_would_fill_the_memory_are_refused_under_a_cap()
    {
        folder.Write("wide.yaml", $"# compose.openova.io\n[{string.Concat(Enumerable.Repeat("1,", 8_000_000))}]");
        var cap = new Dictionary<string, string?> { ["DOTNET_GCHeapHardLimit"] = "20000000" };

        var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), ["validate", folder.Root], cap);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("more than 1,000,000 values", result.Output);
    }

    [Fact]
    public void A_damaged_claim_is_rendered_or_refused_but_never_crashes()
    {
        var intact = File.ReadAllText(Repository.PathOf("examples/production/database.yaml")) + "---\n"
            + File.ReadAllText(Repository.PathOf("examples/standby/settings.yaml")) + "---\n"
            + File.ReadAllText(Repository.PathOf("examples/resources/composition.yaml"));
        var insert = Gen.OneOf<string>(
            "",
            "[",
            "{",
            "]",
            "}",
            ": ",
            "\n",
            "- ",
            "&a ",
            "*a",
            "'",
            "\"\\u",
            "!!",
            "? ",
            "|",
            "#",
            "\t",
            "9999999999999999",
            "~",
            "\0");
        Seeded.Each(Gen.Select(Gen.Int[0, intact.Length - 40], Gen.Int[0, 12], insert).Array[1, 2], 1500, damage =>
        {
            var text = damage.Aggregate(intact, (sofar, hit) => sofar.Remove(hit.Item1, hit.Item2).Insert(hit.Item1, hit.Item3));

            Assert.InRange(Tool.PipeAsync(text, "validate", "-").GetAwaiter().GetResult().ExitCode, 0, 1);
        });
    }

    private static IReadOnlyList<Document> Read(string text, List<Problem> problems) =>
        YamlReader.Read(TextFile.Read("f", new MemoryStream(Encoding.UTF8.GetBytes(text))), problems);

    private static string FaultOf(string text)
    {
        var problems = new List<Problem>();
        Assert.Empty(Read(text, problems));
        return $"{Assert.Single(problems)}";
    }
}
