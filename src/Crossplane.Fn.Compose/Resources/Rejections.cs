using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>
/// Tells the claim of resources that the API server has found invalid. Crossplane goes on without them, and names them only in
/// the XR's Synced condition. A child cannot report it either, because the rejected change never reaches the child.
/// </summary>
internal sealed class Rejections(Draft draft)
{
    private const int MaxNamedFields = 5;

    private readonly string[] keys = KeysIn(draft.Request.Composite.FindCondition("Synced")?.Message);

    /// <param name="key">The resource's.</param>
    /// <param name="what">Its kind and key.</param>
    /// <param name="desired">Its body.</param>
    /// <param name="live">What exists. Once that has all that is desired, the condition is only late.</param>
    public void Report(string key, string what, JsonObject desired, ValueView live)
    {
        var changed = keys.Contains(key) ? Differences(ValueView.From(desired), live, "").Distinct().ToList() : [];
        if (changed.Count == 0)
        {
            return;
        }

        // The keys of a Secret's data may be secret too, so only those of a spec are named.
        var fields = changed.FindAll(field => live.Exists && field.StartsWith("spec.", StringComparison.Ordinal));
        var part = fields.Count > 0 ? $"the change of {string.Join(", ", fields.Take(MaxNamedFields))} in " : "";
        draft.HoldBack("", $"The API server refuses {part}{what}; the XR's events say why, and so may openova-compose diff");
    }

    // The first word is Invalid on Crossplane 1.x and Unsynced on 2.x.
    private static string[] KeysIn(string? message) => message?.Split(" resources: ", 2) is ["Invalid" or "Unsynced", var list]
        ? list.Split([", and ", ", "], StringSplitOptions.None)
        : [];

    private static IEnumerable<string> Differences(ValueView desired, ValueView live, string path) => desired.Kind switch
    {
        ValueKind.Map => desired.Fields()
            .SelectMany(field => Differences(field.Value, live[field.Key], $"{path}.{field.Key}".TrimStart('.'))),
        ValueKind.List when desired.Items().Count == live.Items().Count =>
            desired.Items().Zip(live.Items()).SelectMany(pair => Differences(pair.First, pair.Second, path)),
        _ => desired.IsSameAs(live) ? [] : [path],
    };
}
