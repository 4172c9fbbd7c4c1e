using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>What Argo CD does with an Application.</summary>
internal sealed class ArgoApplication(PlacedObject definition) : Deliverer(definition)
{
    public const string Group = "argoproj.io";

    private const string Finalizer = "resources-finalizer.argocd.argoproj.io";

    public override Owner Owner => field ??= new Owner(
        Owner.ArgoCd,
        Definition,
        Prunes: SyncsWithPruning && !HasOption("Prune=false"),
        Cascades: HasFinalizer && !HasOption("Delete=false"));

    public override string? RemoteCluster
    {
        get
        {
            var name = Document.TextAt("spec.destination.name") ?? Document.TextAt("spec.destination.server")?.TrimEnd('/');
            return name is "" or "in-cluster" or "https://kubernetes.default.svc" ? null : name;
        }
    }

    public override IEnumerable<string> Paths =>
        SourceFields.Select(source => Document.TextAt($"{source}.path")).OfType<string>();

    // Without automated syncs a person decides each time, and is taken to prune.
    private bool SyncsWithPruning => Spec.At("syncPolicy", "automated") is not { } automated || automated.Field("prune").IsTrue();

    private bool HasFinalizer => Document.Json.At("metadata", "finalizers").Items()
        .Any(name => name.AsText()?.StartsWith(Finalizer, StringComparison.Ordinal) == true);

    private IEnumerable<string> SourceFields => Spec.Field("sources") is JsonArray { Count: > 0 } sources
        ? sources.Select((_, index) => $"spec.sources[{index}]")
        : ["spec.source"];

    /// <summary>Whether an object is a hook, or is replaced by force.</summary>
    public static bool IsMadeAnew(Document document)
    {
        var options = document.Marked("argocd.argoproj.io/sync-options")?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return document.Marked("argocd.argoproj.io/hook") is not (null or "Skip")
            || (options.Contains("Force=true") && options.Contains("Replace=true"));
    }

    public override IEnumerable<Delivery> Deliveries(DeliveryContext context) =>
        SourceFields.Select(field => DeliveryOf(field, context.Repository)).OfType<Delivery>();

    public override Document Finish(Document built, ClusterObjects cluster, ICollection<Problem> problems)
    {
        const string Destination = "spec.destination.namespace";
        if (built.Namespace is null && built.Kind != "Namespace" && Document.TextAt(Destination) is { } name)
        {
            built = built.With(["metadata", "namespace"], name, Document.Locate(Destination));
        }

        return Document.Unknowns.Count > 0 ? PostBuild.ApplyUnknown(built) : built;
    }

    private bool HasOption(string option) => Spec.At("syncPolicy", "syncOptions").Items().Any(set => set.AsText() == option);

    private Delivery? DeliveryOf(string field, OwnRepository repository)
    {
        var source = Document.ValueAt(field)?.ToJson();
        if (source.Field("chart").AsText() is { } chart)
        {
            return new Delivery.OfChart(chart, source, Folder: null);
        }

        if (source.Field("path").AsText() is not { } path)
        {
            return null;
        }

        var checkout = repository.Checkout;
        var address = source.Field("repoURL").AsText();
        var adjustments = new Adjustments(Document, $"{field}.kustomize", "namespace");
        var selection = new JsonArray(
            OwnRepository.Bare(address), path, Spec.Field("destination")?.DeepClone(), source.Field("directory")?.DeepClone());
        if (repository.TopFor(address, path, isOwn: false) is not { } top)
        {
            return new Delivery.OutOfSight("its files are not in this repository", adjustments, selection);
        }

        if (checkout.Reach(top.Then(path), top) is not { } folder || !checkout.Tree.IsFolder(folder))
        {
            return new Delivery.Missing($"{field}.path");
        }

        if (source.Field("plugin") is not null)
        {
            selection.Add(source.Field("plugin")?.DeepClone());
            return new Delivery.OutOfSight("a plugin makes its objects", adjustments, selection);
        }

        if (checkout.Tree.IsFile(folder.Then("Chart.yaml")))
        {
            return new Delivery.OfChart(Path.GetFileName(folder), source, folder);
        }

        var hasKustomization = KustomizationFile.In(checkout.Tree, folder) is not null;
        var generated = hasKustomization ? null : FilesOf(checkout, folder, source.Field("directory"));
        var track = new Track(OwnRepository.Bare(address), $"{source.Field("targetRevision")} {OverridesIn(checkout, folder)}");
        return new Delivery.OfFolder(Stager.Stage(checkout, folder, adjustments, generated), track);
    }

    // Such files replace parts of the source. Only the images that an image updater writes there are known to be harmless.
    private string OverridesIn(Checkout checkout, string folder) => string.Concat(
        from name in new[] { ".argocd-source.yaml", $".argocd-source-{Document.Name}.yaml" }
        where checkout.Tree.IsFile(folder.Then(name))
        from written in checkout.Read(folder.Then(name)).Documents
        from value in written.Json.Walk()
        where value.Value is JsonValue && !value.Path.StartsWith("kustomize.images", StringComparison.Ordinal)
        select $"{value.Path}={value.Value} ");

    private static IEnumerable<string> FilesOf(Checkout checkout, string folder, JsonNode? options)
    {
        Glob? Pattern(string name) =>
            options.Field(name).AsText() is { Length: > 0 } text ? new Glob(text, starsCrossFolders: true) : null;

        var (include, exclude) = (Pattern("include"), Pattern("exclude"));
        bool IsSelected(string name) => (include is null || include.Matches(name)) && (exclude is null || !exclude.Matches(name));

        return checkout.Tree.FilesIn(folder, entry => options.Field("recurse").IsTrue() && entry.Name != ".git")
            .Where(file => ManifestFiles.HasManifestExtension(file) && !KustomizationFile.IsOne(file))
            .Where(file => IsSelected(file.From(folder)) && IsRendered(checkout.Read(file)));
    }

    private static bool IsRendered(ParsedFile file) => HoldsObjects(file) && !file.Mentions("+argocd:skip-file-rendering");
}
