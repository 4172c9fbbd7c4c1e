using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>A chart of the repository whose templates make a claim, or what claims depend on. Helm is not run.</summary>
internal sealed partial class ClaimChart
{
    private const string Reason = "a Helm chart makes a claim, or what one needs, from this; compare what helm template yields";

    private readonly Scan scan;
    private readonly string folder;
    private readonly List<TextFile> claims;
    private readonly List<TextFile> helpers;
    private readonly JsonObject description;

    // The values at the top that a claim's template can read; null if it can read any.
    private readonly HashSet<string>? valueNames;

    private ClaimChart(Scan scan, string folder, List<TextFile> templates, Func<string, bool> matters, bool hasSubchart)
    {
        (this.scan, this.folder) = (scan, folder);
        description = DescriptionOf(scan, folder);
        claims = templates.FindAll(template => matters(template.Text));
        var usesHelpers = claims.Exists(template => Inclusion().IsMatch(template.Text));
        helpers = usesHelpers ? [.. templates.Except(claims).Where(template => Definition().IsMatch(template.Text))] : [];

        // A use without a name, such as "toYaml .Values", can read any value.
        var uses = claims.Concat(helpers).SelectMany(template => ValueName().Matches(template.Text));
        var names = uses.Select(use => use.Groups[1].Value).ToHashSet();
        valueNames = hasSubchart || names.Contains("") ? null : names;
    }

    public string Folder => folder;

    /// <summary>The charts that have a template that <paramref name="matters"/>, or a subchart with one.</summary>
    public static List<ClaimChart> In(Scan scan, Func<string, bool> matters)
    {
        var templates = scan.ChartFolders.Distinct().ToDictionary(folder => folder, folder => TemplatesOf(scan, folder));
        var holding = templates.Keys.Where(folder => templates[folder].Exists(template => matters(template.Text))).ToList();
        return
        [
            .. from folder in templates.Keys
               let hasSubchart = holding.Exists(other => IsSubchart(scan, other, folder))
               where hasSubchart || holding.Contains(folder)
               select new ClaimChart(scan, folder, templates[folder], matters, hasSubchart),
        ];
    }

    /// <param name="chart">A chart's name, or a path or an address that ends in one.</param>
    public bool IsNamed(string? chart) =>
        chart?.TrimEnd('/').Split('/')[^1] is { } name
        && (name == Path.GetFileName(folder) || name == description["name"].AsText());

    public bool IsInstalledBy(Document release) =>
        release.Kind == "HelmRelease" && IsNamed(release.TextAt("spec.chart.spec.chart") ?? release.TextAt("spec.chartRef.name"));

    /// <summary>The fingerprint of those among some values that can reach a claim.</summary>
    public string FingerprintOf(JsonNode? values) =>
        Fingerprints.OfFields(values.Fields().Where(value => valueNames is null || valueNames.Contains(value.Key)));

    /// <summary>Each of its files, as far as it can reach a claim.</summary>
    public IEnumerable<Unevaluated> Parts(Carriers carriers)
    {
        List<Unevaluated> parts =
        [
            .. claims.Select(template => Part(template, template.Text) with { HoldsOurs = carriers.HasClaim(template.Text) }),
            .. helpers.Select(template => Part(template, template.Text)),
            .. ValueFiles().Select(PartOfValues),
        ];
        var ignore = folder.Then(".helmignore");
        if (scan.Checkout.Tree.IsFile(ignore))
        {
            var rules = scan.Checkout.ReadText(ignore);
            parts.Add(Part(rules, rules.Text));
        }

        var dependencies = valueNames is null ? description["dependencies"]?.ToJsonString() : "";
        parts.Add(Part(scan.Checkout.ReadText(folder.Then("Chart.yaml")), $"{description["name"]} {dependencies}"));
        return parts.Where(part => part.Fingerprint.Length > 0);
    }

    private static List<TextFile> TemplatesOf(Scan scan, string folder)
    {
        var (tree, templates) = (scan.Checkout.Tree, folder.Then("templates"));
        return tree.IsFolder(templates) ? [.. tree.FilesIn(templates, _ => true).Select(scan.Checkout.ReadText)] : [];
    }

    private static JsonObject DescriptionOf(Scan scan, string folder) =>
        scan.Checkout.Read(folder.Then("Chart.yaml")).Documents is [var first, ..] ? first.Json : [];

    private static bool IsSubchart(Scan scan, string chart, string parent)
    {
        var name = DescriptionOf(scan, chart)["name"].AsText();
        var dependencies = DescriptionOf(scan, parent)["dependencies"].Items().Select(entry => entry.Field("name").AsText());
        return chart != parent && (chart.IsWithin(parent) || dependencies.Contains(name));
    }

    private IEnumerable<ParsedFile> ValueFiles() => scan.Checkout.Tree
        .FilesIn(folder, entry => entry.Name is not ("templates" or "charts" or "crds"))
        .Where(ManifestFiles.HasManifestExtension)
        .Where(file => Path.GetFileName(file) is not ("Chart.yaml" or "values.schema.json"))
        .Select(scan.Checkout.Read);

    private Unevaluated PartOfValues(ParsedFile file) => file.Fault is null
        ? Part(file.Content, string.Concat(file.Documents.Select(values => FingerprintOf(values.Json))))
        : Part(file.Content, file.Content.Text);

    private Unevaluated Part(TextFile file, string fingerprint) =>
        new($"chart {scan.KeyOf(new Location(file.Name))}", new Location(file.Name), Reason, fingerprint);

    [GeneratedRegex(@"\b(include|template|tpl)\s")]
    private static partial Regex Inclusion();

    [GeneratedRegex(@"\{\{-?\s*define\s")]
    private static partial Regex Definition();

    [GeneratedRegex(@"\.Values\b(?:\.(\w+))?|\btpl\s")]
    private static partial Regex ValueName();
}
