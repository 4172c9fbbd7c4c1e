using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>An object that a Flux Kustomization names: its source, or the ConfigMap or Secret with its variables.</summary>
internal readonly record struct FluxReference(string Kind, string? Namespace, string Name);

/// <summary>The sources, ConfigMaps and Secrets that are known to be in one cluster.</summary>
/// <param name="written">Every such object in the repository as it is written, by kind and name.</param>
/// <param name="mayBeShared">Whether one that no deliverer here applies counts too, as where folders may share a cluster.</param>
internal sealed class ClusterObjects(ILookup<(string Kind, string Name), Document> written, Func<Document, bool> mayBeShared)
{
    public const string ExternalArtifact = "ExternalArtifact";

    private readonly Dictionary<FluxReference, Document> objects = [];

    /// <summary>What Terraform may put into the objects that no deliverer brings, by the variable's name.</summary>
    public required Lazy<ILookup<string, string>> Provisioned { get; init; }

    /// <summary>What others can find an object by. An ArtifactGenerator stands for each artifact that it makes.</summary>
    public static IEnumerable<(string Kind, string Name)> NamesOf(Document document) => document.Kind switch
    {
        "ArtifactGenerator" => document.Json.At("spec", "artifacts").Items()
            .Select(artifact => (ExternalArtifact, artifact.Field("name").AsText() ?? "")),
        "ConfigMap" or "Secret" or "GitRepository" or "OCIRepository" or "Bucket" => [(document.Kind, document.Name)],
        _ => [],
    };

    public void Add(Document document)
    {
        foreach (var (kind, name) in NamesOf(document))
        {
            objects[new FluxReference(kind, document.Namespace, name)] = document;
        }
    }

    public Document? Find(FluxReference reference) => Delivered(reference) ?? Shared(reference);

    /// <summary>Those of that name anywhere in the repository, whichever cluster they are for.</summary>
    public IEnumerable<Document> Written(FluxReference reference) => written[(reference.Kind, reference.Name)];

    /// <summary>Whether something that is not yet evaluated may still bring it.</summary>
    public bool MayStillGet(FluxReference reference) => Delivered(reference) is null && Written(reference).Any();

    private Document? Shared(FluxReference reference) =>
        Written(reference).Take(2).ToList() is [var only] && mayBeShared(only) ? only : null;

    private Document? Delivered(FluxReference reference) =>
        objects.GetValueOrDefault(reference) ?? objects.GetValueOrDefault(reference with { Namespace = null });
}
