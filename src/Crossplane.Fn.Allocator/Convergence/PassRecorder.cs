using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Tells the store, the log and any listener what a pass has found.</summary>
internal sealed partial class PassRecorder(ZoneSession session, ILogger logger, Action<PoolName> announce)
{
    public async Task RecordAsync(PassStep.Record step, StoredZone stored, Zone zone, CancellationToken ct)
    {
        // What a holder leaves behind is noted before its name is free, so that nobody gets the name with it.
        if (step.Use is { } use)
        {
            await session.Ledger.RecordUseAsync(stored.Use, use, ct);
            LogNewLostNames(step.Plan, stored.Use, use);
        }

        var names = step.Names;
        await session.Ledger.RecordServedAsync(
            names.FindAll(name => name is { IsBlocked: false, Wanted: not null }), forgetOlderSets: !zone.MayBeCutShort, ct);
        await session.Ledger.FreeAsync(names.FindAll(name => name is { IsBlocked: false, Wanted: null }), ct);
        await session.Ledger.RecordProblemsAsync(names.FindAll(name => name.IsBlocked), ct);

        AnnounceChanges(step, stored);
    }

    public async Task RecordUnreadZoneAsync(DnsProblem problem, CancellationToken ct)
    {
        LogUnread(logger, session.Pool, problem.Detail);
        var names = (await session.Ledger.LoadAsync(subdomains: null, ct))
            .Where(row => row.Problem != problem && IsAffectedBy(problem, row) && !HasProblemOfItsOwn(row))
            .Select(row => new NamePlan(row.ToDesiredName(), null) { Problem = problem })
            .ToList();
        await session.Ledger.RecordProblemsAsync(names, ct);
        names.ForEach(name => announce(new PoolName(session.Pool, name.Subdomain)));
    }

    public void LogFailedWrite(DnsProblem problem) => LogFailedWrite(logger, session.Pool, problem.Detail);

    public void LogDeletedZones(ZoneWrite write)
    {
        foreach (var name in write.Names.Where(name => name.ChildZone == ChildZoneChange.Delete))
        {
            var records = name.Remove.Count(record => record.IsInChildZone);
            LogDeletedZone(logger, name.Subdomain, session.Pool, records);
        }
    }

    public DnsProblem ReportHarm(string detail)
    {
        LogHarm(logger, detail);
        return new DnsProblem(DnsProblemKind.NotStored, detail);
    }

    /// <summary>An outage unpublishes nothing, but a zone that is gone or in another mode serves none of our records.</summary>
    private static bool IsAffectedBy(DnsProblem unreadZone, Allocation row) =>
        !row.IsPublished || unreadZone.Kind == DnsProblemKind.WrongMode;

    /// <summary>Such a problem is still there once the zone can be read again, so it is not overwritten.</summary>
    private static bool HasProblemOfItsOwn(Allocation row) =>
        row.Problem?.Kind is DnsProblemKind.Conflict or DnsProblemKind.InvalidAddress or DnsProblemKind.Unconfirmed;

    private void LogNewLostNames(ZonePlan plan, ZoneUse before, ZoneUse after)
    {
        var newlyLost = plan.Occupants
            .Where(occupant => occupant.IsLostName && !before.Occupants.ContainsKey(occupant.Subdomain));
        foreach (var lost in newlyLost)
        {
            if (after.Occupants.TryGetValue(lost.Subdomain, out var detail))
            {
                LogLostName(logger, detail);
            }
        }
    }

    private void AnnounceChanges(PassStep.Record step, StoredZone stored)
    {
        var published = stored.Rows.Where(row => row.IsPublished).Select(row => row.Name.Subdomain).ToHashSet();
        var occupants = step.Plan.Occupants.Where(occupant => !occupant.IsEmpty).ToDictionary(occupant => occupant.Subdomain);
        bool IsUnchanged(NamePlan name) =>
            name.IsDone && published.Contains(name.Subdomain) && name.Wanted == name.Desired.Published;

        foreach (var name in step.Names.Where(name => !IsUnchanged(name)))
        {
            Announce(name, occupants.GetValueOrDefault(name.Subdomain));
        }
    }

    private void Announce(NamePlan plan, Occupant? occupant)
    {
        var name = new PoolName(session.Pool, plan.Subdomain);
        if (plan.Problem is { } problem)
        {
            LogProblem(logger, name.Fqdn, problem.Kind, problem.Detail);
        }
        else if (plan.Wanted is { } set)
        {
            LogPublished(logger, name.Fqdn, set.Addresses, set.Layout.Name);
        }
        else if (occupant is not null)
        {
            LogLeftBehind(logger, name.Fqdn, occupant.Summary());
        }
        else
        {
            LogFreed(logger, name.Fqdn);
        }

        announce(name);
    }

    [LoggerMessage(LogLevel.Information, "Published the hosts of {Name} at {Address}, in the {Layout} layout.")]
    private static partial void LogPublished(ILogger logger, string name, Addresses address, string layout);

    [LoggerMessage(LogLevel.Information, "The records of {Name} are gone, and it is free.")]
    private static partial void LogFreed(ILogger logger, string name);

    [LoggerMessage(LogLevel.Warning, "{Name} is released, and nobody can have it while these are left in DNS: {Records}.")]
    private static partial void LogLeftBehind(ILogger logger, string name, string records);

    [LoggerMessage(LogLevel.Warning, "{Detail}")]
    private static partial void LogLostName(ILogger logger, string detail);

    [LoggerMessage(LogLevel.Information, "Deleted the zone {Subdomain}.{Pool}, with its keys and {Records} records.")]
    private static partial void LogDeletedZone(ILogger logger, string subdomain, string pool, int records);

    [LoggerMessage(LogLevel.Warning, "DNS for {Name} is pending ({Kind}): {Detail}")]
    private static partial void LogProblem(ILogger logger, string name, DnsProblemKind kind, string detail);

    [LoggerMessage(LogLevel.Warning, "Reading {Pool} failed: {Detail}")]
    private static partial void LogUnread(ILogger logger, string pool, string detail);

    [LoggerMessage(LogLevel.Warning, "A write to {Pool} failed: {Detail}")]
    private static partial void LogFailedWrite(ILogger logger, string pool, string detail);

    [LoggerMessage(LogLevel.Error, "{Detail}")]
    private static partial void LogHarm(ILogger logger, string detail);
}
