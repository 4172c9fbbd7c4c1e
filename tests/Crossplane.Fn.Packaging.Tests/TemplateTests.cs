using System.Xml.Linq;
using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>The template's function, built against this checkout. <see cref="NuGetTests"/> has the packed one.</summary>
[NeedsPrograms]
public sealed class TemplateTests
{
    private const string Template = "templates/crossplane-function";

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "function-example");

    [Fact]
    public async Task It_follows_its_buckets_readiness_and_tells_the_claim_of_a_wrong_field()
    {
        const string Composite = "{spec: {region: fsn}}";
        const string Bucket = "{apiVersion: storage.example/v1, status: {conditions: [{type: Ready, status: 'True'}]}}";
        using var function = await ServedFunction.StartAsync(Program);

        var first = await function.CallAsync(Composite);
        var later = await function.CallAsync(Composite, ("bucket", Bucket));
        var refused = await function.CallAsync("{spec: {region: fsn, versioned: 'yes'}}");

        Assert.Equal(Ready.False, first.Desired.Resources["bucket"].Ready);
        Assert.Equal(Ready.True, later.Desired.Resources["bucket"].Ready);
        Assert.Equal(Protocol.Severity.Fatal, Assert.Single(refused.Results).Severity);
        Assert.Equal(
            ("spec.versioned must be true or false.", Protocol.Target.CompositeAndClaim),
            (Assert.Single(refused.Conditions).Message, refused.Conditions[0].Target));
    }

    [Fact]
    public async Task It_takes_its_place_in_a_pipeline_with_function_compose()
    {
        const string SecondStep = """
                - step: database
                  functionRef: {name: function-compose}
                  input:
                    apiVersion: fn.compose.openova.io/v1alpha1
                    kind: Resources
                    resources: [{name: db, base: {apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase, spec: {}}}]
            """;
        using var folder = new TempFolder();
        folder.Write("composition.yaml", Project.Read($"{Template}/example/composition.yaml") + SecondStep);
        folder.Write("definition.yaml", Project.Read($"{Template}/example/definition.yaml"));
        folder.Write("storage.yaml", Project.Read($"{Template}/example/storage.yaml"));
        using var function = await CleartextFunction.StartAsync(Program);
        var tool = ChildProcess.Built("openova-compose");

        var without = await ChildProcess.RunAsync(tool, ["render", folder.Root]);
        var with = await ChildProcess.RunAsync(
            tool, ["render", folder.Root, "--function", $"function-example={function.Address}"]);

        Assert.Contains("left out here: bucket", without.Error);
        Assert.Equal((0, ""), (with.ExitCode, with.Error));
        Assert.Equal(["XStorage", "Bucket", "XPostgresDatabase"], Yaml.ParseAll(with.Output).Take(3).Select(item => item.Kind()));
    }

    [Fact]
    public void It_names_the_versions_that_this_checkout_builds_and_tests_with()
    {
        static IEnumerable<(string?, string?)> VersionsIn(string file, string element) =>
            from package in XDocument.Load(Repository.PathOf(file)).Descendants(element)
            select (package.Attribute("Include")?.Value, package.Attribute("Version")?.Value);

        string[] projects = ["src/Function.csproj", "tests/Function.Tests.csproj"];
        var named = projects.SelectMany(project => VersionsIn($"{Template}/{project}", "PackageReference"));
        var central = VersionsIn("Directory.Packages.props", "PackageVersion");

        Assert.Equal([("Crossplane.Fn", Project.Version)], named.Except(central));
    }

    [Fact]
    public void The_docs_show_it_as_it_is() =>
        Assert.Contains(Project.Read($"{Template}/src/StorageFunction.cs"), Project.Read("docs/how-to/write-a-function.md"));
}
