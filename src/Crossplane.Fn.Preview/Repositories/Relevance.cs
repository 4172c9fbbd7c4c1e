using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>
/// Which objects can have a bearing on a claim, so that nothing else is built. Two revisions share one, or what only one
/// of them built would look added or removed.
/// </summary>
internal sealed class Relevance
{
    private readonly HashSet<string> kinds =
    [
        Api.PostgresDatabase, Api.PostgresqlInstance, Api.DynadotPoolAllocation, $"X{Api.PostgresDatabase}",
        $"X{Api.PostgresqlInstance}", $"X{Api.DynadotPoolAllocation}", CrossplaneApi.Composition, CrossplaneApi.Xrd,
    ];

    private readonly HashSet<(string Kind, string Name)> referenced = [];
    private readonly Dictionary<Scan, List<ClaimChart>> charts;

    public Relevance(IReadOnlyList<Scan> scans)
    {
        var files = scans.SelectMany(scan => scan.Files).ToList();
        string[] kindFields = ["spec.names.kind", "spec.claimNames.kind", "spec.compositeTypeRef.kind"];
        var definitions = files.SelectMany(file => file.Documents).Where(document => document.Group == CrossplaneApi.Group);
        kinds.UnionWith(definitions.SelectMany(definition => kindFields.Select(definition.TextAt)).OfType<string>());

        Carriers = new Carriers(definitions.Where(CallsOurFunction).SelectMany(OwnKindsOf).ToHashSet());
        FollowsDeliverers = files.Exists(HoldsOurs)
            || scans.Any(scan => scan.IsPart || ClaimChart.In(scan, Carriers.HasClaim).Count > 0);
        bool Matters(string template) => Carriers.HasClaim(template) || Carriers.HasFoundation(template);
        charts = scans.ToDictionary(scan => scan, scan => FollowsDeliverers ? ClaimChart.In(scan, Matters) : []);

        var referring = files.Where(MayHoldReferences).SelectMany(file => file.Documents);
        referenced.UnionWith(referring.Where(HasReferencesThatMatter).SelectMany(ReferencesIn));
    }

    public Carriers Carriers { get; }

    /// <summary>False for a repository without any claim, for which Kustomize need not run at all.</summary>
    public bool FollowsDeliverers { get; }

    /// <summary>The folders whose build held something of ours in the earlier revision, by their keys.</summary>
    public HashSet<string> Builds { get; } = [];

    /// <summary>An XRD, or the Configuration package that brings ours.</summary>
    public static bool DefinesKinds(Document document) => document.Kind == CrossplaneApi.Xrd
        || (document.Kind == "Configuration"
            && document.TextAt("spec.package")?.Contains("/configuration-compose", StringComparison.Ordinal) == true);

    public List<ClaimChart> ChartsIn(Scan scan) => charts[scan];

    public bool IsOurKind(string kind) => kinds.Contains(kind);

    /// <summary>Claims, Settings, Compositions and XRDs, and what may be a misspelling of one.</summary>
    public bool IsOurs(Document document) =>
        kinds.Contains(document.Kind) || document.Kind == Api.Settings || document.Group == CrossplaneApi.Group
        || document.ApiVersion.Contains(Api.Group, StringComparison.Ordinal) || DefinesKinds(document);

    public bool HoldsOurs(ParsedFile file) =>
        file.Documents.Any(document => IsOurs(document) || Carriers.Embeds(document, file))
        || (file.Fault is not null && file.MentionsOurGroup);

    /// <summary>Whether it decides what is applied: a deliverer, or a source or variables that one names.</summary>
    public bool Steers(Document document) =>
        Deliverer.IsOne(document) || Carriers.Steers(document) || ClusterObjects.NamesOf(document).Any(IsReferenced);

    public bool Steers(Staging staging) =>
        staging.WrittenObjects.Any(Steers)
        || GeneratesVariables(staging)
        || staging.Resources.Exists(resource => IsBrokenDeliverer(resource.File));

    public bool GeneratesVariables(Staging staging) => staging.Overlays.Exists(overlay =>
        GeneratesReferenced(overlay, "configMapGenerator", "ConfigMap")
        || GeneratesReferenced(overlay, "secretGenerator", "Secret"));

    private static bool IsBrokenDeliverer(ParsedFile file) => file.Fault is not null && Deliverer.IsMentionedIn(file);

    private static bool CallsOurFunction(Document composition) =>
        composition.Json.At("spec", "resources") is not null
        || composition.Json.At("spec", "pipeline").Items().Any(ComposeStep.IsOne);

    private static IEnumerable<string> OwnKindsOf(Document composition) =>
        composition.TextAt("spec.compositeTypeRef.kind") is { } kind
        && composition.TextAt("spec.compositeTypeRef.apiVersion") != Api.Version
            ? [kind, Claim.KindOf(kind)]
            : [];

    private bool HasReferencesThatMatter(Document document) =>
        document.Kind != "HelmRelease" || charts.Values.Any(found => found.Exists(chart => chart.IsInstalledBy(document)));

    private bool GeneratesReferenced(Overlay overlay, string list, string kind) =>
        overlay.Json[list].Items().Any(generator => IsReferenced((kind, generator.Field("name").AsText() ?? "")));

    private bool IsReferenced((string Kind, string Name) written)
    {
        if (referenced.Contains(written))
        {
            return true;
        }

        return written.Kind is "ConfigMap" or "Secret"
            && referenced.Any(known => known.Kind == written.Kind && MayBecome(written.Name, known.Name));
    }

    // An overlay may still give a name a prefix or a suffix.
    private static bool MayBecome(string written, string built) =>
        built.StartsWith($"{written}-", StringComparison.Ordinal) || built.EndsWith($"-{written}", StringComparison.Ordinal);

    private static bool MayHoldReferences(ParsedFile file) =>
        new[] { "substituteFrom", "valuesFrom", "ArtifactGenerator", FluxKustomization.Group }.Any(file.Mentions);

    private static IEnumerable<(string Kind, string Name)> ReferencesIn(Document document) =>
        document.Root.Descendants().SelectMany(ReferencesAt);

    private static IEnumerable<(string Kind, string Name)> ReferencesAt(YamlValue value)
    {
        if (value is YamlMap map)
        {
            var reference = new Document(map);
            return reference.Kind.Length > 0 && reference.TextAt("name") is { } name ? [(reference.Kind, name)] : [];
        }

        // A reference may be in a patch, which is text, and that patch in another one.
        var text = (value as YamlScalar)?.Text ?? "";
        var mayBePatch = text.Contains("kind:", StringComparison.Ordinal) && text.Contains("name:", StringComparison.Ordinal);
        return mayBePatch ? YamlReader.ReadInline(text).SelectMany(ReferencesIn) : [];
    }
}
