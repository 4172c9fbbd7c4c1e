using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>One kustomization of a build.</summary>
/// <param name="file">Its path.</param>
/// <param name="written">As the repository has it.</param>
/// <param name="json">As Kustomize will get it, with every reference made local.</param>
/// <param name="outer">The first one that lists it.</param>
internal sealed class Overlay(string file, Document written, JsonObject json, Overlay? outer)
{
    // What these say either touches no claim, or is looked at by itself.
    private static readonly string[] NotShaping =
    [
        "apiVersion", "kind", "metadata", "resources", "bases", "images", "replicas", "configMapGenerator", "secretGenerator",
        "generatorOptions", "generators", "patches", "patchesStrategicMerge", "patchesJson6902",
    ];

    // The entries that were added by Flux or Argo CD, and what they are called there.
    private readonly Dictionary<string, (Document Holder, string Field)> added = [];

    public string File => file;

    public string Folder => file.Parent();

    public Document Written => written;

    public JsonObject Json => json;

    public Overlay? Outer => outer;

    public bool IsComponent => written.Kind == "Component";

    /// <summary>True for a folder without a kustomization. <see cref="Written"/> is then the object that names it.</summary>
    public bool IsGenerated { get; init; }

    public List<Patch> Patches { get; } = [];

    /// <summary>The files and folders that it lists.</summary>
    public List<string> Entries { get; } = [];

    /// <summary>What it does to all objects that pass through it, patches aside.</summary>
    public string Shaping => Fingerprints.OfUnordered(json.Where(part => !NotShaping.Contains(part.Key)));

    public NamespaceOverride? Namespace => Outer?.Namespace
        ?? (Json["namespace"].AsText() is { Length: > 0 } name ? new NamespaceOverride(name, Locate("namespace")) : null);

    public IEnumerable<Overlay> Outwards()
    {
        for (var next = this; next is not null; next = next.Outer)
        {
            yield return next;
        }
    }

    public (Document Holder, string Field) SourceOf(string field) => added.GetValueOrDefault(field, (Written, field));

    public Location Locate(string field) => SourceOf(field).Holder.Locate(SourceOf(field).Field);

    public Withheld Withhold(string what, string field, JsonNode? entry) =>
        new(what, Locate(field), entry, [.. Outwards()]);

    /// <summary>Both tools replace the kustomization's own namespace, prefix and suffix, and append to its lists.</summary>
    public void Adjust(Adjustments? adjustments)
    {
        if (adjustments is null)
        {
            return;
        }

        Replace("namespace", adjustments.NamespaceField);
        Replace("namePrefix", "namePrefix");
        Replace("nameSuffix", "nameSuffix");
        Append("components", entry => entry);
        Append("patches", entry => entry);
        Append("patchesStrategicMerge", entry => entry?.ToJsonString());
        Append("patchesJson6902", entry => new JsonObject
        {
            ["target"] = entry.Field("target")?.DeepClone(),
            ["patch"] = entry.Field("patch")?.ToJsonString(),
        });

        void Replace(string name, string theirs)
        {
            if (adjustments.Value(theirs).AsText() is { Length: > 0 } text)
            {
                Json[name] = text;
                added[name] = (adjustments.Holder, adjustments.PathOf(theirs));
            }
        }

        void Append(string name, Func<JsonNode?, JsonNode?> convert)
        {
            foreach (var (index, entry) in adjustments.Value(name).Items().Index())
            {
                var list = Json[name] as JsonArray ?? (JsonArray)(Json[name] = new JsonArray());
                added[$"{name}[{list.Count}]"] = (adjustments.Holder, adjustments.PathOf($"{name}[{index}]"));
                list.Add(convert(entry?.DeepClone()));
            }
        }
    }
}
