using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>What a deliverer makes of one of its sources.</summary>
internal abstract record Delivery
{
    /// <summary>A folder of this repository.</summary>
    public sealed record OfFolder(Staging Staging, Track Track) : Delivery;

    /// <summary>A path in this repository that leads to no folder.</summary>
    public sealed record Missing(string Field) : Delivery;

    /// <summary>A Helm chart, here or elsewhere.</summary>
    public sealed record OfChart(string Name, JsonNode? Source, string? Folder) : Delivery;

    /// <summary>Files that are not at hand, or that another program would have to read.</summary>
    public sealed record OutOfSight(string Reason, Adjustments Adjustments, JsonNode? Source) : Delivery;
}

/// <summary>What a deliverer can look at.</summary>
internal sealed record DeliveryContext(OwnRepository Repository, ClusterObjects Cluster)
{
    public FluxSources Sources { get; } = new(Repository, Cluster);
}

/// <summary>An object that applies a folder to a cluster: a Flux Kustomization or an Argo CD Application.</summary>
internal abstract class Deliverer(PlacedObject definition)
{
    public Document Document => definition.Document;

    public PlacedObject Definition => definition;

    public abstract Owner Owner { get; }

    /// <summary>Its place and its name, which tell it from every other one.</summary>
    public string Key => Owner.Key;

    /// <summary>The name of the cluster that it applies to, if that is not the one that it runs in.</summary>
    public abstract string? RemoteCluster { get; }

    /// <summary>The folders that it names, as they are written.</summary>
    public abstract IEnumerable<string> Paths { get; }

    public virtual IEnumerable<FluxReference> Needs => [];

    protected JsonNode? Spec => Document.Json.Field("spec");

    public static bool IsOne(Document document) => (document.Kind, document.Group)
        is ("Kustomization", FluxKustomization.Group) or ("Application", ArgoApplication.Group);

    public static bool IsMentionedIn(ParsedFile file) =>
        file.Mentions($"{FluxKustomization.Group}/v") || file.Mentions($"{ArgoApplication.Group}/v");

    public static Deliverer Of(PlacedObject definition) =>
        definition.Document.Kind == "Kustomization" ? new FluxKustomization(definition) : new ArgoApplication(definition);

    public abstract IEnumerable<Delivery> Deliveries(DeliveryContext context);

    /// <summary>Does to an object what the tool does after the build.</summary>
    public abstract Document Finish(Document built, ClusterObjects cluster, ICollection<Problem> problems);

    /// <summary>Whether a file of a folder without a kustomization is applied. No cluster takes Settings as an object.</summary>
    protected static bool HoldsObjects(ParsedFile file) =>
        file.Fault is not null
        || file.Documents.Any(document => document.Kind.Length > 0 && document.ApiVersion != Api.InputVersion);
}
