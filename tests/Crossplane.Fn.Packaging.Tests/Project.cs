using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>What this checkout ships.</summary>
internal static class Project
{
    /// <summary>The one kind of Crossplane that we ship and whose schema the upstream data lacks.</summary>
    public const string Activation = "ManagedResourceActivationPolicy";

    public static string Version { get; } =
        XDocument.Load(Repository.PathOf("Directory.Build.props")).Descendants("Version").Single().Value;

    public static string Read(string relative) => File.ReadAllText(Repository.PathOf(relative));

    public static Task<string> PackageYamlAsync(string name) =>
        Shell.RunAsync(Repository.Root, "scripts/package-contents.sh \"$1\"", name);

    public static async Task<IReadOnlyList<JsonNode>> PackageAsync(string name) => Yaml.ParseAll(await PackageYamlAsync(name));

    public static Task<string> KustomizeYamlAsync(string folder)
    {
        Shell.SkipWithout("kubectl");
        return Shell.RunAsync(Repository.Root, "kubectl kustomize \"$1\"", folder);
    }

    public static async Task<IReadOnlyList<JsonNode>> KustomizeAsync(string folder) =>
        Yaml.ParseAll(await KustomizeYamlAsync(folder));

    /// <summary>With package/, which the examples build on.</summary>
    public static Task CopyExamplesAsync(TempFolder folder) =>
        Shell.RunAsync(Repository.Root, "cp -r examples package \"$1\"", folder.Root);

    /// <summary>What Crossplane calls a package that it installs as a dependency: its repository as a DNS label.</summary>
    public static string InstalledName(string package) => package.Split(':')[0].Split('/', 2)[1].Replace('/', '-');

    public static string Kind(this JsonNode resource) => $"{resource["kind"]}";

    public static string Name(this JsonNode resource) => $"{resource["metadata"]!["name"]}";

    public static string Group(this JsonNode resource) => $"{resource["apiVersion"]}".Split('/') is [var group, _] ? group : "";

    public static IEnumerable<JsonNode> OfKind(this IEnumerable<JsonNode> resources, string kind) =>
        resources.Where(resource => resource.Kind() == kind);

    public static IEnumerable<JsonNode> Items(this JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    public static IEnumerable<string> Texts(this JsonNode? list) => list.Items().Select(item => $"{item}");
}
