namespace Crossplane.Fn.Cli.Tests.Rendering;

public sealed class ExampleTests
{
    public static MatrixTheoryData<string, string> Examples { get; } = new(
        ["quickstart", "backends", "newapi", "production", "restore", "standby", "resources"],
        ["claims", "namespaced"]);

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_renders_to_its_expected_output(string example, string flavour)
    {
        string[] arguments = ["render", Repository.PathOf($"examples/{example}"), "--flavour", flavour];

        var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), arguments);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        ExpectedFile.Matches($"examples/{example}/expected-{flavour}.txt", result.Output);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void What_they_compose_passes_the_upstream_schemas(string example, string flavour)
    {
        var objects = Yaml.ParseAll(File.ReadAllText(Repository.PathOf($"examples/{example}/expected-{flavour}.txt")));

        Assert.True(objects.Count >= 2);
        Assert.All(
            objects.Where(found => $"{found["apiVersion"]}" is not ("compose.openova.io/v1alpha1" or "db.cloud.example/v1")),
            UpstreamSchemas.Check);
    }
}
