using System.CommandLine;
using Crossplane.Fn.Allocator.Maintenance;

namespace Crossplane.Fn.Provider.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var canary = new Option<bool>("--canary")
        {
            Description = "Also write to the zone: publish, move and release a throwaway name, to see how the host behaves.",
        };
        var command = new Command("doctor", "Check the database, the credentials, and the zones against the store.")
        {
            ZoneCommands.Pool,
            canary,
        };
        return command.Does(async (pools, arguments, ct) =>
        {
            var only = arguments.GetValue(ZoneCommands.Pool) is { } pool ? pools.Named(pool) : null;
            var findings = await Doctor.ExamineAsync(pools, only, arguments.GetValue(canary), ct);
            var table = Report.Table(
                ["SUBJECT", "CHECK", "RESULT", "DETAIL"],
                findings.Select(finding => new[] { finding.Subject, finding.Check, finding.Result, finding.Detail }));
            return Report.Of(
                !findings.Exists(finding => finding.Result == Finding.Failed), table, findings, ReportJson.Default.ListFinding);
        });
    }
}
