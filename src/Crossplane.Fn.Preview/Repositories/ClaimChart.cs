using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>A Helm chart of the repository that has a claim in its templates. Helm is not run.</summary>
internal sealed partial class ClaimChart
{
    private const string Reason = "a Helm chart makes a claim from this; pipe helm template into validate or diff";

    private readonly Scan scan;
    private readonly string folder;
    private readonly List<TextFile> claims;
    private readonly List<TextFile> helpers;
    private readonly JsonObject description;

    // The values at the top that a claim's template can read; null if it can read any.
    private readonly HashSet<string>? valueNames;

    private ClaimChart(Scan scan, string folder, List<TextFile> templates, bool hasSubchart)
    {
        (this.scan, this.folder) = (scan, folder);
        description = DescriptionOf(scan, folder);
        claims = templates.FindAll(template => HoldsClaim(template.Text));
        var usesHelpers = claims.Exists(template => Inclusion().IsMatch(template.Text));
        helpers = templates.FindAll(template => usesHelpers && Definition().IsMatch(template.Text) && !claims.Contains(template));
        var names = claims.Concat(helpers).SelectMany(template => ValueName().Matches(template.Text)).Select(use => use.Groups[1].Value);
        valueNames = hasSubchart || names.Contains("") ? null : [.. names];
    }

    public string Folder => folder;

    public static List<ClaimChart> In(Scan scan)
    {
        var tree = scan.Checkout.Tree;
        var templates = scan.ChartFolders.Distinct().ToDictionary(
            folder => folder,
            folder => tree.IsFolder(folder.Then("templates"))
                ? tree.FilesIn(folder.Then("templates"), _ => true).Select(scan.Checkout.ReadText).ToList()
                : []);
        var holding = templates.Keys.Where(folder => templates[folder].Exists(template => HoldsClaim(template.Text))).ToList();
        return
        [
            .. from folder in templates.Keys
               let hasSubchart = holding.Exists(other => other != folder && (other.IsWithin(folder) || DependsOn(scan, folder, other)))
               where hasSubchart || holding.Contains(folder)
               select new ClaimChart(scan, folder, templates[folder], hasSubchart),
        ];
    }

    /// <param name="chart">A chart's name, or a path or an address that ends in one.</param>
    public bool IsNamed(string? chart) =>
        chart?.TrimEnd('/').Split('/')[^1] is { } name && (name == Path.GetFileName(folder) || name == description["name"].AsText());

    /// <summary>The part of some values that can reach a claim.</summary>
    public string Select(JsonNode? values) => string.Join(
        '\n', values.Fields().Where(value => valueNames?.Contains(value.Key) != false).Select(value => $"{value.Key}: {value.Value?.ToJsonString()}"));

    /// <summary>Each of its files, as far as it can reach a claim.</summary>
    public IEnumerable<Unevaluated> Parts()
    {
        var tree = scan.Checkout.Tree;
        var values = tree.FilesIn(folder, entry => entry.Name is not ("templates" or "charts" or "crds"))
            .Where(file => ManifestFiles.HasManifestExtension(file) && Path.GetFileName(file) is not ("Chart.yaml" or "values.schema.json"))
            .Select(scan.Checkout.Read)
            .Select(file => Part(file.Content, file.Fault is null ? string.Concat(file.Documents.Select(set => Select(set.Json))) : file.Content.Text));
        var identity = $"{description["name"]} {(valueNames is null ? description["dependencies"]?.ToJsonString() : "")}";
        var ignore = folder.Then(".helmignore");
        return claims.Select(template => Part(template, template.Text) with { HoldsOurs = true })
            .Concat(helpers.Select(template => Part(template, template.Text)))
            .Concat(values)
            .Concat(tree.IsFile(ignore) && scan.Checkout.ReadText(ignore) is var rules ? [Part(rules, rules.Text)] : [])
            .Append(Part(scan.Checkout.ReadText(folder.Then("Chart.yaml")), identity))
            .Where(part => part.Fingerprint.Length > 0);
    }

    private static bool HoldsClaim(string template) => ClaimLine().IsMatch(template);

    private static JsonObject DescriptionOf(Scan scan, string folder) =>
        scan.Checkout.Read(folder.Then("Chart.yaml")).Documents is [var first, ..] ? first.Json : [];

    private static bool DependsOn(Scan scan, string folder, string other) => DescriptionOf(scan, folder)["dependencies"].Items()
        .Any(dependency => dependency.Field("name").AsText() == DescriptionOf(scan, other)["name"].AsText());

    private Unevaluated Part(TextFile file, string fingerprint) =>
        new($"chart {scan.KeyOf(new Location(file.Name))}", new Location(file.Name), Reason, fingerprint);

    [GeneratedRegex($@"compose\.openova\.io/v|kind:\s*""?X?({Api.PostgresDatabase}|{Api.PostgresqlInstance}|{Api.DynadotPoolAllocation})\b")]
    private static partial Regex ClaimLine();

    [GeneratedRegex(@"\b(include|template|tpl)\s")]
    private static partial Regex Inclusion();

    [GeneratedRegex(@"\{\{-?\s*define\s")]
    private static partial Regex Definition();

    [GeneratedRegex(@"\.Values\b(?:\.(\w+))?|\btpl\s")]
    private static partial Regex ValueName();
}
