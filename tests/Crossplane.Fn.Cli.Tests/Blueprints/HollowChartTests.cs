using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Crossplane.Fn.Blueprints.Charts;
using Crossplane.Fn.Preview.Documents;
using CsCheck;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class HollowChartTests : IDisposable
{
    private const string Umbrella = """
        name: bp-app
        version: 1.2.0
        dependencies:
          - {name: server, version: v2.1.0, repository: 'https://charts.example'}
          - {name: crds, version: ~0.5, repository: 'oci://registry.example'}
        """;

    private readonly Sample sample = new();

    public HollowChartTests() => sample.Write("chart/Chart.yaml", Umbrella);

    public void Dispose() => sample.Dispose();

    [Fact]
    public Task A_chart_that_is_not_built_yet_is_sound() => sample.AssertFindsAsync(null);

    [Theory]
    [InlineData("{name: bp-app, version: 1.2.0}", "Chart.yaml:1:1: error: dependencies: the chart is hollow")]
    [InlineData("{name: bp-app, version: 1.2.0, annotations: {catalyst.openova.io/no-upstream: 'false'}}", "the chart is hollow")]
    [InlineData("{name: bp-app, version: 1.2.0, dependencies: [name: local]}",
        "charts/ does not hold local; give its repository")]
    [InlineData("{name: a, version: 1.2.0, dependencies: [{name: b, repository: c}]}", "dependencies[0].version: must be")]
    [InlineData("", "Chart.yaml:1:1: error: is missing or empty")]
    public async Task Judges_what_a_chart_declares(string chart, string expected)
    {
        sample.Write("chart/Chart.yaml", chart);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{chart: server, version: 2.1.0}", null)]
    [InlineData("{chart: '', version: ''}", null)]
    [InlineData("{chart: server, version: 2.0.9}", "upstream.version: is 2.0.9, but Chart.yaml pins server at v2.1.0")]
    public async Task Compares_the_pin_with_the_values(string upstream, string? expected)
    {
        sample.Write("chart/values.yaml", $"catalystBlueprint: {{upstream: {upstream}}}");
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("crds", "0.5.3", null)]
    [InlineData("crds", "0.6.0", "Chart.yaml:5:18: error: dependencies[1].version: charts/ holds crds 0.6.0, not ~0.5")]
    [InlineData("other", "0.5.3", "dependencies[1]: the chart is hollow: charts/ does not hold crds; run helm dependency build")]
    public async Task A_built_chart_holds_each_dependency(string name, string version, string? expected)
    {
        sample.Folder.Write("app/chart/charts/server-v2.1.0.tgz", Pack(Metadata("server", "v2.1.0")));
        sample.Write($"chart/charts/{name}/Chart.yaml", $"{{name: {name}, version: {version}}}");
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task A_package_holds_each_dependency_packed_or_unpacked()
    {
        var (chart, server) = (Text("bp-app/Chart.yaml", Umbrella), Metadata("server", "v2.1.0", under: "bp-app/charts/"));
        sample.Folder.Write(
            "whole.tgz", Pack(chart, server, ("./bp-app/charts/crds-0.5.0.tgz", Pack(Metadata("crds", "0.5.0")))));
        sample.Folder.Write("app/bp-app-1.2.0.tgz", Pack(chart, server));

        Assert.Empty(await sample.CheckAsync("whole.tgz"));
        await sample.AssertFindsAsync("app/bp-app-1.2.0.tgz/bp-app/Chart.yaml:5:5: error: dependencies[1]: the chart is hollow");
    }

    [Fact]
    public async Task A_bundled_Blueprint_must_not_be_hollow_either()
    {
        sample.Write("chart/Chart.yaml", Sample.OwnChart);
        sample.Folder.Write("app/chart/charts/bp-leaf-1.0.0.tgz", Pack(Metadata("bp-leaf", "1.0.0")));
        await sample.AssertFindsAsync("bp-leaf-1.0.0.tgz/bp-leaf/Chart.yaml:1:1: error: dependencies: the chart is hollow");
    }

    [Fact]
    public async Task Refuses_what_is_not_a_packaged_chart()
    {
        var whole = Pack(Metadata("a", "1.0.0"), ("a/large", [.. Enumerable.Range(0, 50_000).SelectMany(BitConverter.GetBytes)]));

        Assert.Contains("is not a whole gzipped tar archive", await FindingAsync("<html>Not Found</html>"u8.ToArray()));
        Assert.Contains("is not a whole gzipped tar archive", await FindingAsync(whole[..(whole.Length / 2)]));
        Assert.Contains("holds no <chart>/Chart.yaml", await FindingAsync(Pack(Text("a/README.md", ""))));
    }

    [Fact]
    public async Task Refuses_archives_past_the_limits()
    {
        var half = Pack(Metadata("b", "1.0.0"), ("b/zeros", new byte[(ArchiveReader.MaxMebibytes / 2) << 20]));
        var large = Pack(Metadata("a", "1.0.0"), ("a/charts/b.tgz", half), ("a/charts/c.tgz", half));
        var crowded = Pack([.. Enumerable.Range(0, ArchiveReader.MaxEntries + 1).Select(index => Text($"a/{index}", ""))]);
        var deep = Enumerable.Range(0, Chart.MaxNesting + 1).Aggregate(
            Pack(Metadata("a", "1.0.0")), (inner, _) => Pack(Text("a/Chart.yaml", Sample.OwnChart), ("a/charts/a.tgz", inner)));

        Assert.Contains("unpacks to more than 100 MiB", await FindingAsync(large));
        Assert.Contains("has more than 20000 files", await FindingAsync(crowded));
        Assert.Contains("nested more than 8 deep", await FindingAsync(deep));
    }

    [Fact]
    public void A_damaged_archive_is_read_or_refused()
    {
        var tar = Tar(TarEntryFormat.Pax, Text("a/Chart.yaml", Umbrella), Text("a/values.yaml", "a: b"));
        var (random, refused) = (new PCG(5, 6), 0);
        for (var round = 0; round < 2_000; round++)
        {
            var damaged = tar.ToArray();
            damaged[random.Next(512 * 6)] = (byte)random.Next(256);
            var error = Record.Exception(
                () => new ArchiveReader().Read("a.tgz", () => new MemoryStream(Gzip(damaged))).Read("Chart.yaml"));
            Assert.True(error is null or UnreadableException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 1_999);
    }

    private static (string, byte[]) Text(string path, string text) => (path, Encoding.UTF8.GetBytes(text));

    private static (string, byte[]) Metadata(string name, string version, string under = "") =>
        Text($"{under}{name}/Chart.yaml", $"{{name: {name}, version: {version}}}");

    private static byte[] Pack(params (string Path, byte[] Content)[] files) => Gzip(Tar(TarEntryFormat.Gnu, files));

    private static byte[] Tar(TarEntryFormat format, params (string Path, byte[] Content)[] files)
    {
        using var tar = new MemoryStream();
        using (var writer = new TarWriter(tar))
        {
            foreach (var (path, content) in files)
            {
                TarEntry entry = format == TarEntryFormat.Pax
                    ? new PaxTarEntry(TarEntryType.RegularFile, path)
                    : new GnuTarEntry(TarEntryType.RegularFile, path);
                entry.ModificationTime = DateTimeOffset.UnixEpoch;
                entry.DataStream = new MemoryStream(content);
                writer.WriteEntry(entry);
            }
        }

        return tar.ToArray();
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private async Task<string> FindingAsync(byte[] archive)
    {
        sample.Folder.Write("chart.tgz", archive);
        return Assert.Single(await sample.CheckAsync("chart.tgz"));
    }
}
