using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>What Flux's kustomize-controller does with a Kustomization.</summary>
internal sealed class FluxKustomization(PlacedObject definition) : Deliverer(definition)
{
    public const string Group = "kustomize.toolkit.fluxcd.io";

    private readonly FluxVariables variables = new(definition.Document);

    public override Owner Owner => field ??= new Owner(Owner.Flux, Definition, Prunes, Cascades);

    public override string? RemoteCluster =>
        Document.TextAt("spec.kubeConfig.secretRef.name") ?? Document.TextAt("spec.kubeConfig.configMapRef.name");

    public override IEnumerable<string> Paths => [SourcePath];

    public override IEnumerable<FluxReference> Needs => variables.Sources.Prepend(Source);

    private bool Prunes => Spec.Field("prune").IsTrue();

    private bool Cascades => !Spec.Field("suspend").IsTrue() && Spec.Field("deletionPolicy").AsText() switch
    {
        "Orphan" => false,
        "Delete" or "WaitForTermination" => true,
        _ => Prunes,
    };

    private string SourcePath => Spec.Field("path").AsText()?.TrimStart('/') ?? "";

    private FluxReference Source => FluxSources.ReferenceIn(Spec.Field("sourceRef"), Document.Namespace);

    public override IEnumerable<Delivery> Deliveries(DeliveryContext context)
    {
        var adjustments = new Adjustments(Document, "spec", "targetNamespace");
        var origin = context.Cluster.Find(Source)?.TextAt("spec.url") is { } url ? OwnRepository.Bare(url) : Source.Name;
        var selection = new JsonArray(origin, SourcePath, Spec.Field("postBuild")?.DeepClone(), RemoteCluster);
        if (SourcePath.Contains("${", StringComparison.Ordinal))
        {
            return [new Delivery.OutOfSight("its path has a variable whose value is not known", adjustments, selection)];
        }

        if (context.Sources.Find(Source, SourcePath) is not { } source)
        {
            return [new Delivery.OutOfSight("its files are not in this repository", adjustments, selection)];
        }

        var checkout = source.Checkout;
        if (checkout.Reach(source.Top.Then(SourcePath), source.Top) is not { } folder || !checkout.Tree.IsFolder(folder))
        {
            return [new Delivery.Missing("spec.path")];
        }

        var generated = KustomizationFile.In(checkout.Tree, folder) is null ? EntriesOf(checkout, folder) : null;
        var staging = Stager.Stage(checkout, folder, adjustments, generated);
        var usesVariables = staging.Resources.Exists(resource => resource.File.MentionsOurGroup && resource.File.Mentions("${"));
        var overruling = usesVariables ? variables.UnseenAfterKnown(context.Cluster) : [];
        var track = source.Track with { Source = string.Join(' ', overruling.Prepend(source.Track.Source)) };
        return [new Delivery.OfFolder(staging, track)];
    }

    public override Document Finish(Document built, ClusterObjects cluster, ICollection<Problem> problems)
    {
        if (variables.AreSubstituted)
        {
            built = PostBuild.Apply(built, name => variables.Named(name, cluster), problems);
        }

        // Unknown variables in this Kustomization itself reach its objects through its namespace and its patches.
        if (Document.Unknowns.Count > 0)
        {
            built = PostBuild.ApplyUnknown(built);
        }

        foreach (var section in new[] { "labels", "annotations" })
        {
            foreach (var (name, value) in Spec.At("commonMetadata", section).Fields())
            {
                var setAt = Document.Locate($"spec.commonMetadata.{section}.{name}");
                built = built.With(["metadata", section, name], $"{value}", setAt);
            }
        }

        return built;
    }

    // Flux takes every YAML file below the folder, and a folder with a kustomization as a whole.
    private static IEnumerable<string> EntriesOf(Checkout checkout, string folder) =>
        checkout.Tree.List(folder).SelectMany(entry => entry switch
        {
            { IsFolder: false } => IsApplied(checkout, entry.Path) ? [entry.Path] : [],
            _ when KustomizationFile.In(checkout.Tree, entry.Path) is not null => [entry.Path],
            _ => EntriesOf(checkout, entry.Path),
        });

    private static bool IsApplied(Checkout checkout, string file) =>
        Path.GetExtension(file) is ".yaml" or ".yml" && HoldsObjects(checkout.Read(file));
}
