using System.Text.Json;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Evaluates the expressions of a Resources input with its variables, and tells a wait from a fault.</summary>
internal sealed class Bindings(Draft draft, List<ResourceTemplate> templates)
{
    private readonly Budget budget = new();
    private readonly InputVariables variables = new(draft, templates);

    public Instances Instances => field ??= new Instances(draft, this, templates);

    /// <summary>
    /// An expression that fails for another reason than waiting is refused, which changes nothing in the cluster.
    /// </summary>
    public Reading Evaluate(string text, string at, string? item)
    {
        var expression = CelExpression.Of(text);
        if (expression.Reads.FirstOrDefault(IsOfUnfinishedGroup) is { } group)
        {
            return new Reading(null, $"all of {group}");
        }

        var result = expression.Evaluate(name => name == "item" ? item : variables.Find(name), budget);
        var readsCluster = expression.Reads.Any(read => InputVariables.IsOfCluster(read.Root));

        // A path that starts from no variable, as inside a loop, may still be a part of something in the cluster.
        bool MayCome(string root) => InputVariables.IsOfCluster(root) || (root.Length == 0 && readsCluster);
        switch (result.Setback)
        {
            case null:
                var absences = result.Absences.Where(absence => MayCome(absence.Root)).ToList();
                return new Reading(result.Value, IsDoubtful: absences.Count > 0)
                {
                    LostKeys = [.. absences.Select(absence => absence.Key).OfType<string>()],
                };
            case { MissingIn: { } root } missing when MayCome(root):
                return new Reading(null, missing.Text);
            case { MissingIn: "spec" or "metadata" } unset:
                draft.Refuse(unset.Text, $"is not set, and the Composition needs it for {at}; set it, or have it read with ?");
                return new Reading(null);
            case var setback:
                Refuse(text, at, $"{setback}");
                return new Reading(null);
        }
    }

    public Reading EvaluateCondition(string text, string at, string? item)
    {
        var reading = Evaluate(text, at, item);
        if (reading.Value?.GetValueKind() is not (null or JsonValueKind.True or JsonValueKind.False))
        {
            Refuse(text, at, $"{text} must be true or false");
        }

        return reading;
    }

    /// <summary>
    /// Blames the first field of the claim that the expression reads. One that reads nothing is wrong by itself.
    /// </summary>
    public void Refuse(string expression, string at, string message)
    {
        var reads = CelExpression.Of(expression).Reads;
        if (reads.Count == 0)
        {
            draft.Refuse(at, message);
            return;
        }

        var field = reads.FirstOrDefault(read => read.Root is "spec" or "metadata")?.ToString() ?? "spec";
        draft.Refuse(field, $"{message} (in the Composition's {at})");
    }

    // An expression that reads a whole forEach waits until all its resources exist. It would otherwise give a partial list.
    private bool IsOfUnfinishedGroup(PathRead read) => read.Steps is ["resources" or "secrets", var name]
        && templates.Find(template => template.Name == name) is { ForEach: not null } group
        && Instances.Of(group).Exists(item => draft.Observed(group.KeyOf(item)) is null);
}
