using Crossplane.Fn.Allocator.Maintenance;

namespace Crossplane.Fn.Provider.Commands;

internal static class ZoneReportText
{
    public static string ToText(this ZoneReport report, string added, string removed)
    {
        var (pool, changes, problems) = report;
        var adds = changes.Count(change => change.Action == "add");
        var summary = (changes, problems) is ([], [])
            ? $"{pool}: DNS matches the store."
            : $"{pool}: {adds} {added}, {changes.Count - adds} {removed}, {problems.Count} with problems.";
        var changeTable = Report.Table(
            ["ACTION", "NAME", "TYPE", "VALUE"],
            changes.Select(change => new[] { change.Action, change.Name, change.Type, change.Value }));
        return summary
            + (changes is [] ? "" : $"\n\n{changeTable}")
            + TableOf("PROBLEM", problems)
            + TableOf("NOTE", report.Notes);
    }

    private static string TableOf(string heading, List<NameProblem> entries) => entries is []
        ? ""
        : "\n\n" + Report.Table(
            ["NAME", heading, "DETAIL"], entries.Select(entry => new[] { entry.Name, entry.Reason, entry.Detail }));
}
