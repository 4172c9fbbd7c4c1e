using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Describes the files of a build that did not run, so that a change to one of them is reported as unchecked.</summary>
internal sealed class UnbuiltFiles(Scan scan, Staging staging, Placement placement, string obstacle)
{
    /// <summary>Some objects of the build, and the kustomizations, patches and other files that can change them.</summary>
    /// <param name="wanted">Those that have a bearing on a claim.</param>
    /// <param name="generatesVariables">Whether it generates a ConfigMap or a Secret that Flux takes variables from.</param>
    public List<Unevaluated> Reaching(IReadOnlyList<Document> wanted, bool generatesVariables)
    {
        List<Unevaluated> parts = [.. OfOverlays(wanted), .. wanted.Select(OfObject), .. OfPatches(wanted)];
        if (staging.CopiesValues || generatesVariables)
        {
            var inputs = staging.Copied.Select(staging.Checkout.ReadText);
            parts.AddRange(inputs.Select(file => Part(new Location(file.Name), file.Text)));
            parts.AddRange(staging.Overlays.Select(OfGenerators));
        }

        return parts;
    }

    // Inner overlays come first, so each one finds the folders that lead to a wanted object noted already.
    private IEnumerable<Unevaluated> OfOverlays(IReadOnlyList<Document> wanted)
    {
        var files = wanted.Select(document => AbsolutePaths.Of(document.Location.File)).ToHashSet();
        var folders = new HashSet<string>();
        bool LeadsToWanted(string entry) => folders.Contains(entry) || files.Contains(staging.Checkout.Tree.WrittenAt(entry));

        foreach (var overlay in staging.Overlays)
        {
            var isRoot = overlay == staging.Root;
            var entries = overlay.Entries.FindAll(LeadsToWanted);
            if (entries.Count > 0 || overlay.IsComponent || isRoot)
            {
                folders.Add(overlay.Folder);
                var listed = string.Join(' ', entries.Select(entry => entry.From(overlay.Folder)).Order());
                yield return Part(overlay.Written.Location, overlay.Shaping + listed) with { HoldsOurs = isRoot };
            }
        }
    }

    private Unevaluated OfGenerators(Overlay overlay) =>
        Part(overlay.Written.Location, Fingerprints.Of([overlay.Json["configMapGenerator"], overlay.Json["secretGenerator"]]));

    private Unevaluated OfObject(Document document) =>
        Part(document.Location, document.Json.ToJsonString() + string.Concat(document.Unknowns));

    private IEnumerable<Unevaluated> OfPatches(IReadOnlyList<Document> wanted)
    {
        var kinds = wanted.Select(document => document.Kind).ToHashSet();
        return staging.Patches
            .Where(patch => patch.Parts.Count > 0 && patch.MayTarget(kinds.Contains))
            .Select(patch => Part(patch.Parts[0].Location, patch.Fingerprint));
    }

    private Unevaluated Part(Location location, string fingerprint) =>
        new($"unbuilt {placement.Key} {scan.KeyOf(location)}", location, obstacle, fingerprint);
}
