using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>
/// Stages what a kustomization reads beside its resources: patches, the inputs of generators, and the settings of
/// transformers. Kustomize would download any of them from an address, so each one is looked at.
/// </summary>
internal sealed class OverlayFiles(Staging staging, Overlay overlay)
{
    private const string OutOfReach = "leads out of the repository; copy the file into it";

    private static readonly string[] ListsOfObjects =
        ["patches", "patchesJson6902", "replacements", "configMapGenerator", "secretGenerator"];

    private Checkout Checkout => staging.Checkout;

    public void Add() => AddFilesOf(overlay.Json, field: null);

    /// <param name="holder">A kustomization, an entry of one of its lists, or the settings of a built-in plugin.</param>
    /// <param name="field">Where the kustomization lists it; null for the kustomization itself.</param>
    private void AddFilesOf(JsonObject holder, string? field)
    {
        foreach (var (name, value) in holder.ToList())
        {
            if (name == "openapi" && value is JsonObject)
            {
                holder[name] = Vetted(value, name);
            }

            IEnumerable<JsonNode?> entries = value is JsonArray list ? [.. list] : [value];
            foreach (var (index, entry) in entries.Index())
            {
                var at = field ?? $"{name}[{index}]";
                if (entry is JsonObject && value is JsonArray objects && ListsOfObjects.Contains(name))
                {
                    objects[index] = Vetted(entry, at);
                }
                else if (entry.AsText() is { Length: > 0 } text)
                {
                    AddText(holder, name, text, at);
                    if (name is "patchesStrategicMerge" or "paths" && IsInline(text))
                    {
                        // Kustomize takes text that is no patch for a path, and no file's name ends like this.
                        Replace(holder, name, index, $"{text}\n");
                    }
                }
            }
        }
    }

    private static void Replace(JsonObject holder, string name, int index, string text)
    {
        if (holder[name] is JsonArray list)
        {
            list[index] = text;
        }
    }

    /// <summary>A copy of an object with the usual spelling of each field. The files that it names are staged.</summary>
    public JsonObject Vetted(JsonNode? written, string field)
    {
        var copy = KustomizationFile.Respelled(written);
        AddFilesOf(copy, field);
        return copy;
    }

    private void AddText(JsonObject holder, string name, string text, string field)
    {
        switch (name)
        {
            case "patch":
            case "patchesStrategicMerge" or "paths" when IsInline(text):
                var (written, at) = overlay.SourceOf(field);
                overlay.Patches.Add(Patch.Inline(holder["target"], text, written, name == "patch" ? $"{at}.patch" : at));
                break;
            case "path" or "paths" or "patchesStrategicMerge" when AddFile(text, field) is { } path:
                overlay.Patches.Add(new Patch(holder["target"], Checkout.Read(path).Documents));
                break;
            case "files":
                AddData(text.Split('=', 2)[^1], field);
                break;
            case "envs" or "env" or "targetFilePath":
                AddData(text, field);
                break;
            case "crds" or "configurations":
                AddFile(text, field);
                break;
        }
    }

    public static bool IsInline(string text) =>
        !KustomizationFile.IsRemote(text) && (text.Contains('\n', StringComparison.Ordinal) || text.TrimStart() is ['{', ..]);

    // Any file can be a generator's data, so without a checkout to end at, it must be near. A Secret's is often not committed.
    private void AddData(string reference, string field)
    {
        var path = overlay.Folder.Then(reference);
        var real = Checkout.Reach(path, overlay.Folder);
        if (real is not null && !Checkout.Given.Append(overlay.Folder).Any(real.IsWithin))
        {
            staging.Faults.Add(new Problem(overlay.Locate(field), field, $"{reference} {OutOfReach}"));
        }
        else if (real is not null && IsUncommittedSecret(real, reference, field))
        {
            staging.Blank.Add(path);
        }
        else
        {
            AddFile(reference, field);
        }
    }

    // Flux and Argo CD have only what is committed, so for them it is a fault.
    private bool IsUncommittedSecret(string path, string reference, string field) =>
        field.StartsWith("secretGenerator", StringComparison.Ordinal)
        && staging.Adjustments is null
        && !Checkout.Tree.IsFile(path)
        && !KustomizationFile.IsRemote(reference)
        && !Path.IsPathRooted(reference);

    /// <summary>Returns its path; null if it is withheld or at fault.</summary>
    public string? AddFile(string reference, string field)
    {
        if (KustomizationFile.IsRemote(reference))
        {
            var what = $"the remote file {KustomizationFile.Shown(reference)}";
            staging.Withheld.Add(overlay.Withhold(what, field, reference) with { Transforms = true });
            return null;
        }

        var path = overlay.Folder.Then(reference);
        var real = Path.IsPathRooted(reference) ? null : Checkout.Reach(path, overlay.Folder);
        if (real is null || !Checkout.Tree.IsFile(real))
        {
            var fault = real is null ? OutOfReach : "does not exist; correct the path";
            staging.Faults.Add(new Problem(overlay.Locate(field), field, $"{reference} {fault}"));
            return null;
        }

        staging.Copied.Add(path);
        staging.Covered.UnionWith([Checkout.Tree.WrittenAt(path), Checkout.Tree.WrittenAt(real)]);
        return path;
    }
}
