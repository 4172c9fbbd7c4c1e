using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>Stages a kustomization's built-in plugins, and withholds other plugins and charts, which run programs.</summary>
internal sealed class OverlayPlugins(Staging staging, Overlay overlay, OverlayFiles files)
{
    private Checkout Checkout => staging.Checkout;

    public void Add()
    {
        AddPlugins("generators");
        AddPlugins("transformers");
        AddPlugins("validators");
        WithholdCharts("helmCharts");
        WithholdCharts("helmChartInflationGenerator");
        overlay.Json.Remove("helmGlobals");
    }

    // The settings of the built-in ones go inline, so that Kustomize reads exactly what was looked at here.
    private void AddPlugins(string list)
    {
        var kept = new JsonArray();
        foreach (var (index, entry) in overlay.Json[list].Items().Index())
        {
            var field = $"{list}[{index}]";
            var plugins = SettingsOf(entry.AsText() ?? "", field)
                .Select(found => KustomizationFile.Respelled(found.Json))
                .ToList();
            if (plugins.Count > 0 && plugins.TrueForAll(IsBuiltIn))
            {
                plugins.ForEach(plugin => kept.Add((JsonNode)$"{files.Vetted(plugin, field).ToJsonString()}\n"));
            }
            else if (!OnlyDecryptsSecrets(plugins))
            {
                var withheld = overlay.Withhold("a Kustomize plugin", field, new JsonArray([entry?.DeepClone(), .. plugins]));
                staging.Withheld.Add(withheld with { Transforms = list == "transformers" });
            }
        }

        overlay.Json.Remove(list);
        if (kept.Count > 0)
        {
            overlay.Json[list] = kept;
        }
    }

    private static bool OnlyDecryptsSecrets(List<JsonObject> plugins) =>
        plugins is [var only] && only["kind"].AsText() == "ksops";

    // Kustomize unpacks a kind such as List, whose items would not have been looked at.
    private static bool IsBuiltIn(JsonObject plugin) =>
        plugin["apiVersion"].AsText() == "builtin"
        && plugin["kind"].AsText() is { } kind
        && (kind is "ConfigMapGenerator" or "SecretGenerator" || kind.EndsWith("Transformer", StringComparison.Ordinal));

    private IEnumerable<Document> SettingsOf(string entry, string field)
    {
        if (OverlayFiles.IsInline(entry))
        {
            return YamlReader.ReadInline(entry);
        }

        var folder = Checkout.Reach(overlay.Folder.Then(entry), overlay.Folder);
        if (folder is null || KustomizationFile.In(Checkout.Tree, folder) is not { } kustomization)
        {
            return files.AddFile(entry, field) is { } path ? Checkout.Read(path).Documents : [];
        }

        // A folder is taken only if it just lists files. Otherwise the settings would have to be built first.
        var file = Checkout.Read(kustomization);
        staging.Covered.Add(file.Path);
        if (file.Documents is not [var listing] || !OnlyListsResources(listing))
        {
            return [];
        }

        return listing.Json["resources"].Items()
            .Select(name => files.AddFile($"{entry}/{name.AsText()}", field))
            .SelectMany(path => path is null ? [] : Checkout.Read(path).Documents);
    }

    private static bool OnlyListsResources(Document kustomization) =>
        kustomization.Json.All(part => part.Key is "apiVersion" or "kind" or "resources");

    private void WithholdCharts(string list)
    {
        foreach (var (index, chart) in overlay.Json[list].Items().Index())
        {
            staging.Withheld.Add(overlay.Withhold("a Helm chart", $"{list}[{index}]", chart) with { IsChart = true });
        }

        overlay.Json.Remove(list);
    }
}
