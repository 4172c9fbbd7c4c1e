using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Turns a staged folder into objects, if they can have a bearing on a claim.</summary>
internal sealed class Builder(Scan scan, Relevance relevance, Kustomizer kustomizer, Omissions omissions)
{
    private const string BuildFails = "Kustomize cannot build it, before or after this change";

    /// <summary>What Flux or Argo CD does to an object after the build.</summary>
    public delegate Document Finish(Document built, ICollection<Problem> problems);

    /// <summary>Whether a build may yield a claim, or something that composes one.</summary>
    public bool HoldsOurs(Staging staging) =>
        staging.Resources.Exists(resource => omissions.Concerns(resource.File))
        || staging.Patches.Any(HoldsOurs)
        || relevance.Builds.Contains(KeyOf(staging))
        || (SeemsBroken(staging) && LiesAboveOurs(staging));

    /// <summary>Adds the objects to <paramref name="found"/>, and returns them.</summary>
    public IReadOnlyList<PlacedObject> Build(Staging staging, Placement placement, Finish finish, Inventory found)
    {
        found.Unevaluated.AddRange(omissions.OfWithheld(staging, placement));
        var holdsOurs = HoldsOurs(staging);
        var steers = relevance.Steers(staging);
        if (holdsOurs)
        {
            relevance.Builds.Add(KeyOf(staging));
        }

        if (holdsOurs || (steers && relevance.FollowsDeliverers))
        {
            var objects = Run(staging, placement, finish, found);
            found.Objects.AddRange(objects);
            return objects;
        }

        if (NamespaceNames(staging) is { Count: > 0 } names)
        {
            found.Postponed.Add(new PostponedBuild(names, late => Run(staging, placement, finish, late)));
        }

        return steers ? Place(AsWritten(staging), placement, finish, []) : [];
    }

    private static bool HoldsOurs(Patch patch) =>
        patch.Settings().Any() || patch.Parts.Any(part => Carriers.HasBuiltInClaim(part.Root));

    private static bool SeemsBroken(Staging staging) => staging.Faults.Count > 0 || staging.Overlays.Exists(ListsNothing);

    private static bool ListsNothing(Overlay overlay) => overlay is { IsGenerated: false, IsComponent: false }
        && !overlay.Json.Any(part => part.Key is "resources" or "bases" or "components" or "configMapGenerator" or "helmCharts");

    // Nobody knows what a broken kustomization was meant to list, so every file below it counts.
    private bool LiesAboveOurs(Staging staging)
    {
        var folders = staging.Overlays.Select(overlay => overlay.Folder).ToHashSet();
        return scan.Files.Exists(file => file.Path.Upwards().Any(folders.Contains) && omissions.Concerns(file));
    }

    private string KeyOf(Staging staging) => scan.KeyOf(staging.RootFile);

    private List<PlacedObject> Run(Staging staging, Placement placement, Finish finish, Inventory found)
    {
        var broken = staging.Resources.Select(resource => resource.File).Where(file => file.Fault is not null);
        var faults = staging.Faults.Concat(broken.Where(MustBeReadable).Select(file => file.Fault!)).ToList();
        found.Problems.AddRange(faults);
        found.Unevaluated.AddRange(broken.Select(omissions.OfTemplate).OfType<Unevaluated>());
        if (!staging.NeedsKustomize && faults.Count == 0)
        {
            return Place(AsWritten(staging), placement, finish, found.Problems);
        }

        var result = faults.Count > 0 ? new BuildResult([], Obstacle: BuildFails) : AskKustomize(staging);
        if (result is { Failure: null, Obstacle: null })
        {
            return Place(AsBuilt(staging, result), placement, finish, found.Problems);
        }

        // Kustomize may have failed only because a patch is for an object that was withheld from it.
        var obstacle = result.Obstacle ?? (staging.Withheld is [var first, ..] ? Lacking(first) : null);
        if (obstacle is null)
        {
            found.Problems.Add(new BuildTrace(staging).Explain(result.Failure!));
        }

        var unbuilt = Place(AsWritten(staging).Concat(SettingsIn(staging)), placement with { IsUnbuilt = true }, finish, []);
        var parts = omissions.OfUnbuilt(staging, placement, unbuilt.Select(placed => placed.Document), obstacle ?? BuildFails);

        // A build that has an error needs no warning as well.
        var hasError = obstacle is null || faults.Count > 0;
        found.Unevaluated.AddRange(parts.Select(part => hasError ? part with { HoldsOurs = false } : part));
        return unbuilt;
    }

    private static bool MustBeReadable(ParsedFile file) =>
        !file.IsTemplate && (file.MentionsOurGroup || Deliverer.IsMentionedIn(file));

    private BuildResult AskKustomize(Staging staging) => staging.Withheld.Find(entry => entry.Transforms) is { } needed
        ? new BuildResult([], Obstacle: Lacking(needed))
        : kustomizer.Build(staging);

    private static string Lacking(Withheld entry) => $"its build needs {entry.What}";

    private static IEnumerable<Document> AsBuilt(Staging staging, BuildResult result)
    {
        var objects = result.Objects.Select(new BuildTrace(staging).Traced);
        var hasComposition = result.Objects.Any(built => built.Kind == CrossplaneApi.Composition);
        var mayLackComposition = staging.Withheld.Count > 0 && !hasComposition;
        return mayLackComposition ? objects.Concat(SettingsIn(staging)) : objects;
    }

    // Settings in a patch stand in for the input of a Composition that is out of sight, as a Settings file does.
    private static IEnumerable<Document> SettingsIn(Staging staging) => staging.Patches.SelectMany(patch => patch.Settings());

    /// <summary>Exact for a folder that needs no Kustomize, and otherwise the best that can be said without it.</summary>
    private static IEnumerable<Document> AsWritten(Staging staging) =>
        from resource in staging.Resources
        from document in resource.File.Documents
        where document.Marked("config.kubernetes.io/local-config") is null or "false"
        select resource.Namespace is var (name, location)
            ? document.With(["metadata", document.Kind == "Namespace" ? "name" : "namespace"], name, location)
            : document;

    private List<PlacedObject> Place(
        IEnumerable<Document> documents, Placement placement, Finish finish, ICollection<Problem> problems)
    {
        var placed = new List<PlacedObject>();
        foreach (var document in documents.Where(IsWorthKeeping))
        {
            // Problems in the objects of other projects are not ours to report.
            var isReported = relevance.IsOurs(document) && document.Group.EndsWith(Api.Group, StringComparison.Ordinal);
            placed.Add(new PlacedObject(finish(document, isReported ? problems : []), placement));
        }

        return placed;
    }

    private bool IsWorthKeeping(Document document) =>
        relevance.IsOurs(document)
        || document.Kind is "Namespace" or "ConfigMap" or "Secret" or "HelmRelease"
        || relevance.Steers(document)
        || relevance.Carriers.Embeds(document);

    /// <summary>What the Namespaces of a build may be called; null for a name that only the build can tell.</summary>
    private static List<string?> NamespaceNames(Staging staging)
    {
        var mayBeRenamed = staging.CopiesValues || staging.Patches.Any(patch => patch.MayTarget(kind => kind == "Namespace"));
        var given = staging.Overlays.Select(overlay => overlay.Json["namespace"].AsText()).OfType<string>().ToList();
        return
        [
            .. from written in staging.WrittenObjects
               where written.Kind == "Namespace"
               from name in given.Append(written.Name)
               select mayBeRenamed || name.Contains('$', StringComparison.Ordinal) ? null : name,
        ];
    }
}
