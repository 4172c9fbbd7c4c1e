using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Decides which resources a template stands for. One that is live stays as long as that is in doubt.</summary>
internal sealed class Instances(Draft draft, Bindings bindings, List<ResourceTemplate> templates)
{
    private const int MaxItems = 100;
    private const int MaxItemLength = 253;

    private readonly Dictionary<string, List<string?>> decided = [];

    /// <summary>The item of each; null for the one resource of a template without forEach.</summary>
    public List<string?> Of(ResourceTemplate template)
    {
        // The empty list answers an expression that asks about its own template.
        if (decided.TryAdd(template.Name, []))
        {
            var at = $"input.resources[{templates.IndexOf(template)}]";
            List<string?> items = template.ForEach is null ? [null] : [.. ItemsOf(template, $"{at}.forEach")];
            decided[template.Name] = items.FindAll(item => IsIncluded(template, $"{at}.includeWhen", item));
        }

        return decided[template.Name];
    }

    private IEnumerable<string> ItemsOf(ResourceTemplate template, string at)
    {
        var reading = bindings.Evaluate(template.ForEach!, at, item: null);
        var live = draft.Request.Observed.Keys.Select(template.ItemOf).OfType<string>().Order(StringComparer.Ordinal);
        if (reading.Awaited is { } awaited)
        {
            draft.Report(Health.Waiting($"The list for '{template.Name}' waits for {awaited}"));
            return live;
        }

        var texts = (reading.Value as JsonArray ?? [])
            .Where(item => item?.GetValueKind() == JsonValueKind.String)
            .Select(item => $"{item}")
            .ToList();
        if (FaultOf(reading.Value, texts) is { } fault)
        {
            bindings.Refuse(template.ForEach!, at, $"{template.ForEach} {fault}");
            return [];
        }

        return reading.IsDoubtful ? texts.Union(live) : texts;
    }

    private static string? FaultOf(JsonNode? value, List<string> texts) => value switch
    {
        null => null,
        not JsonArray => "must give a list of texts",
        JsonArray list when list.Count > texts.Count => "must give texts only, since each names a resource; use map(x, x.name)",
        _ when texts.Count > MaxItems => $"gives more than {MaxItems} items",
        _ when texts.Exists(text => text.Length is 0 or > MaxItemLength) =>
            $"must give texts of 1 to {MaxItemLength} characters",
        _ when texts.Distinct().Count() < texts.Count => "gives one text twice; remove one",
        _ => null,
    };

    private bool IsIncluded(ResourceTemplate template, string at, string? item)
    {
        if (template.IncludeWhen is not { } expression)
        {
            return true;
        }

        var reading = bindings.EvaluateCondition(expression, at, item);
        var isLive = draft.Observed(template.KeyOf(item)) is not null;
        if (reading.Awaited is { } awaited && !draft.IsForecast)
        {
            draft.Report(Health.Waiting($"Whether to have '{template.KeyOf(item)}' waits for {awaited}"));
        }

        var isOpen = reading.Awaited is not null || reading.IsDoubtful;
        return reading.IsTrue || (isOpen && (isLive || draft.IsForecast));
    }
}
