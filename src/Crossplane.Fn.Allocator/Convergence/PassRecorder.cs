using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Tells the store, the log and any listener what a pass has found.</summary>
internal sealed partial class PassRecorder(ZoneSession session, ILogger logger, Action<PoolName> announce)
{
    /// <summary>The names that need no more writes, and whose state the store does not have yet.</summary>
    public static IEnumerable<NamePlan> Unrecorded(ZonePlan plan, Zone zone, List<Allocation> rows)
    {
        bool CanForgetOlderSets(NamePlan name) => name.Desired.Written.Count > 1 && !zone.MayBeCutShort;
        var stored = rows.ToDictionary(row => row.Name.Subdomain);
        return plan.Names.Where(name => !name.HasChanges && (name.IsDone
            ? !stored[name.Subdomain].IsPublished || name.Desired.Published != name.Wanted || CanForgetOlderSets(name)
            : stored[name.Subdomain].Problem != name.Problem));
    }

    public async Task RecordAsync(List<NamePlan> names, Zone zone, CancellationToken ct)
    {
        await session.Ledger.RecordPublishedAsync(
            names.FindAll(name => name is { IsDone: true, Wanted: not null }), forgetOlderSets: !zone.MayBeCutShort, ct);
        await session.Ledger.FreeAsync(names.FindAll(name => name is { IsDone: true, Wanted: null }), ct);
        await session.Ledger.RecordProblemsAsync(names.FindAll(name => !name.IsDone), ct);
        names.ForEach(Announce);
    }

    /// <summary>An outage unpublishes nothing, but a zone in another mode serves none of our records.</summary>
    public async Task RecordUnreadZoneAsync(DnsProblem problem, CancellationToken ct)
    {
        LogUnread(logger, session.Pool, problem.Detail);
        var names = (await session.Ledger.LoadAsync(onlyPending: problem.Kind != DnsProblemKind.WrongMode, ct))
            .Where(row => row.Problem != problem)
            .Where(row => row.Problem?.Kind is not (DnsProblemKind.Conflict or DnsProblemKind.InvalidAddress))
            .Select(row => new NamePlan(row.ToDesiredName(), null) { Problem = problem })
            .ToList();
        await session.Ledger.RecordProblemsAsync(names, ct);
        names.ForEach(name => announce(new PoolName(session.Pool, name.Subdomain)));
    }

    public void LogFailedWrite(DnsProblem problem) => LogFailedWrite(logger, session.Pool, problem.Detail);

    public DnsProblem ReportHarm(string detail)
    {
        LogHarm(logger, detail);
        return new DnsProblem(DnsProblemKind.NotStored, detail);
    }

    private void Announce(NamePlan plan)
    {
        var name = new PoolName(session.Pool, plan.Subdomain);
        if (plan.Problem is { } problem)
        {
            LogProblem(logger, name.Fqdn, problem.Kind, problem.Detail);
        }
        else if (plan.Wanted is { } set)
        {
            LogPublished(logger, name.Fqdn, set.Address);
        }
        else
        {
            LogFreed(logger, name.Fqdn);
        }

        announce(name);
    }

    [LoggerMessage(LogLevel.Information, "Published {Name} at {Address}.")]
    private static partial void LogPublished(ILogger logger, string name, string address);

    [LoggerMessage(LogLevel.Information, "The records of {Name} are gone, and it is free.")]
    private static partial void LogFreed(ILogger logger, string name);

    [LoggerMessage(LogLevel.Warning, "DNS for {Name} is pending ({Kind}): {Detail}")]
    private static partial void LogProblem(ILogger logger, string name, DnsProblemKind kind, string detail);

    [LoggerMessage(LogLevel.Warning, "Reading {Pool} failed: {Detail}")]
    private static partial void LogUnread(ILogger logger, string pool, string detail);

    [LoggerMessage(LogLevel.Warning, "A write to {Pool} failed: {Detail}")]
    private static partial void LogFailedWrite(ILogger logger, string pool, string detail);

    [LoggerMessage(LogLevel.Error, "{Detail}")]
    private static partial void LogHarm(ILogger logger, string detail);
}
