using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>
/// Describes what cannot be evaluated. Each fingerprint holds just what can reach a claim, so that other changes stay quiet.
/// </summary>
internal sealed class Omissions(Scan scan, Relevance relevance)
{
    public HelmReleases Releases { get; } = new(scan, relevance.ChartsIn(scan));

    /// <summary>Whether a file has something of ours, or installs a chart that has.</summary>
    public bool Concerns(ParsedFile file) => relevance.HoldsOurs(file) || file.Documents.Any(Releases.InstallsClaim);

    /// <summary>The files of Helm charts, and those of other template engines.</summary>
    public IEnumerable<Unevaluated> OfTemplates()
    {
        var others = scan.Templates.Select(scan.Checkout.ReadText)
            .Where(file => file.Text.Contains($"{Api.Group}/", StringComparison.Ordinal));
        return Releases.Charts.SelectMany(chart => chart.Parts(relevance.Carriers)).Concat(others.Select(OfTemplate));
    }

    public Unevaluated? OfTemplate(ParsedFile file) =>
        file is { IsTemplate: true, MentionsOurGroup: true } ? OfTemplate(file.Content) : null;

    /// <summary>The carriers and the HelmReleases among the objects of a revision.</summary>
    public IEnumerable<Unevaluated> OfObjects(IReadOnlyList<PlacedObject> objects)
    {
        var valueSources = objects.Where(placed => placed.Document.Kind is "ConfigMap" or "Secret")
            .ToLookup(placed => placed.Document.Name);
        foreach (var (document, placement) in objects)
        {
            var place = document.Kind.Length == 0 ? scan.KeyOf(document.Location) : placement.Key;
            IEnumerable<Document> SourcesNamed(string name) =>
                valueSources[name].Where(source => !source.Placement.IsApartFrom(placement)).Select(source => source.Document);

            var omission = relevance.Carriers.Of(document, place, relevance.FollowsDeliverers)
                ?? Releases.OfHelmRelease(document, place, SourcesNamed);
            if (omission is not null)
            {
                yield return omission;
            }
        }
    }

    /// <summary>The files from which ApplicationSets take their parameters.</summary>
    public IEnumerable<Unevaluated> OfGeneratorFiles(IReadOnlyList<PlacedObject> objects) =>
        from set in objects.Select(placed => placed.Document)
        where relevance.FollowsDeliverers && Carriers.MakesDeliverers(set)
        from pattern in set.Json.At("spec", "generators").Walk()
        where pattern.Path.Contains("git.files[", StringComparison.Ordinal) && pattern.Value.AsText() is not null
        let glob = new Glob(pattern.Value.AsText()!, starsCrossFolders: true)
        from file in scan.Files
        where glob.Matches(scan.KeyOf(file.Path))
        let reason = $"ApplicationSet {set.Name} makes an Application from this file"
        let content = Fingerprints.Of(file.Documents.Select(parameters => parameters.Json))
        select new Unevaluated($"parameters {scan.KeyOf(file.Path)}", new Location(file.Content.Name), reason, content)
        {
            MattersWhenAdded = false,
        };

    /// <summary>For a deliverer whose files are out of sight. Null if it neither deletes anything nor patches claims.</summary>
    public Unevaluated? OfUnseen(Deliverer deliverer, Delivery.OutOfSight delivery, IReadOnlyList<Patch> patches)
    {
        var (owner, adjustments) = (deliverer.Owner, delivery.Adjustments);
        var ours = patches.Where(patch => patch.MayTarget(relevance.IsOurKind)).Select(patch => patch.Fingerprint).ToList();
        if (!owner.Prunes && !owner.Cascades && ours.Count == 0)
        {
            return null;
        }

        string[] shaping = [adjustments.NamespaceField, "namePrefix", "nameSuffix", "components"];
        var fingerprint = string.Concat(ours) + Fingerprints.Of(shaping.Select(adjustments.Value).Append(delivery.Source));
        var reason = $"{owner.Name} may apply claims, and {delivery.Reason}";
        return new Unevaluated($"{deliverer.Key} {adjustments.Field}", deliverer.Document.Location, reason, fingerprint)
        {
            MattersWhenAdded = false,
            MattersWhenRemoved = owner.Cascades,
        };
    }

    public static IEnumerable<Unevaluated> OfTrack(Deliverer deliverer, Track track)
    {
        var reason = $"{deliverer.Owner.Name} takes its claims from another branch, tag or address, or with other overrides";
        var source = new Unevaluated($"source {deliverer.Key}", deliverer.Document.Location, reason, track.Source)
        {
            MattersWhenAdded = false,
            MattersWhenRemoved = false,
        };
        return track.Selection is { } selection
            ? [source, source with { Key = $"selection {deliverer.Key}", Fingerprint = selection }]
            : [source];
    }

    /// <summary>The entries of a build that Kustomize is not shown.</summary>
    public IEnumerable<Unevaluated> OfWithheld(Staging staging, Placement placement)
    {
        if (staging.Withheld.Count == 0)
        {
            return [];
        }

        var localNames = staging.WrittenObjects.Select(document => document.Name).ToHashSet();
        return staging.Withheld.Where(MayHoldClaim).Select(withheld => new Unevaluated(
            $"{placement.Key} {Names.Hash(TextOf(withheld), 32)}",
            withheld.Location,
            $"{withheld.What} may hold or change a claim, and nothing is fetched or run here",
            FingerprintOf(withheld, localNames)));
    }

    /// <summary>Each file of a build that did not run, as far as it can reach a claim.</summary>
    public IEnumerable<Unevaluated> OfUnbuilt(
        Staging staging, Placement placement, IEnumerable<Document> written, string obstacle) =>
        new UnbuiltFiles(scan, staging, placement, obstacle)
            .Reaching([.. written.Where(BearsOnClaims)], relevance.GeneratesVariables(staging));

    private bool BearsOnClaims(Document document) =>
        relevance.IsOurs(document)
        || relevance.Steers(document)
        || document.Kind == "Namespace"
        || Releases.InstallsClaim(document)
        || relevance.Carriers.Embeds(document);

    private static string TextOf(Withheld withheld) => withheld.Entry?.ToJsonString() ?? "";

    private bool MayHoldClaim(Withheld withheld) =>
        !withheld.IsChart
        || TextOf(withheld).Contains(Api.Group, StringComparison.Ordinal)
        || Releases.ChartNamed(withheld.Entry.Field("name").AsText()) is not null;

    // A patch that names only objects of the repository cannot reach what was withheld.
    private string FingerprintOf(Withheld withheld, HashSet<string> localNames)
    {
        var patches = withheld.Overlays.SelectMany(overlay => overlay.Patches)
            .Where(patch => patch.MayTarget(relevance.IsOurKind))
            .Where(patch => patch.Names.Any(name => name is null || !localNames.Contains(name)));
        var shapings = withheld.Overlays.Select(overlay => overlay.Shaping);
        return string.Join('\n', shapings.Concat(patches.Select(patch => patch.Fingerprint)));
    }

    private Unevaluated OfTemplate(TextFile file) => new(
        $"template {scan.KeyOf(new Location(file.Name))}",
        new Location(file.Name),
        "it is a template with a claim in it; pipe what it yields into validate or diff",
        file.Text)
    {
        HoldsOurs = true,
    };
}
