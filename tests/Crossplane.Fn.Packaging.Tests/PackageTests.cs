namespace Crossplane.Fn.Packaging.Tests;

/// <summary>Crossplane refuses a whole package for one object of the wrong kind.</summary>
[NeedsPrograms]
public sealed class PackageTests
{
    private const string Crd = "apiextensions.k8s.io/v1 CustomResourceDefinition";
    private const string Composition = "apiextensions.crossplane.io/v1 Composition";
    private const string Activation = $"apiextensions.crossplane.io/v1alpha1 {Project.Activation}";
    private const string XrdV1 = "apiextensions.crossplane.io/v1 CompositeResourceDefinition";
    private const string XrdV2 = "apiextensions.crossplane.io/v2 CompositeResourceDefinition";

    public static TheoryData<string> Configurations => ["configuration-compose", "configuration-compose-namespaced"];

    [Theory]
    [InlineData("function-compose", "Function", 2, Crd)]
    [InlineData("provider-dynadot", "Provider", 4, Crd)]
    [InlineData("configuration-compose", "Configuration", 6, Composition, XrdV1)]
    [InlineData("configuration-compose-namespaced", "Configuration", 7, Activation, Composition, XrdV2)]
    public async Task A_package_holds_its_metadata_and_only_kinds_that_it_may(
        string name, string kind, int objects, params string[] allowed)
    {
        var package = await Project.PackageAsync(name);

        Assert.Equal("meta.pkg.crossplane.io/v1", $"{package[0]["apiVersion"]}");
        Assert.Equal((kind, name), (package[0].Kind(), package[0].Name()));
        Assert.Equal(allowed, package.Skip(1).Select(item => $"{item["apiVersion"]} {item.Kind()}").Distinct());
        Assert.Equal(objects, package.Skip(1).DistinctBy(item => (item.Kind(), item.Name())).Count());
    }

    [Theory]
    [InlineData("function-compose")]
    [InlineData("provider-dynadot")]
    [MemberData(nameof(Configurations))]
    [NeedsUpstreamData]
    public async Task A_package_fits_Crossplanes_schemas(string name)
    {
        var package = await Project.PackageAsync(name);

        // The schema of 1.x requires a Provider's spec.controller, and that of 2.x lacks it. Neither parser needs it.
        var faults = package.Where(item => item.Kind() is not ("CustomResourceDefinition" or Project.Activation))
            .SelectMany(item => UpstreamSchemas.FindFaults(item));
        string[] known =
            name == "provider-dynadot" ? ["""/spec: Required properties ["controller"] are not present"""] : [];
        Assert.Equal(known, faults);
    }

    [Theory]
    [MemberData(nameof(Configurations))]
    public async Task Dependencies_have_the_form_that_1_18_knows_and_name_their_registry(string name)
    {
        var dependencies = (await Project.PackageAsync(name))[0]["spec"]!["dependsOn"].Items().ToList();

        Assert.Equal(3, dependencies.Count);
        Assert.All(dependencies, dependency =>
        {
            Assert.Matches("^(function|provider) version$", string.Join(' ', dependency.AsObject().Select(field => field.Key)));
            Assert.Matches(@"^[a-z]+(\.[a-z]+)+/[a-z-]+/[a-z-]+$", $"{dependency[0]}");
        });
    }

    [Theory]
    [MemberData(nameof(Configurations))]
    public async Task Compositions_call_the_function_by_the_name_that_it_is_installed_under(string name)
    {
        var package = await Project.PackageAsync(name);
        var function = package[0]["spec"]!["dependsOn"].Items().Single(dependency => dependency["function"] is not null);

        var called = package.OfKind("Composition").SelectMany(composition => composition["spec"]!["pipeline"].Items())
            .Select(step => $"{step["functionRef"]!["name"]}");
        Assert.Equal([Project.InstalledName($"{function["function"]}")], called.Distinct());
    }

    [Theory]
    [InlineData("function-compose")]
    [InlineData("provider-dynadot")]
    [InlineData("openova-compose")]
    public async Task Every_program_gives_its_version_and_help(string name)
    {
        var version = await ChildProcess.RunAsync(ChildProcess.Built(name), ["--version"]);
        var help = await ChildProcess.RunAsync(ChildProcess.Built(name), ["--help"]);

        Assert.Equal((0, Project.Version), (version.ExitCode, version.Output.Trim().Split('+')[0]));
        Assert.Equal(0, help.ExitCode);
        Assert.Contains($"Usage:\n  {name} ", help.Output);
    }
}
