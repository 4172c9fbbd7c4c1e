using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>
/// Tells the claim of resources that the API server has found invalid. Crossplane goes on without them, and names them only in
/// the XR's Synced condition, so a child that is never given a change could not refuse it.
/// </summary>
internal sealed class Rejections(Draft draft)
{
    private readonly string[] keys = KeysIn(draft.Request.Composite.RawCondition("Synced")["message"].AsText());

    /// <param name="key">The resource's.</param>
    /// <param name="what">Its kind and key.</param>
    /// <param name="desired">Its body.</param>
    /// <param name="live">What exists. Once that has all that is desired, the condition is only late.</param>
    public void Report(string key, string what, JsonObject desired, ValueView live)
    {
        if (!keys.Contains(key) || FirstDifference(ValueView.From(desired), live, "") is not { } field)
        {
            return;
        }

        var part = live.Exists && field.StartsWith(".spec.", StringComparison.Ordinal) ? $"the change of {field[1..]} in " : "";
        draft.HoldBack("", $"The API server refuses {part}{what}; the XR's events say why, and so may openova-compose diff");
    }

    // The first word is Invalid on Crossplane 1.x and Unsynced on 2.x.
    private static string[] KeysIn(string? message) => message?.Split(" resources: ", 2) is ["Invalid" or "Unsynced", var list]
        ? list.Split([", and ", ", "], StringSplitOptions.None)
        : [];

    private static string? FirstDifference(ValueView desired, ValueView live, string path)
    {
        IEnumerable<string?> below = desired.Kind switch
        {
            ValueKind.Map => desired.Fields().OrderBy(field => field.Key, StringComparer.Ordinal)
                .Select(field => FirstDifference(field.Value, live[field.Key], $"{path}.{field.Key}")),
            ValueKind.List when desired.Items().Count == live.Items().Count =>
                desired.Items().Zip(live.Items(), (one, other) => FirstDifference(one, other, path)),
            _ => desired.IsSameAs(live) ? [] : [path],
        };
        return below.FirstOrDefault(field => field is not null);
    }
}
