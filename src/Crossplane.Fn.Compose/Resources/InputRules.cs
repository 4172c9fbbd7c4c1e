using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>What can be found wrong with a Resources input before any claim uses it.</summary>
internal sealed class InputRules(Draft draft, ResourcesInput input)
{
    private static readonly string[] Roots = ["spec", "metadata", "status", "resources", "secrets", "item"];

    private readonly List<PathRead> reads = [];

    // For each resource, those that must exist before it can, and the field that says so.
    private readonly Dictionary<string, List<(string Name, string Field)>> awaited = [];

    /// <summary>Refuses each fault, and returns everything that the input reads.</summary>
    public List<PathRead> Check()
    {
        if (input.Resources.Count == 0)
        {
            draft.Refuse("input.resources", "is empty, which would delete everything that is composed; list at least one");
        }

        var templates = input.Resources.Select((template, index) => (Template: template, At: $"input.resources[{index}]"))
            .Where(entry => IsSound(entry.Template, entry.At))
            .ToList();
        foreach (var (template, at) in templates)
        {
            CheckUses(template!, at);
        }

        CheckWithoutItem(Use.In(input.Status, "input.status"), maySeeSecrets: false);
        CheckWithoutItem(Use.In(input.ConnectionDetails, "input.connectionDetails"), maySeeSecrets: true);
        if (input.Status?.ContainsKey("conditions") == true)
        {
            draft.Refuse("input.status.conditions", "belongs to Crossplane and the function; use readyWhen instead");
        }

        RefuseCycle();
        return reads;
    }

    private bool IsSound(ResourceTemplate? template, string at)
    {
        if (template is not { Name.Length: > 0 } || !awaited.TryAdd(template.Name, []))
        {
            draft.Refuse($"{at}.name", "must be set, and differ from every other name in the list");
            return false;
        }

        if (template.Ready is not ("auto" or "exists"))
        {
            draft.Refuse($"{at}.ready", "must be auto or exists");
        }

        if (template.Holds is not (null or HoldsAnnotation.Data or HoldsAnnotation.Name or ResourceTemplate.HoldsNothing))
        {
            draft.Refuse($"{at}.holds", "must be data, name or nothing");
        }

        if (template.Base["apiVersion"] is not JsonValue || template.Base["kind"] is not JsonValue)
        {
            draft.Refuse($"{at}.base", "needs an apiVersion and a kind, both written out");
        }

        return true;
    }

    private void CheckUses(ResourceTemplate template, string at)
    {
        var isSecret = ($"{template.Base["apiVersion"]}", $"{template.Base["kind"]}") is ("v1", "Secret");
        bool IsData(Use use) => use.Field.StartsWith($"{at}.base.data.", StringComparison.Ordinal)
            || use.Field.StartsWith($"{at}.base.stringData.", StringComparison.Ordinal);

        List<Use> shaping = [.. Use.In(template.Base, $"{at}.base"), .. Bare(template.IncludeWhen, $"{at}.includeWhen")];
        var items = Bare(template.ForEach, $"{at}.forEach");
        foreach (var use in shaping.Concat(Bare(template.ReadyWhen, $"{at}.readyWhen")))
        {
            Check(use, template, maySeeSecrets: isSecret && IsData(use));
        }

        CheckWithoutItem(items, maySeeSecrets: false);
        awaited[template.Name].AddRange(
            from use in shaping.Concat(items)
            from read in use.Reads
            where read is { Steps: ["resources" or "secrets", _, ..], IsGuarded: false }
            select (read.Steps[1], use.Field));
    }

    private static List<Use> Bare(string? expression, string field) => expression is null ? [] : [Use.Of(expression, field)];

    private void CheckWithoutItem(List<Use> uses, bool maySeeSecrets)
    {
        foreach (var use in uses)
        {
            Check(use, template: null, maySeeSecrets);
        }
    }

    private void Check(Use use, ResourceTemplate? template, bool maySeeSecrets)
    {
        reads.AddRange(use.Reads);
        var fault = use.Fault
            ?? use.Reads.Select(read => FaultOf(read, template, maySeeSecrets)).FirstOrDefault(text => text is not null);
        if (fault is not null)
        {
            draft.Refuse(use.Field, fault);
        }
    }

    private string? FaultOf(PathRead read, ResourceTemplate? template, bool maySeeSecrets) => read.Steps switch
    {
        _ when !Roots.Contains(read.Root) =>
            $"reads {read.Root}, which {Spelling.MustBeOneOf(read.Root, Roots)} (a text needs quotes inside the expression)",
        ["item", ..] when template?.ForEach is null => "reads item, which only a resource with forEach has",
        ["secrets", ..] when !maySeeSecrets =>
            "reads secrets, which may go only into connectionDetails and into the data of a Secret",
        ["resources" or "secrets", var name, ..] when !awaited.ContainsKey(name) =>
            $"reads {read}, but the name {Spelling.MustBeOneOf(name, [.. awaited.Keys])}"
                + (awaited.Keys.Any(known => known.Contains('-')) ? " (write one with a hyphen as resources['a-b'])" : ""),
        _ => null,
    };

    // Takes away, round by round, each resource that waits for none of those left. The rest are in a cycle, or wait for one.
    private Dictionary<string, List<(string Name, string Field)>> WaitingForever()
    {
        var left = awaited.ToDictionary();
        bool IsFree(string name) => !left[name].Exists(need => left.ContainsKey(need.Name));

        while (left.Keys.Where(IsFree).ToList() is { Count: > 0 } free)
        {
            foreach (var name in free)
            {
                left.Remove(name);
            }
        }

        return left;
    }

    private void RefuseCycle()
    {
        var left = WaitingForever();
        var trail = left.Keys.Take(1).ToList();
        while (trail.Count > 0)
        {
            var (next, field) = left[trail[^1]].First(need => left.ContainsKey(need.Name));
            if (trail.Contains(next))
            {
                var cycle = string.Join(" waits for ", trail.SkipWhile(name => name != next).Append(next));
                draft.Refuse(
                    field,
                    $"makes a cycle, in which nothing is ever created: {cycle}; read one of them with has() or ?");
                return;
            }

            trail.Add(next);
        }
    }
}
