using System.Text.Json.Nodes;
using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>The fields of a composed resource that an upgrade must leave alone.</summary>
public static class FixedFields
{
    // A change here makes another object, or moves it to another cluster, server or name.
    private static readonly string[] OfAnyObject =
    [
        "apiVersion", "kind", "metadata|name", "metadata|namespace", "metadata|annotations|crossplane.io/external-name",
        "metadata|annotations|compose.openova.io/holds", "metadata|annotations|compose.openova.io/archive",
        "spec|providerConfigRef", "spec|writeConnectionSecretToRef", "spec|deletionPolicy",
    ];

    // These cannot be changed, or restart the database when they are.
    private static readonly Dictionary<string, string[]> OfKind = new()
    {
        ["Cluster"] =
        [
            "spec|bootstrap", "spec|imageName", "spec|storage", "spec|instances", "spec|resources", "spec|postgresql",
            "spec|affinity", "spec|plugins", "spec|externalClusters", "spec|replica", "spec|env",
        ],
        ["ObjectStore"] = ["spec"],
        ["Postgres"] = ["spec"],
        ["Pooler"] = ["spec"],
        ["Database"] = ["spec|cluster", "spec|name", "spec|owner", "spec|forProvider|owner"],
        ["ScheduledBackup"] = ["spec|cluster"],
        ["PoolAllocation"] = ["spec|forProvider"],
    };

    /// <summary>What a Blueprint's database gains by being retained, and by giving out its Secret.</summary>
    public static string[] Safeguards { get; } =
        ["metadata|annotations|compose.openova.io/holds", "spec|writeConnectionSecretToRef", "spec|deletionPolicy"];

    /// <param name="released">As the release rendered it.</param>
    /// <param name="now">As it is rendered now.</param>
    /// <param name="mayGain">Fields that may be new, but not different.</param>
    public static void AssertKept(JsonNode released, JsonNode now, params string[] mayGain)
    {
        var paths = OfAnyObject.Concat(OfKind.GetValueOrDefault($"{released["kind"]}", []));
        foreach (var path in paths.Except(mayGain.Where(path => At(released, path) is null)))
        {
            var (before, after) = (At(released, path), At(now, path));
            Assert.True(
                JsonNode.DeepEquals(before, after),
                $"{path} of {released["kind"]} was {before?.ToJsonString()} and is {after?.ToJsonString()}.");
        }

        if (At(released, "spec|forProvider|manifest") is { } wrapped)
        {
            AssertKept(wrapped, At(now, "spec|forProvider|manifest")!);
        }
    }

    private static JsonNode? At(JsonNode node, string path) =>
        path.Split('|').Aggregate((JsonNode?)node, (parent, step) => parent?[step]);
}
