using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>What clusters would get from one revision of a repository, as far as it concerns claims.</summary>
public sealed class Inventory
{
    internal Inventory(Scan scan) => Scan = scan;

    /// <summary>A warning for each thing that is known to hold a claim, and was not looked into.</summary>
    public IEnumerable<Problem> Omissions => Unevaluated.Where(part => part.HoldsOurs).Select(part => part.ToWarning());

    internal Scan Scan { get; }

    internal List<PlacedObject> Objects { get; } = [];

    internal List<Problem> Problems { get; } = [];

    internal List<Unevaluated> Unevaluated { get; } = [];

    /// <summary>True if something decides in the cluster which folders are applied.</summary>
    internal bool HasUnseenDeliverers { get; init; }

    internal List<Owner> Owners { get; } = [];

    /// <summary>The keys of the deliverers that apply claims or further deliverers.</summary>
    internal HashSet<string> LeadingToClaims { get; } = [];

    /// <summary>For the key of each deliverer whose files cannot be read: why not.</summary>
    internal Dictionary<string, string> OutOfSight { get; } = [];

    /// <summary>The overlays and clusters, also those without a claim.</summary>
    internal HashSet<string> Places { get; } = [];

    /// <summary>For each file that something else lists or applies, by its key: what does.</summary>
    internal Dictionary<string, Includer> Includers { get; } = [];

    /// <summary>Builds that hold no claim but a Namespace, which matters only to a plan and only if claims are in it.</summary>
    internal List<PostponedBuild> Postponed { get; } = [];

    public static Inventory Of(Scan scan) => new Evaluation(scan, new Relevance([scan]), new Kustomizer(), earlier: null).Run();

    /// <summary>Two revisions. What the old one applied tells which files the new one leaves lying.</summary>
    internal static (Inventory Old, Inventory Now) OfChange(Scan old, Scan now)
    {
        var (relevance, kustomizer) = (new Relevance([old, now]), new Kustomizer());
        var before = new Evaluation(old, relevance, kustomizer, earlier: null).Run();
        return (before, new Evaluation(now, relevance, kustomizer, before).Run());
    }

    /// <summary>The Namespace objects of these names. What keeps one from being built joins <see cref="Unevaluated"/>.</summary>
    internal IEnumerable<PlacedObject> NamespacesNamed(HashSet<string> names)
    {
        var builds = Postponed.Where(build => build.Names.Any(name => name is null || names.Contains(name)));
        var late = new Inventory(Scan);
        var objects = builds.SelectMany(build => build.Run(late)).ToList();
        Unevaluated.AddRange(late.Unevaluated);
        return Objects.Concat(objects)
            .Where(placed => placed.Document is { Kind: "Namespace", ApiVersion: "v1" } && names.Contains(placed.Document.Name));
    }

    internal void Add(Inventory other)
    {
        Objects.AddRange(other.Objects);
        Problems.AddRange(other.Problems);
        Unevaluated.AddRange(other.Unevaluated);
        Owners.AddRange(other.Owners);
        Places.UnionWith(other.Places);
        Postponed.AddRange(other.Postponed);
        LeadingToClaims.UnionWith(other.LeadingToClaims);
        foreach (var (key, reason) in other.OutOfSight)
        {
            OutOfSight[key] = reason;
        }

        foreach (var (key, includer) in other.Includers)
        {
            Includers[key] = includer;
        }
    }
}

/// <param name="Place">Where the file goes.</param>
/// <param name="Start">For a kustomization or a Flux Kustomization that nothing applies in turn: the key of its file.</param>
/// <param name="Folder">The key of the folder that it builds.</param>
internal sealed record Includer(string Place, string? Start, string Folder);

/// <param name="Names">What its Namespaces may be called; null for a name that only the build can tell.</param>
/// <param name="Run">Builds it.</param>
internal sealed record PostponedBuild(IReadOnlyList<string?> Names, Func<Inventory, IReadOnlyList<PlacedObject>> Run);
