namespace Crossplane.Fn.Packaging.Tests;

/// <summary>The packed tool and library, used outside the checkout as the docs say.</summary>
[NeedsPrograms]
public sealed class NuGetTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static string Feed
    {
        get
        {
            var feed = Environment.GetEnvironmentVariable("PACKED_NUGET");
            Assert.SkipWhen(string.IsNullOrEmpty(feed), "PACKED_NUGET does not name the output folder of dotnet pack.");
            return feed;
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_installed_tool_renders_a_claim()
    {
        folder.Write("claim.yaml", Project.Read("examples/quickstart/database.yaml"));
        await Shell.RunAsync(folder.Root, "dotnet tool install --tool-path tools --source \"$1\" openova-compose", Feed);

        var rendered = Yaml.ParseAll(await Shell.RunAsync(folder.Root, "tools/openova-compose render claim.yaml"));

        Assert.Contains(rendered.OfKind("Object"), item => item["spec"]!["forProvider"]!["manifest"]!.Kind() == "Cluster");
    }

    [Fact]
    public async Task The_example_builds_against_the_library_package_and_serves()
    {
        // A package folder of its own keeps this build of the library out of the user's cache, which supplies the rest.
        const string Build = """
            cache=$(dotnet nuget locals global-packages --list --force-english-output | cut -d' ' -f2-)
            dotnet new console --name function-bucket --output . --no-restore
            dotnet add package Crossplane.Fn --version "$2" --no-restore
            cp "$3" .
            dotnet build --output out --packages packages --source "$1" --source "$cache" --disable-build-servers
            """;
        await Shell.RunAsync(folder.Root, Build, Feed, Project.Version, Repository.PathOf("examples/function/Program.cs"));

        using var function = await ServedFunction.StartAsync(folder.PathOf("out/function-bucket"));

        Assert.Contains("bucket", (await function.CallAsync("{spec: {region: fsn}}")).Desired.Resources.Keys);
    }
}
