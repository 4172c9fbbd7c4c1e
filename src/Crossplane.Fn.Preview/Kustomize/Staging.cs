using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>A file that is built as a resource, with the namespace of the outermost overlay around it that gives one.</summary>
internal sealed record StagedResource(ParsedFile File, NamespaceOverride? Namespace);

/// <summary>The namespace that an overlay gives to its objects, and where it says so.</summary>
internal sealed record NamespaceOverride(string Name, Location Location);

/// <summary>An entry of a kustomization that Kustomize is not shown, because it would fetch or run something.</summary>
/// <param name="What">Such as "the remote base https://git.example/base".</param>
/// <param name="Location">Where it is listed.</param>
/// <param name="Entry">What it says.</param>
/// <param name="Overlays">The kustomizations around it, which change what it yields.</param>
internal sealed record Withheld(string What, Location Location, JsonNode? Entry, IReadOnlyList<Overlay> Overlays)
{
    /// <summary>True if it changes other objects, so that a build without it would be wrong and not just incomplete.</summary>
    public bool Transforms { get; init; }

    public bool IsChart { get; init; }
}

/// <summary>Everything that one build reads. Kustomize gets a copy of just this, so it can reach nothing else.</summary>
internal sealed class Staging(Checkout checkout, string folder)
{
    public Checkout Checkout => checkout;

    /// <summary>The folder to build.</summary>
    public string Folder => folder;

    /// <summary>In the order in which they are applied: inner ones first.</summary>
    public List<Overlay> Overlays { get; } = [];

    /// <summary>The other files, which are copied as they are.</summary>
    public HashSet<string> Copied { get; } = [];

    /// <summary>Files of Secrets that are not committed. Kustomize gets empty ones.</summary>
    public HashSet<string> Blank { get; } = [];

    /// <summary>The repository's files that take part.</summary>
    public HashSet<string> Covered { get; } = [];

    public List<StagedResource> Resources { get; } = [];

    public List<Withheld> Withheld { get; } = [];

    /// <summary>What would make the build fail.</summary>
    public List<Problem> Faults { get; } = [];

    public Adjustments? Adjustments { get; init; }

    public bool NeedsKustomize => Overlays.Exists(overlay => !overlay.IsGenerated) || Adjustments?.NeedsKustomize == true;

    /// <summary>Whether a value of any object can end up in any other.</summary>
    public bool CopiesValues => Overlays.Select(overlay => overlay.Json)
        .Any(json => json["replacements"] is not null || json["vars"] is not null || json["transformers"] is not null);

    public IEnumerable<Patch> Patches => Overlays.SelectMany(overlay => overlay.Patches);

    public IEnumerable<Document> WrittenObjects => Resources.SelectMany(resource => resource.File.Documents);

    /// <summary>The kustomization of the folder to build.</summary>
    public Overlay Root => Overlays[^1];

    /// <summary>Where the repository has that one, or would have it.</summary>
    public string RootFile => checkout.Tree.WrittenAt(Root.File);

    public Location Location => Root.Written.Location;
}
