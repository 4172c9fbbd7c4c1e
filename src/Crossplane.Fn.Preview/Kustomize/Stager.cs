using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>Follows the references of a kustomization through the repository, and collects what its build reads.</summary>
internal sealed class Stager
{
    private const int MaxDepth = 100;

    private readonly Staging staging;
    private readonly Dictionary<string, long> sizes = [];

    private Stager(Staging staging) => this.staging = staging;

    private Checkout Checkout => staging.Checkout;

    private string LeftOut => Checkout.Tree is ArtifactTree or IgnoringTree ? " in what Flux gets from its source" : "";

    /// <param name="checkout">The files.</param>
    /// <param name="folder">What to build.</param>
    /// <param name="adjustments">Those of Flux or Argo CD.</param>
    /// <param name="generated">For a folder without a kustomization: the files and folders that it consists of.</param>
    public static Staging Stage(
        Checkout checkout, string folder, Adjustments? adjustments = null, IEnumerable<string>? generated = null)
    {
        var staging = new Staging(checkout, folder) { Adjustments = adjustments };
        if (new Stager(staging).AddFolder(folder, outer: null, generated) > Limits.BuiltFiles)
        {
            var message = $"builds more than {Limits.BuiltFiles:N0} files, counting each use of a base; split it";
            staging.Faults.Add(new Problem(staging.Location, "", message));
        }

        return staging;
    }

    /// <summary>Returns how many files it is built from, counting each use.</summary>
    private long AddFolder(string folder, Overlay? outer, IEnumerable<string>? generated = null)
    {
        if (sizes.TryGetValue(folder, out var known))
        {
            return known;
        }

        var overlay = generated is null ? Read(KustomizationFile.In(Checkout.Tree, folder)!, outer) : Generate(folder, generated);
        overlay.Adjust(outer is null ? staging.Adjustments : null);
        var size = 1 + AddEntries(overlay, "resources") + AddEntries(overlay, "bases") + AddEntries(overlay, "components");
        var files = new OverlayFiles(staging, overlay);
        files.Add();
        new OverlayPlugins(staging, overlay, files).Add();
        staging.Overlays.Add(overlay);
        return sizes[folder] = Math.Min(size, Limits.BuiltFiles + 1);
    }

    private Overlay Read(string path, Overlay? outer)
    {
        var file = Checkout.Read(path);
        staging.Covered.Add(file.Path);
        if (file.Fault is { } fault)
        {
            staging.Faults.Add(fault);
        }

        var written = file.Documents is [var first, ..] ? first : Document.Empty(file.Content.Name);
        var json = KustomizationFile.Respelled(written.Json);
        if (json.Count < written.Json.Count)
        {
            staging.Faults.Add(written.Error("", "has one field in two spellings, such as resources and Resources; remove one"));
        }

        return new Overlay(path, written, json, outer);
    }

    private Overlay Generate(string folder, IEnumerable<string> entries)
    {
        var resources = new JsonArray([.. entries.Select(entry => (JsonNode)$"./{entry.From(folder)}")]);
        var json = new JsonObject { ["resources"] = resources };
        var path = Path.Join(folder, ManifestFiles.KustomizationNames[0]);
        return new Overlay(path, staging.Adjustments!.Holder, json, outer: null) { IsGenerated = true };
    }

    private long AddEntries(Overlay overlay, string list)
    {
        long size = 0;
        var kept = new JsonArray();
        foreach (var (index, entry) in overlay.Json[list].Items().Index())
        {
            var field = $"{list}[{index}]";
            if (entry.AsText() is { } reference && Resolve(overlay, field, reference) is { } path)
            {
                overlay.Entries.Add(path);
                kept.Add((JsonNode)$"./{path.From(overlay.Folder)}");
                size += Checkout.Tree.IsFolder(path) ? AddFolder(path, overlay) : AddResource(path, overlay);
            }
        }

        if (overlay.Json[list] is JsonArray)
        {
            overlay.Json[list] = kept;
        }

        return size;
    }

    private string? Resolve(Overlay overlay, string field, string reference)
    {
        var isComponent = field.StartsWith("components", StringComparison.Ordinal);
        if (KustomizationFile.IsRemote(reference))
        {
            var what = $"the remote {(isComponent ? "component" : "base")} {KustomizationFile.Shown(reference)}";
            staging.Withheld.Add(overlay.Withhold(what, field, reference) with { Transforms = isComponent });
            return null;
        }

        var path = overlay.Folder.Then(reference);
        var real = Path.IsPathRooted(reference) ? null : Checkout.Reach(path, overlay.Folder);
        var isFolder = real is not null && Checkout.Tree.IsFolder(real);
        var fault = FaultOf(real, overlay);
        if (fault is null)
        {
            staging.Covered.Add(Checkout.Tree.WrittenAt(real!));
            return isFolder ? real : path;
        }

        var mayBeMissing = isComponent && !isFolder && staging.Adjustments is { IgnoresMissingComponents: true };
        if (!mayBeMissing)
        {
            staging.Faults.Add(new Problem(overlay.Locate(field), field, $"{reference} {fault}"));
        }

        return null;
    }

    private string? FaultOf(string? real, Overlay overlay)
    {
        if (real is null)
        {
            return "leads out of the repository; copy what it needs into the repository";
        }

        if (!Checkout.Tree.IsFolder(real))
        {
            return Checkout.Tree.IsFile(real) ? null : $"does not exist{LeftOut}; correct the path or remove it";
        }

        if (KustomizationFile.In(Checkout.Tree, real) is null)
        {
            return "has no kustomization.yaml; add one, or list its files";
        }

        if (overlay.Outwards().Any(around => around.Folder == real))
        {
            return "leads back to itself; remove it";
        }

        return overlay.Outwards().Count() > MaxDepth ? $"is more than {MaxDepth} overlays deep; flatten them" : null;
    }

    private long AddResource(string path, Overlay overlay)
    {
        var file = Checkout.Read(path);
        staging.Copied.Add(path);
        staging.Covered.Add(file.Path);
        staging.Resources.Add(new StagedResource(file, overlay.Namespace));
        return 1;
    }
}
