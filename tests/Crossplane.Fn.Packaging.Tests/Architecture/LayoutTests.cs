using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Crossplane.Fn.Packaging.Tests.Architecture;

/// <summary>The walls of docs/architecture.md.</summary>
public sealed class LayoutTests
{
    private const string Terminal = @"System\.Console$|System\.CommandLine\.";
    private const string Routes = @"Microsoft\.AspNetCore\.";
    private const string Network = @"System\.Net\.(Http\.|Dns$|Sockets\.Socket$)|Npgsql\.|k8s\.";
    private const string Machine = @"System\.IO\.(File|Directory)|System\.Diagnostics\.Process|System\.(Random|TimeProvider)$";

    private static readonly Dictionary<string, string[]> References = new()
    {
        ["Crossplane.Fn"] = [],
        ["Crossplane.Fn.Allocator"] = ["Crossplane.Fn.Pool"],
        ["Crossplane.Fn.Blueprints"] = ["Crossplane.Fn.Preview"],
        ["Crossplane.Fn.Cli"] = ["Crossplane.Fn.Blueprints", "Crossplane.Fn.Preview"],
        ["Crossplane.Fn.Compose"] = ["Crossplane.Fn", "Crossplane.Fn.Pool"],
        ["Crossplane.Fn.Function"] = ["Crossplane.Fn.Compose"],
        ["Crossplane.Fn.Kubernetes"] = [],
        ["Crossplane.Fn.Pool"] = [],
        ["Crossplane.Fn.Preview"] = ["Crossplane.Fn.Compose"],
        ["Crossplane.Fn.Provider"] = ["Crossplane.Fn", "Crossplane.Fn.Allocator", "Crossplane.Fn.Kubernetes"],
    };

    public static TheoryData<string> Projects => [.. SourceProject.Names];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_below_it_and_opens_its_internals_only_to_tests(string name)
    {
        var project = new SourceProject(name);

        Assert.Equal(References[name], project.References);
        Assert.All(project.Friends, friend => Assert.EndsWith(".Tests", friend));
    }

    [Theory]
    [InlineData("Crossplane.Fn.Pool", $"{Terminal}|{Routes}|{Network}|{Machine}")]
    [InlineData("Crossplane.Fn.Compose", $"{Terminal}|{Routes}|{Network}|{Machine}")]
    [InlineData("Crossplane.Fn.Allocator", $"{Terminal}|{Routes}")]
    [InlineData("Crossplane.Fn.Kubernetes", $"{Terminal}|{Routes}")]
    [InlineData("Crossplane.Fn.Preview", $"{Terminal}|{Routes}|{Network}")]
    [InlineData("Crossplane.Fn.Blueprints", $"{Terminal}|{Routes}|{Network}")]
    public void A_project_uses_no_type_that_is_not_its_job(string name, string foreign)
    {
        using var assembly = new PEReader(File.OpenRead(new SourceProject(name).AssemblyPath));
        var metadata = assembly.GetMetadataReader();

        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();

        Assert.Contains("System.Object", used);
        Assert.All(used, type => Assert.DoesNotMatch($"^({foreign})", type));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_depends_on_one_that_depends_on_it(string name)
    {
        var dependencies = new SourceProject(name).FolderDependencies();

        Assert.Empty(dependencies.Select(folder => CycleAfter([folder.Key], dependencies)).OfType<string>());
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        var names = SourceProject.Names.SelectMany(name => new SourceProject(name).TypeNames);

        Assert.Distinct(names);
    }

    private static string? CycleAfter(string[] trail, ILookup<string, string> dependencies) => dependencies[trail[^1]]
        .Select(next => trail.Contains(next) ? string.Join(" -> ", [.. trail, next]) : CycleAfter([.. trail, next], dependencies))
        .FirstOrDefault(cycle => cycle is not null);
}
