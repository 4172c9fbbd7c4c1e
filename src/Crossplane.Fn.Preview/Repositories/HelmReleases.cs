using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Describes the Flux HelmReleases and Argo CD Applications that install a chart with a claim in it.</summary>
internal sealed class HelmReleases(Scan scan, List<ClaimChart> charts)
{
    // The fields of a HelmRelease, besides its values, that can change what its chart yields.
    private static readonly string[] ShapingFields =
        ["chart", "chartRef", "releaseName", "targetNamespace", "valuesFrom", "postRenderers", "kubeConfig"];

    public List<ClaimChart> Charts => charts;

    public ClaimChart? ChartNamed(string? name) => Charts.Find(chart => chart.IsNamed(name));

    public bool InstallsClaim(Document document) => ChartOf(document) is not null;

    /// <summary>Null for anything but a HelmRelease of such a chart.</summary>
    /// <param name="release">Any object.</param>
    /// <param name="place">What tells it from its namesakes elsewhere.</param>
    /// <param name="sourcesNamed">Finds the ConfigMaps and Secrets of its cluster.</param>
    public Unevaluated? OfHelmRelease(Document release, string place, Func<string, IEnumerable<Document>> sourcesNamed)
    {
        if (ChartOf(release) is not { } chart)
        {
            return null;
        }

        var spec = release.Json.Field("spec");
        var moreValues =
            from reference in spec.Field("valuesFrom").Items()
            from source in sourcesNamed(reference.Field("name").AsText() ?? "")
            select source.Json["data"] ?? source.Json["stringData"];
        var shaping = ShapingFields.Select(name => spec.Field(name));
        var files = ValueFiles(spec.At("chart", "spec", "valuesFiles"), scan.Repository.Tops[0]).Select(file => file.Json);
        var values = string.Concat(files.Append(spec.Field("values")).Select(chart.FingerprintOf));
        return Describe(release, place, values + Fingerprints.Of(shaping.Concat(moreValues)));
    }

    /// <summary>Null if neither the chart nor the Application's values have a claim.</summary>
    public Unevaluated? OfApplication(Deliverer deliverer, Delivery.OfChart delivery)
    {
        var application = deliverer.Document;
        var chart = delivery.Folder is null ? ChartNamed(delivery.Name) : Charts.Find(known => known.Folder == delivery.Folder);
        if (chart is null && !Carriers.HasBuiltInClaim(application.Root))
        {
            return null;
        }

        var source = delivery.Source!.DeepClone().AsObject();
        var values = chart is null ? "" : TakeInlineValues(source, chart);
        var files = string.Concat(
            ValueFiles(source.At("helm", "valueFiles"), delivery.Folder).Select(file => chart?.FingerprintOf(file.Json)));
        var rest = Fingerprints.Of([source, application.Json.At("spec", "destination")]);
        return Describe(application, $"{deliverer.Definition.Placement.Place} {delivery.Name}", values + files + rest);
    }

    private static Unevaluated Describe(Document release, string place, string fingerprint) => new(
        $"{place} {release.Kind} {release.Namespace}/{release.Name}",
        release.Location,
        $"{release.Kind} {release.Name} installs a Helm chart that makes a claim, or what one needs",
        fingerprint);

    // They are removed from the source, so that only those count which can reach a claim.
    private static string TakeInlineValues(JsonObject source, ClaimChart chart) =>
        source["helm"] is JsonObject helm && helm.Remove("valuesObject", out var values) ? chart.FingerprintOf(values) : "";

    private ClaimChart? ChartOf(Document document) => Charts.Find(chart => chart.IsInstalledBy(document));

    private IEnumerable<Document> ValueFiles(JsonNode? names, string? folder) =>
        from name in names.Items()
        let path = PathOf(name.AsText() ?? "", folder)
        where path is not null && IsInRepository(path)
        from values in scan.Checkout.Read(path).Documents
        select values;

    // A name such as $values/apps/shop.yaml starts from the top of another source, which is taken to be this repository.
    private string? PathOf(string name, string? folder) =>
        name is ['$' or '/', ..] ? scan.Repository.Tops[0].Then(name.Split('/', 2)[^1]) : folder?.Then(name);

    private bool IsInRepository(string path) =>
        scan.Checkout.Reach(path, scan.Repository.Tops[0]) is not null && scan.Checkout.Tree.IsFile(path);
}
