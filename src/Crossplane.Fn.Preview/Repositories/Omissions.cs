using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>
/// Describes what cannot be evaluated. Each fingerprint holds just what can reach a claim, so that other changes stay quiet.
/// </summary>
internal sealed class Omissions(Scan scan, Interest interest)
{
    private readonly List<ClaimChart> charts = ClaimChart.In(scan);

    /// <summary>Whether a file has something of ours, or installs a chart that has.</summary>
    public bool Concerns(ParsedFile file) => interest.HoldsOurs(file) || file.Documents.Any(document => ChartOf(document) is not null);

    public IEnumerable<Unevaluated> OfTemplates() => charts.SelectMany(chart => chart.Parts())
        .Concat(scan.Templates.Select(scan.Checkout.ReadText).Where(file => file.Text.Contains($"{Api.Group}/", StringComparison.Ordinal)).Select(OfTemplate));

    public Unevaluated? OfTemplate(ParsedFile file) => file is { IsTemplate: true, MentionsOurGroup: true } ? OfTemplate(file.Content) : null;

    /// <summary>The carriers and the HelmReleases among the objects of a revision.</summary>
    public IEnumerable<Unevaluated> OfObjects(IReadOnlyList<PlacedObject> objects)
    {
        var values = objects.Where(placed => placed.Document.Kind is "ConfigMap" or "Secret")
            .ToLookup(placed => (placed.Placement.Scope, placed.Document.Name), placed => placed.Document);
        foreach (var (document, placement) in objects)
        {
            var place = KeyOf(placement, document);
            if (Carriers.Of(document, place, interest.FollowsDeliverers) is { } carrier)
            {
                yield return carrier;
            }
            else if (ChartOf(document) is { } chart)
            {
                var spec = document.Json.Field("spec");
                string[] shaping = ["chart", "chartRef", "releaseName", "targetNamespace", "valuesFrom", "postRenderers", "kubeConfig"];
                var more = spec.Field("valuesFrom").Items().SelectMany(source => values[(placement.Scope, source.Field("name").AsText() ?? "")]);
                var parts = shaping.Select(name => spec.Field(name)).Concat(more.Select(source => source.Json["data"] ?? source.Json["stringData"]));
                yield return OfRelease(place, document, chart.Select(spec.Field("values")) + Joined(parts));
            }
        }
    }

    public Unevaluated? OfChart(Deliverer deliverer, Delivery.OfChart delivery)
    {
        var chart = charts.Find(known => delivery.Folder is null ? known.IsNamed(delivery.Name) : known.Folder == delivery.Folder);
        var document = deliverer.Document;
        var source = delivery.Source!.DeepClone().AsObject();
        if (chart is null && !Carriers.HasClaim(document.Root))
        {
            return null;
        }

        var values = chart is not null && source["helm"] is JsonObject helm && helm.Remove("valuesObject", out var given) ? chart.Select(given) : "";
        var files = source.At("helm", "valueFiles").Items()
            .Select(name => name.AsText() is ['$', ..] named ? scan.Repository.Tops[0].Then(named.Split('/', 2)[^1]) : delivery.Folder?.Then(name.AsText() ?? ""))
            .Where(path => path is not null && scan.Checkout.Reach(path, scan.Repository.Tops[0]) is not null && scan.Checkout.Tree.IsFile(path))
            .SelectMany(path => scan.Checkout.Read(path!).Documents)
            .Select(file => chart?.Select(file.Json));
        var fingerprint = values + string.Concat(files) + Joined([source, document.Json.At("spec", "destination")]);
        return OfRelease($"{deliverer.Definition.Placement.Place} {delivery.Name}", document, fingerprint);
    }

    /// <summary>A new one can harm nothing, and neither can one that never deletes, unless it patches claims.</summary>
    public Unevaluated? OfUnseen(Deliverer deliverer, Delivery.OutOfSight delivery, IReadOnlyList<Patch> patches)
    {
        var (owner, adjustments) = (deliverer.Owner, delivery.Adjustments);
        var ours = patches.Where(patch => patch.MayTarget(interest.IsOurKind)).Select(patch => patch.Fingerprint).ToList();
        string[] shaping = [adjustments.NamespaceField, "namePrefix", "nameSuffix", "components"];
        var fingerprint = string.Concat(ours) + Joined(shaping.Select(adjustments.Value).Append(delivery.Source));
        var key = $"{deliverer.Definition.Placement.Place} {owner.Name} {adjustments.Field}";
        return owner.Prunes || owner.Cascades || ours.Count > 0
            ? new Unevaluated(key, deliverer.Document.Location, $"{owner.Name} may apply claims, and {delivery.Reason}", fingerprint)
            {
                MattersWhenAdded = false,
                MattersWhenRemoved = owner.Cascades,
            }
            : null;
    }

    public static Unevaluated OfRevision(Deliverer deliverer, Delivery.OfFolder delivery) => new(
        $"revision {deliverer.Definition.Placement.Place} {deliverer.Owner.Name} {delivery.Staging.Adjustments?.Field}",
        deliverer.Document.Location,
        $"{deliverer.Owner.Name} takes its claims from another branch, tag or address than before, or with other parameters",
        delivery.Revision)
    {
        MattersWhenAdded = false,
        MattersWhenRemoved = false,
    };

    public IEnumerable<Unevaluated> OfWithheld(Staging staging, Placement placement)
    {
        var local = staging.Withheld.Count == 0 ? [] : staging.WrittenObjects.Select(document => document.Name).ToHashSet();
        foreach (var withheld in staging.Withheld)
        {
            var entry = withheld.Entry?.ToJsonString() ?? "";
            if (withheld.IsChart && !entry.Contains(Api.Group, StringComparison.Ordinal) && !charts.Exists(chart => chart.IsNamed(withheld.Entry.Field("name").AsText())))
            {
                continue;
            }

            var patches = withheld.Overlays.SelectMany(overlay => overlay.Patches)
                .Where(patch => patch.MayTarget(interest.IsOurKind) && !patch.Names.All(name => name is not null && local.Contains(name)));
            yield return new Unevaluated(
                $"{placement.Place} {placement.Owner?.Name} {Names.Hash(entry, 32)}",
                withheld.Location,
                $"{withheld.What} may hold or change a claim, and nothing is fetched or run here",
                string.Join('\n', withheld.Overlays.Select(overlay => overlay.Shaping).Concat(patches.Select(patch => patch.Fingerprint))));
        }
    }

    /// <summary>Each file of a build that did not run, as far as it can reach a claim.</summary>
    public IEnumerable<Unevaluated> OfUnbuilt(Staging staging, Placement placement, IReadOnlyList<PlacedObject> written, string obstacle)
    {
        var prefix = $"unbuilt {placement.Place} {placement.Owner?.Name}";
        Unevaluated Part(Location location, string fingerprint) => new($"{prefix} {scan.KeyOf(location)}", location, obstacle, fingerprint);

        var wanted = written.Select(placed => placed.Document)
            .Where(document => interest.IsOurs(document) || interest.Steers(document) || ChartOf(document) is not null || Carriers.Embeds(document))
            .ToList();
        var kinds = wanted.Select(document => document.Kind).ToHashSet();
        var files = wanted.Select(document => AbsolutePaths.Of(document.Location.File)).ToHashSet();
        var leading = new HashSet<string>();
        foreach (var overlay in staging.Overlays)
        {
            var entries = overlay.Entries.FindAll(entry => leading.Contains(entry) || files.Contains(staging.Checkout.Tree.WrittenAt(entry)));
            if (entries.Count > 0 || overlay.Written.Kind == "Component" || overlay == staging.Overlays[^1])
            {
                leading.Add(overlay.Folder);
                yield return Part(overlay.Written.Location, overlay.Shaping + string.Join(' ', entries.Select(entry => entry.From(overlay.Folder)).Order())) with
                {
                    HoldsOurs = overlay == staging.Overlays[^1],
                };
            }
        }

        var patches = staging.Patches.Where(patch => patch.Parts.Count > 0 && patch.MayTarget(kinds.Contains));
        var inputs = staging.CopiesValues || interest.GeneratesVariables(staging) ? staging.Copied.Select(staging.Checkout.ReadText) : [];
        foreach (var part in wanted.Select(document => Part(document.Location, document.Json.ToJsonString() + string.Concat(document.Unknowns)))
            .Concat(patches.Select(patch => Part(patch.Parts[0].Location, patch.Fingerprint)))
            .Concat(inputs.Select(file => Part(new Location(file.Name), file.Text))))
        {
            yield return part;
        }
    }

    private static string Joined(IEnumerable<JsonNode?> parts) => string.Join('\n', parts.Select(part => part?.ToJsonString()));

    private static Unevaluated OfRelease(string place, Document release, string fingerprint) => new(
        $"{place} {release.Kind} {release.Namespace}/{release.Name}",
        release.Location,
        $"{release.Kind} {release.Name} installs a Helm chart that makes a claim",
        fingerprint);

    private string KeyOf(Placement placement, Document document) =>
        document.Kind.Length == 0 ? scan.KeyOf(document.Location) : $"{placement.Place} {placement.Owner?.Name}";

    private Unevaluated OfTemplate(TextFile file) => new(
        $"template {scan.KeyOf(new Location(file.Name))}",
        new Location(file.Name),
        "it is a template with a claim in it; pipe what it yields into validate or diff",
        file.Text)
    {
        HoldsOurs = true,
    };

    private ClaimChart? ChartOf(Document document) => document.Kind == "HelmRelease"
        ? charts.Find(chart => chart.IsNamed(document.TextAt("spec.chart.spec.chart") ?? document.TextAt("spec.chartRef.name")))
        : null;
}
