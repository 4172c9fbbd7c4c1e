using System.IO.Compression;
using System.Xml.Linq;
using Crossplane.Fn.Packaging.Tests.Manual;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>The packed tool, template and library, used outside the checkout as the docs say.</summary>
[NeedsPrograms]
public sealed class NuGetTests : IDisposable
{
    // A home and a package folder of its own keep these builds out of the user's. Their cache supplies all other packages.
    private const string Isolate = """
        cache=$(dotnet nuget locals global-packages --list --force-english-output | cut -d' ' -f2-)
        export DOTNET_CLI_HOME=$PWD/home NUGET_PACKAGES=$PWD/packages DOTNET_NOLOGO=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false
        export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false
        echo "<configuration><packageSources><clear/><add key='feed' value='$1'/><add key='cache' value='$cache'/>
          </packageSources></configuration>" >nuget.config
        """;

    private const string InstallTool = "dotnet tool install --tool-path tools --source \"$1\" openova-compose";

    private readonly TempFolder folder = new();

    private static string Feed
    {
        get
        {
            var feed = Environment.GetEnvironmentVariable("PACKED_NUGET");
            Assert.SkipWhen(string.IsNullOrEmpty(feed), "PACKED_NUGET does not name the output folder of scripts/pack.sh.");
            return feed;
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_installed_tool_is_native_and_renders_a_claim()
    {
        await RunAsync(InstallTool);

        Assert.Empty(Directory.GetFiles(folder.PathOf("tools"), "*.dll", SearchOption.AllDirectories));
        await AssertRendersAsync("env -i tools/openova-compose");
    }

    [Theory]
    [InlineData("any")]
    [InlineData("linux-musl-x64")]
    public async Task A_platform_without_a_native_program_gets_the_portable_one(string platform)
    {
        // The installer goes by the list in the main package. Here this machine is made to stand for that platform.
        var main = folder.PathOf($"feed/openova-compose.{Project.Version}.nupkg");
        await RunAsync("cp -r \"$1\" feed");
        using (var package = ZipFile.Open(main, ZipArchiveMode.Update))
        {
            using var content = package.Entries.Single(entry => entry.Name == "DotnetToolSettings.xml").Open();
            var settings = XDocument.Load(content);
            var choices = settings.Descendants("RuntimeIdentifierPackage").ToList();
            var chosen = Assert.Single(choices, choice => choice.Attribute("RuntimeIdentifier")?.Value == platform);
            choices.Where(choice => choice != chosen).Remove();
            chosen.SetAttributeValue("RuntimeIdentifier", "any");
            content.SetLength(0);
            settings.Save(content);
        }

        await Shell.RunAsync(folder.Root, $"{Isolate}\n{InstallTool}", folder.PathOf("feed"));

        Assert.NotEmpty(Directory.GetFiles(folder.PathOf("tools"), "openova-compose.dll", SearchOption.AllDirectories));
        await AssertRendersAsync("tools/openova-compose");
    }

    [Fact]
    public async Task The_page_on_writing_a_function_leads_to_passing_tests_and_a_render()
    {
        // The page's own nuget.config names nuget.org. These keep its restore on this machine.
        const string Offline = """
            export PATH="$DOTNET_CLI_HOME/.dotnet/tools:$PATH" NuGetAudit=false
            export TreatWarningsAsErrors=true MSBuildTreatWarningsAsErrors=true
            export RestoreSources="$PWD/function-storage/feed;$cache"
            """;
        var steps = new Page("docs/how-to/write-a-function.md").Listings.Where(listing => listing.Language == "sh")
            .Select(listing => listing.Text.Replace("9443", $"{Loopback.FreePort()}"))
            .ToList();
        var inTerminals = steps[2].Split('\n')
            .Select(command => $"{Isolate}\n{Offline}\ncd function-storage\n{command}")
            .ToList();
        await RunAsync("mkdir -p checkout/artifacts; cp -r \"$1\" checkout/artifacts/nuget");

        var output = await RunAsync($"{Offline}\ncd checkout\n{steps[0]}{steps[1]}");
        using var function = new ChildProcess("bash", ["-ec", $"cd \"$0\"\n{inTerminals[0]}", folder.Root, Feed]);
        await function.UntilStartedAsync();
        var rendered = Yaml.ParseAll(await Shell.RunAsync(folder.Root, inTerminals[1], Feed));

        Assert.Matches(@"Failed:\s+0, Passed:\s+3,", output);
        Assert.Equal(["XStorage", "Bucket"], rendered.Select(Project.Kind));
        Assert.Equal("fsn", $"{rendered[1]["spec"]!["forProvider"]!["region"]}");
    }

    [Fact]
    public async Task The_template_gives_the_program_and_its_package_one_name()
    {
        await RunAsync($"""
            dotnet new install "$1/Crossplane.Fn.Templates.{Project.Version}.nupkg"
            dotnet new crossplane-function --name FunctionK8s
            """);

        Assert.Contains("<AssemblyName>function-k8s<", Made("src/Function.csproj"));
        Assert.Contains("name: function-k8s", Made("example/composition.yaml"));
        Assert.Equal("function-k8s", Yaml.Parse(Made("package/crossplane.yaml")).Name());
        Assert.Contains("/program/function-k8s ", Made("Dockerfile"));
        Assert.Contains("**/obj", Made(".dockerignore"));

        string Made(string file) => File.ReadAllText(folder.PathOf($"FunctionK8s/{file}"));
    }

    private async Task AssertRendersAsync(string tool)
    {
        folder.Write("claim.yaml", Project.Read("examples/quickstart/database.yaml"));

        var rendered = Yaml.ParseAll(await Shell.RunAsync(folder.Root, $"{tool} render claim.yaml"));

        Assert.Contains(rendered.OfKind("Object"), item => item["spec"]!["forProvider"]!["manifest"]!.Kind() == "Cluster");
    }

    private Task<string> RunAsync(string commands) => Shell.RunAsync(folder.Root, $"{Isolate}\n{commands}", Feed);
}
