using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Commands;

internal sealed record RecordChange(string Action, string Name, string Type, string Value)
{
    public static RecordChange Of(string action, DnsRecord record, string pool) =>
        new(
            action,
            $"{record.Host}.{pool}".TrimStart('.'),
            record.Type.ToUpperInvariant(),
            $"{record.Value} {record.Value2}".TrimEnd());

    public static IEnumerable<RecordChange> In(NamePlan name, string pool) =>
    [
        .. name.Add.Select(record => Of("add", record, pool)),
        .. name.Removals.Select(record => Of("remove", record, pool)),
    ];
}

/// <summary>What is wrong with a name, or with the pool as a whole.</summary>
internal sealed record NameProblem(string Name, string Reason, string Detail)
{
    public static NameProblem Of(string name, DnsProblem problem) => new(name, problem.Kind.ToString(), problem.Detail);
}

/// <summary>The changes to one zone, whether planned or made.</summary>
internal sealed record ZoneReport(string Pool, List<RecordChange> Changes, List<NameProblem> Problems)
{
    public string ToText(string added, string removed)
    {
        var adds = Changes.Count(change => change.Action == "add");
        var summary = (Changes, Problems) is ([], [])
            ? $"{Pool}: DNS matches the store."
            : $"{Pool}: {adds} {added}, {Changes.Count - adds} {removed}, {Problems.Count} with problems.";
        var changes = Report.Table(
            ["ACTION", "NAME", "TYPE", "VALUE"],
            Changes.Select(change => new[] { change.Action, change.Name, change.Type, change.Value }));
        var problems = Report.Table(
            ["NAME", "PROBLEM", "DETAIL"], Problems.Select(problem => new[] { problem.Name, problem.Reason, problem.Detail }));
        return summary + (Changes is [] ? "" : $"\n\n{changes}") + (Problems is [] ? "" : $"\n\n{problems}");
    }
}
