using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>What Flux's kustomize-controller does with a Kustomization.</summary>
internal sealed class FluxKustomization(PlacedObject definition) : Deliverer(definition)
{
    public const string Group = "kustomize.toolkit.fluxcd.io";

    private readonly Dictionary<string, Variable?> variables = [];

    public override Owner Owner => field ??= new Owner(
        Owner.Flux,
        Definition,
        Prunes: Spec.Field("prune").IsTrue(),
        Cascades: !Spec.Field("suspend").IsTrue() && Spec.Field("deletionPolicy").AsText() switch
        {
            "Orphan" => false,
            "Delete" or "WaitForTermination" => true,
            _ => Spec.Field("prune").IsTrue(),
        });

    public override string? RemoteCluster =>
        Document.TextAt("spec.kubeConfig.secretRef.name") ?? Document.TextAt("spec.kubeConfig.configMapRef.name");

    public override IEnumerable<string> Paths => [SourcePath];

    public override IEnumerable<Needed> Needs => VariableSources.Prepend(Source);

    private string SourcePath => Spec.Field("path").AsText()?.TrimStart('/') ?? "";

    private Needed Source => FluxSources.ReferenceIn(Spec.Field("sourceRef"), Document.Namespace);

    private IEnumerable<Needed> VariableSources =>
        Spec.At("postBuild", "substituteFrom").Items().Select(source => FluxSources.ReferenceIn(source, Document.Namespace));

    public override IEnumerable<Delivery> Deliveries(Surroundings surroundings)
    {
        var adjustments = new Adjustments(Document, "spec", "targetNamespace");
        if (SourcePath.Contains("${", StringComparison.Ordinal))
        {
            return [new Delivery.OutOfSight("its path has a variable whose value is not known", adjustments, Selection())];
        }

        if (surroundings.Sources.Find(Source, SourcePath) is not { } source)
        {
            return [new Delivery.OutOfSight("its files are not in this repository", adjustments, Selection())];
        }

        var checkout = source.Checkout;
        if (checkout.Reach(source.Top.Then(SourcePath), source.Top) is not { } folder || !checkout.Tree.IsFolder(folder))
        {
            return [];
        }

        var generated = KustomizationFile.In(checkout.Tree, folder) is null ? EntriesOf(checkout, folder) : null;
        return [new Delivery.OfFolder(Stager.Stage(checkout, folder, adjustments, generated), source.Revision)];
    }

    public override Document Finish(Document built, ClusterObjects cluster, ICollection<Problem> problems)
    {
        var postBuild = Spec.Field("postBuild");
        if (postBuild.Field("substitute").Fields().Any() || VariableSources.Any() || postBuild.Field("substituteStrategy").AsText() == "Always")
        {
            built = PostBuild.Apply(built, name => variables.TryGetValue(name, out var known) ? known : variables[name] = Find(name, cluster), problems);
        }

        // What its own Kustomization left open comes in with its namespace and its patches.
        if (Document.Unknowns.Count > 0)
        {
            built = PostBuild.ApplyUnknown(built);
        }

        foreach (var section in new[] { "labels", "annotations" })
        {
            foreach (var (name, value) in Spec.At("commonMetadata", section).Fields())
            {
                built = built.With(["metadata", section, name], $"{value}", Document.Locate($"spec.commonMetadata.{section}.{name}"));
            }
        }

        return built;
    }

    // Flux takes every YAML file below the folder, and a folder with a kustomization as a whole.
    private static IEnumerable<string> EntriesOf(Checkout checkout, string folder) => checkout.Tree.List(folder)
        .SelectMany(entry => entry.IsFolder
            ? KustomizationFile.In(checkout.Tree, entry.Path) is null ? EntriesOf(checkout, entry.Path) : [entry.Path]
            : Path.GetExtension(entry.Path) is ".yaml" or ".yml" && HoldsObjects(checkout.Read(entry.Path)) ? [entry.Path] : []);

    private JsonArray Selection() =>
        new(Source.Name, SourcePath, Spec.Field("postBuild")?.DeepClone(), RemoteCluster);

    // The inline ones have the last word, and a later ConfigMap or Secret overrules an earlier one.
    private Variable? Find(string name, ClusterObjects cluster)
    {
        if (VariableIn(Document, $"spec.postBuild.substitute.{name}") is { } inline)
        {
            return inline;
        }

        var unseen = VariableSources.Where(source => cluster.Find(source) is null).ToList();
        return VariableSources.Reverse().Select(source => VariableIn(cluster.Find(source), name, source.Kind)).FirstOrDefault(found => found is not null)
            ?? (unseen.Count == 0 ? null : new Variable(null, Fingerprint: string.Join('\n', unseen.Select(FingerprintOf))));

        string FingerprintOf(Needed source) =>
            string.Join(' ', cluster.Written(source).Select(written => VariableIn(written, name, "Secret")?.Fingerprint).Prepend(source.Name));
    }

    // A Secret's value stays unknown even where it can be read, so that no plan prints it.
    private static Variable? VariableIn(Document? source, string name, string kind)
    {
        if (source is null)
        {
            return null;
        }

        if (kind != "Secret" && source.ValueAt("sops") is null)
        {
            return VariableIn(source, $"data.{name}");
        }

        var text = source.SpellingOf($"stringData.{name}") ?? source.SpellingOf($"data.{name}");
        return text is null ? null : new Variable(null, Fingerprint: Names.Hash(text, 32));
    }

    private static Variable? VariableIn(Document holder, string field) =>
        holder.Unknowns.FirstOrDefault(unknown => unknown.Path == field) is { } open ? new Variable(null, Fingerprint: open.Fingerprint)
        : holder.SpellingOf(field) is { } text ? new Variable(text.Replace("\n", ""), holder.Locate(field))
        : null;
}
