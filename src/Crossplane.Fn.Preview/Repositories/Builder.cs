using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Turns a staged folder into objects, if they can have a bearing on a claim.</summary>
internal sealed class Builder(Scan scan, Interest interest, Kustomizer kustomizer, Omissions omissions)
{
    /// <summary>What the tool does to an object after the build.</summary>
    public delegate Document Finish(Document built, ICollection<Problem> problems);

    public bool HoldsOurs(Staging staging) =>
        staging.Resources.Exists(resource => omissions.Concerns(resource.File))
        || staging.Patches.Any(patch => patch.Settings().Any() || patch.Parts.Any(part => Carriers.HasClaim(part.Root)))
        || interest.Builds.Contains(KeyOf(staging))
        || (staging.Faults.Count > 0 && LiesAboveOurs(staging));

    /// <summary>Adds the objects to <paramref name="found"/>, and returns them.</summary>
    public IReadOnlyList<PlacedObject> Build(Staging staging, Placement placement, Finish finish, Inventory found)
    {
        found.Unevaluated.AddRange(omissions.OfWithheld(staging, placement));
        var holdsOurs = HoldsOurs(staging);
        var steers = interest.Steers(staging);
        if (holdsOurs)
        {
            interest.Builds.Add(KeyOf(staging));
        }

        if (holdsOurs || (steers && interest.FollowsDeliverers))
        {
            var objects = Run(staging, placement, finish, found);
            found.Objects.AddRange(objects);
            return objects;
        }

        if (NamespaceNames(staging) is { Count: > 0 } names)
        {
            found.Postponed.Add(new PostponedBuild(names, () => Run(staging, placement, finish, new Inventory(scan))));
        }

        return steers ? Place(AsWritten(staging), placement, finish, []) : [];
    }

    // What a broken kustomization was meant to list is not known.
    private bool LiesAboveOurs(Staging staging)
    {
        var folders = staging.Overlays.Select(overlay => overlay.Folder).ToHashSet();
        return scan.Files.Exists(file => file.Path.Upwards().Any(folders.Contains) && omissions.Concerns(file));
    }

    private string KeyOf(Staging staging) => scan.KeyOf(staging.Checkout.Tree.WrittenAt(staging.Overlays[^1].File));

    private List<PlacedObject> Run(Staging staging, Placement placement, Finish finish, Inventory found)
    {
        var broken = staging.Resources.Select(resource => resource.File).Where(file => file.Fault is not null);
        var faults = staging.Faults.Concat(broken.Where(IsNeeded).Select(file => file.Fault!)).ToList();
        found.Problems.AddRange(faults);
        found.Unevaluated.AddRange(broken.Select(omissions.OfTemplate).OfType<Unevaluated>());
        if (!staging.NeedsKustomize && faults.Count == 0)
        {
            return Place(AsWritten(staging), placement, finish, found.Problems);
        }

        var trace = new BuildTrace(staging);
        var result = faults.Count > 0 ? new BuildResult([], Obstacle: "its build fails")
            : staging.Withheld.Find(entry => entry.Transforms) is { } needed ? new BuildResult([], Obstacle: $"its build needs {needed.What}")
            : kustomizer.Build(staging);
        if (result is { Failure: null, Obstacle: null })
        {
            var standIns = staging.Withheld.Count > 0 && !result.Objects.Any(built => built.Kind == "Composition");
            return Place(result.Objects.Select(trace.Traced).Concat(standIns ? SettingsIn(staging) : []), placement, finish, found.Problems);
        }

        // A patch may well be for an object that was withheld.
        var obstacle = result.Obstacle ?? (staging.Withheld is [var first, ..] ? $"its build needs {first.What}" : null);
        if (obstacle is null)
        {
            found.Problems.Add(trace.Explain(result.Failure!));
        }

        var unbuilt = Place(AsWritten(staging).Concat(SettingsIn(staging)), placement with { IsUnbuilt = true }, finish, []);
        var isReported = obstacle is null || faults.Count > 0;
        found.Unevaluated.AddRange(omissions.OfUnbuilt(staging, placement, unbuilt, obstacle ?? "its build fails")
            .Select(part => isReported ? part with { HoldsOurs = false } : part));
        return unbuilt;

        static bool IsNeeded(ParsedFile file) =>
            !file.IsTemplate && (file.MentionsOurGroup || file.Mentions(FluxKustomization.Group) || file.Mentions(ArgoApplication.Group));
    }

    // They stand in for the input of a Composition that is out of sight, as a Settings file does.
    private static IEnumerable<Document> SettingsIn(Staging staging) => staging.Patches.SelectMany(patch => patch.Settings());

    /// <summary>Exact for a folder that needs no Kustomize, and otherwise the best that can be said without it.</summary>
    private static IEnumerable<Document> AsWritten(Staging staging) =>
        from resource in staging.Resources
        from document in resource.File.Documents
        select resource.Namespace is var (name, location)
            ? document.With(["metadata", document.Kind == "Namespace" ? "name" : "namespace"], name, location)
            : document;

    private List<PlacedObject> Place(IEnumerable<Document> documents, Placement placement, Finish finish, ICollection<Problem> problems) =>
    [
        .. from document in documents
           let isOurs = interest.IsOurs(document)
           where isOurs || document.Kind is "Namespace" or "ConfigMap" or "Secret" or "HelmRelease" or "ResourceSetInputProvider"
               || interest.Steers(document) || Carriers.Embeds(document)
           select new PlacedObject(finish(document, isOurs && document.Group.EndsWith(Api.Group, StringComparison.Ordinal) ? problems : []), placement),
    ];

    private static List<string?> NamespaceNames(Staging staging)
    {
        var isRenamed = staging.CopiesValues || staging.Patches.Any(patch => patch.MayTarget(kind => kind == "Namespace"));
        var given = staging.Overlays.Select(overlay => overlay.Json["namespace"].AsText()).OfType<string>().ToList();
        return
        [
            .. from written in staging.WrittenObjects
               where written.Kind == "Namespace"
               from name in given.Append(written.Name)
               select isRenamed || name.Contains('$', StringComparison.Ordinal) ? null : name,
        ];
    }
}
