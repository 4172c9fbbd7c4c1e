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
internal sealed class Interest
{
    private const string CrossplaneGroup = "apiextensions.crossplane.io";

    private readonly HashSet<string> kinds =
    [
        Api.PostgresDatabase, Api.PostgresqlInstance, Api.DynadotPoolAllocation, $"X{Api.PostgresDatabase}",
        $"X{Api.PostgresqlInstance}", $"X{Api.DynadotPoolAllocation}", "Composition", "CompositeResourceDefinition",
    ];

    private readonly HashSet<(string Kind, string Name)> referenced = [];

    public Interest(IReadOnlyList<Scan> scans)
    {
        var files = scans.SelectMany(scan => scan.Files).ToList();
        string[] kindFields = ["spec.names.kind", "spec.claimNames.kind", "spec.compositeTypeRef.kind"];
        var definitions = files.SelectMany(file => file.Documents).Where(document => document.Group == CrossplaneGroup);
        kinds.UnionWith(definitions.SelectMany(definition => kindFields.Select(definition.TextAt)).OfType<string>());

        var referring = files.Where(file => file.Mentions("substituteFrom") || file.Mentions(FluxKustomization.Group) || file.Mentions("ArtifactGenerator"));
        referenced.UnionWith(referring.SelectMany(file => file.Documents).Where(document => document.Kind != "HelmRelease").SelectMany(ReferencesIn));
        FollowsDeliverers = scans.Any(scan => scan.IsPart) || files.Exists(HoldsOurs);
    }

    /// <summary>False for a repository without any claim, for which Kustomize need not run at all.</summary>
    public bool FollowsDeliverers { get; }

    /// <summary>The folders whose build held something of ours in the earlier revision, by their keys.</summary>
    public HashSet<string> Builds { get; } = [];

    public bool IsOurKind(string kind) => kinds.Contains(kind);

    /// <summary>Claims, Settings, Compositions and XRDs, and what may be a misspelling of one.</summary>
    public bool IsOurs(Document document) =>
        kinds.Contains(document.Kind) || document.Kind == Api.Settings || document.Group == CrossplaneGroup
        || document.ApiVersion.Contains(Api.Group, StringComparison.Ordinal);

    public bool HoldsOurs(ParsedFile file) => file.Documents.Any(document => IsOurs(document) || Carriers.Embeds(document, file))
        || (file.Fault is not null && file.MentionsOurGroup);

    /// <summary>Deliverers, and the sources and variables that they name.</summary>
    public bool Steers(Document document) => Deliverer.IsOne(document) || Carriers.MakesDeliverers(document)
        || ClusterObjects.NamesOf(document).Any(IsReferenced);

    public bool Steers(Staging staging) => staging.WrittenObjects.Any(Steers) || GeneratesVariables(staging)
        || staging.Resources.Exists(resource => resource.File.Fault is not null && resource.File.Mentions(FluxKustomization.Group));

    public bool GeneratesVariables(Staging staging) => staging.Overlays.Exists(overlay =>
        overlay.Json["configMapGenerator"].Items().Any(made => IsReferenced(("ConfigMap", made.Field("name").AsText() ?? "")))
        || overlay.Json["secretGenerator"].Items().Any(made => IsReferenced(("Secret", made.Field("name").AsText() ?? ""))));

    // An overlay may still give the name a prefix or a suffix.
    private bool IsReferenced((string Kind, string Name) written) => referenced.Contains(written)
        || (written.Kind is "ConfigMap" or "Secret" && referenced.Any(known => known.Kind == written.Kind
            && (known.Name.StartsWith($"{written.Name}-", StringComparison.Ordinal) || known.Name.EndsWith($"-{written.Name}", StringComparison.Ordinal))));

    // A reference may be in a patch, which is text, and that in another patch.
    private static IEnumerable<(string Kind, string Name)> ReferencesIn(Document document) => document.Root.Descendants()
        .SelectMany(value => value switch
        {
            YamlMap map when new Document(map) is { Kind.Length: > 0 } reference
                && reference.TextAt("name") is { } name => [(reference.Kind, name)],
            YamlScalar { Text: var text } when text.Contains("kind:", StringComparison.Ordinal) && text.Contains("name:", StringComparison.Ordinal) =>
                YamlReader.Read(new TextFile("", text), []).SelectMany(ReferencesIn),
            _ => [],
        });
}
