using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>The files that a Flux source offers.</summary>
/// <param name="Checkout">Only those that it packs.</param>
/// <param name="Top">What a Kustomization's path starts from.</param>
/// <param name="Track">What it follows.</param>
internal sealed record SourceFiles(Checkout Checkout, string Top, Track Track);

/// <summary>Finds the files of a cluster's Flux sources in the repository at hand.</summary>
internal sealed class FluxSources(OwnRepository repository, ClusterObjects cluster)
{
    private const string Bootstrapped = "flux-system";

    private readonly Dictionary<(string Top, string? Ignore), Checkout> packed = [];
    private readonly Dictionary<(Document Generator, string Name), SourceFiles?> artifacts = [];

    public static FluxReference ReferenceIn(JsonNode? reference, string? ownNamespace) => new(
        reference.Field("kind").AsText() ?? "",
        reference.Field("namespace").AsText() ?? ownNamespace,
        reference.Field("name").AsText() ?? "");

    /// <summary>Null for a source that is not, or not wholly, this repository.</summary>
    public SourceFiles? Find(FluxReference source, string path)
    {
        if (source.Kind != ClusterObjects.ExternalArtifact)
        {
            return OfRepository(source, path);
        }

        if (cluster.Find(source) is not { } generator)
        {
            return null;
        }

        var key = (generator, source.Name);
        return artifacts.TryGetValue(key, out var known) ? known : artifacts[key] = Generate(generator, source.Name);
    }

    private SourceFiles? OfRepository(FluxReference source, string path)
    {
        var spec = cluster.Find(source)?.Json.Field("spec");
        var address = spec.Field("url").AsText();
        var hasOwnAddress = HasBootstrapAddress(source, address);
        var isOwn = source.Name == Bootstrapped || hasOwnAddress == true;
        if (!isOwn && hasOwnAddress == false)
        {
            return null;
        }

        // The address of a bucket or an OCI repository cannot be compared with Git's remotes.
        var gitAddress = source.Kind == "GitRepository" || address is null ? address : "";
        if (repository.TopFor(gitAddress, path, isOwn) is not { } top)
        {
            return null;
        }

        string[] selecting = ["ref", "sparseCheckout", "include"];
        var selection = OwnRepository.Bare(address) + Fingerprints.Of(selecting.Select(field => spec.Field(field)));
        var name = $"{source.Kind} {(isOwn ? Bootstrapped : source.Name)}";
        var track = new Track(name, spec is null ? null : selection);
        return new SourceFiles(Packed(top, spec.Field("ignore").AsText()), top, track);
    }

    /// <summary>Whether it is the Git repository that Flux was bootstrapped from; null if an address is not known.</summary>
    private bool? HasBootstrapAddress(FluxReference source, string? address)
    {
        var bootstrap = cluster.Find(new FluxReference(source.Kind, Bootstrapped, Bootstrapped))?.TextAt("spec.url");
        var isComparable = source.Kind == "GitRepository" && address is not null && bootstrap is not null;
        return isComparable ? OwnRepository.Bare(address) == OwnRepository.Bare(bootstrap) : null;
    }

    private Checkout Packed(string top, string? ignore)
    {
        if (!packed.TryGetValue((top, ignore), out var checkout))
        {
            var tree = new IgnoringTree(repository.Checkout.Tree, top, ignore);
            packed[(top, ignore)] = checkout = repository.Checkout with { Tree = tree };
        }

        return checkout;
    }

    private SourceFiles? Generate(Document generator, string name)
    {
        var spec = generator.Json.Field("spec");
        var tree = new ArtifactTree(repository.Checkout.Tree);
        var tracks = new List<Track>();
        var copies = spec.Field("artifacts").Items().First(made => made.Field("name").AsText() == name).Field("copy");
        foreach (var copy in copies.Items())
        {
            if (copy.Field("from").AsText()?.Split('/', 2) is not [['@', .. var alias], var pattern])
            {
                return null;
            }

            var overwrites = copy.Field("strategy").AsText() is null or "Overwrite";
            if (!overwrites || OfAlias(generator, alias, pattern) is not { } files)
            {
                return null;
            }

            tracks.Add(files.Track);
            new ArtifactCopy(files, pattern, copy).AddTo(tree);
        }

        var checkout = repository.Checkout with { Tree = tree, Boundaries = [ArtifactTree.Top], Given = [ArtifactTree.Top] };
        return new SourceFiles(checkout, ArtifactTree.Top, Track.OfAll(tracks));
    }

    private SourceFiles? OfAlias(Document generator, string alias, string pattern)
    {
        var source = generator.Json.At("spec", "sources").Items().FirstOrDefault(entry => entry.Field("alias").AsText() == alias);
        return source is null ? null : OfRepository(ReferenceIn(source, generator.Namespace), Glob.FixedPartOf(pattern));
    }
}
