using System.Text.Json.Nodes;

namespace Crossplane.Fn.Packaging.Tests.Manual;

/// <summary>Every claim, Composition and Settings of the manual is whole, and the function accepts it.</summary>
[NeedsPrograms]
public sealed class ObjectTests
{
    private const string ShownToBeWrong = "invalid";
    private const string Xrd = "CompositeResourceDefinition";

    private static readonly string[] PlatformKinds = ["Settings", Xrd, "Composition"];

    public static TheoryData<string> PagesWithYaml =>
        [.. Page.All.Where(path => new Page(path).Listings.Any(listing => listing.Language == "yaml"))];

    [Theory]
    [MemberData(nameof(PagesWithYaml))]
    public async Task What_a_page_shows_is_valid(string path)
    {
        var shown = ObjectsOf(new Page(path));

        Assert.Empty(shown.Where(item => IsFragment(item.Json)).Select(item => $"Line {item.Listing.Line} is only a part."));
        Assert.All(shown.Where(item => item.Json.Group().StartsWith("dynadot.")), item => StrictSchemas.CheckOurs(item.Json));
        foreach (var listing in shown.Where(item => IsForTheFunction(item.Json, shown)).Select(item => item.Listing).Distinct())
        {
            var result = await ValidateAsync(listing, shown);

            var expected = listing.Mark == ShownToBeWrong ? 1 : 0;
            Assert.True(result.ExitCode == expected, $"The listing at line {listing.Line} gives:\n{result.Output}{result.Error}");
        }
    }

    private static List<Shown> ObjectsOf(Page page) =>
    [
        .. from listing in page.Listings
           where listing.Language == "yaml"
           from json in Yaml.ParseAll(listing.Text).OfType<JsonObject>()
           select new Shown(listing, json),
    ];

    // Nothing could run it, and a reader has to guess the rest.
    private static bool IsFragment(JsonObject json) =>
        json["kind"] is null && json.Any(field => field.Key is "spec" or "postgres" or "resources" or "patches");

    private static bool IsForTheFunction(JsonObject json, List<Shown> shown) =>
        PlatformKinds.Contains(json.Kind())
        || json.Group() == "compose.openova.io"
        || shown.Select(item => item.Json).OfKind(Xrd).Any(xrd => $"{xrd["spec"]!["group"]}" == json.Group());

    /// <summary>Beside a listing go the page's Settings, XRDs and Compositions: of each, the last one shown so far.</summary>
    private static async Task<ProcessResult> ValidateAsync(Listing listing, List<Shown> shown)
    {
        var platform = shown
            .Where(item => PlatformKinds.Contains(item.Json.Kind()))
            .Where(item => item.Listing.Mark != ShownToBeWrong || item.Listing == listing)
            .GroupBy(item => (item.Json.Kind(), $"{item.Json["metadata"]?["name"]}"))
            .Select(same => same.LastOrDefault(item => item.Listing.Line <= listing.Line) ?? same.First())
            .Where(item => item.Listing != listing);

        using var folder = new TempFolder();
        folder.Write("listing.yaml", listing.Text);
        folder.Write("platform.yaml", string.Concat(platform.Select(item => $"---\n{item.Json.ToJsonString()}\n")));
        var flavour = listing.Mark == "namespaced" ? "namespaced" : "claims";
        return await ChildProcess.RunAsync(
            ChildProcess.Built("openova-compose"), ["validate", "--flavour", flavour, folder.Root]);
    }

    private sealed record Shown(Listing Listing, JsonObject Json);
}
