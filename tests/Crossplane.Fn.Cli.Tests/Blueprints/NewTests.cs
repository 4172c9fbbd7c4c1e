using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class NewTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cnpg")]
    [InlineData("shared")]
    [InlineData("cozystack")]
    [InlineData("external")]
    public async Task Wires_in_a_database_of_any_backend(string backend)
    {
        await CreateAsync("bp-notes", "--depends-on", "postgres", "--backend", backend);

        var (status, output, error) = await Tool.RunAsync(
            "blueprint", "resolve", folder.Root, "--config", folder.PathOf("tests/config.yaml"), "--size", "medium",
            "--namespace", "a");

        Assert.Equal((0, ""), (status, error));
        var documents = Sample.Parse(output);
        Assert.Equal(backend, $"{documents[0].At("spec", "backend")}");
        Assert.Equal("notes-db", $"{documents[1].At("dependencies", "db", "connectionSecret")}");
        Assert.Equal(0, (await Tool.PipeAsync(output, "render", "-")).ExitCode);
        Assert.Contains(
            ".Values.dependencies.db.connectionSecret", File.ReadAllText(folder.PathOf("chart/templates/deployment.yaml")));
    }

    [Fact]
    public async Task Leaves_the_database_out_unless_asked()
    {
        await CreateAsync("no", "--depends-on", "bp-keycloak", "--depends-on", "valkey");

        var (_, output, _) = await Tool.RunAsync("blueprint", "resolve", folder.Root);

        Assert.Equal("---\nreplicas: 1\n# Also needs bp-keycloak\n# Also needs bp-valkey\n", output);
    }

    [Theory]
    [InlineData("chart/templates/service.yaml")]
    [InlineData("chart")]
    public async Task Writes_nothing_where_anything_is_in_the_way(string existing)
    {
        var path = folder.Write(existing, "mine");

        var (status, _, error) = await Tool.RunAsync("blueprint", "new", "notes", "--output", folder.Root);

        Assert.Equal(1, status);
        Assert.StartsWith($"{path} exists already, so nothing was written.", error);
        Assert.Equal([path], Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories));
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("../notes")]
    [InlineData("Notes")]
    [InlineData("2048")]
    [InlineData("notes --backend shared")]
    [InlineData("notes --depends-on postgres --backend mysql")]
    [InlineData("notes --depends-on notes")]
    [InlineData("notes --depends-on a:b")]
    public async Task Refuses_wrong_usage(string arguments)
    {
        var (status, _, _) = await Tool.RunAsync(["blueprint", "new", .. arguments.Split(' '), "--output", folder.Root]);

        Assert.Equal(2, status);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private async Task CreateAsync(params string[] arguments)
    {
        var (status, _, error) = await Tool.RunAsync(["blueprint", "new", .. arguments, "--output", folder.Root]);
        Assert.Equal((0, ""), (status, error));

        (status, var findings, _) = await Tool.RunAsync("blueprint", "check", "--strict", folder.Root);
        Assert.Equal((0, ""), (status, findings));
    }
}
