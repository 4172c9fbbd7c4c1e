using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Finds out what a new database needs in order to be restored, from the claim that wrote the archive.</summary>
internal static partial class RestoreSource
{
    public static Origin Find(Draft draft, PostgresSpec spec)
    {
        var restore = spec.Restore!;
        var origin = new Origin { Archive = restore.Archive.OrNull(), Time = Origin.TimeOf(restore) };

        // An archive's name starts with that of its claim, which may well still be there.
        var claim = origin.Archive is null
            ? draft.Claim with { Kind = restore.ClaimRef!.Kind, Name = restore.ClaimRef.Name }
            : draft.Claim with { Name = ClaimName().Match(origin.Archive).Value };
        if (claim == draft.Claim && origin.Archive is null)
        {
            draft.Refuse("spec.restore.claimRef.name", "is this claim itself; name the claim whose backups are to be restored");
        }

        var composite = claim == draft.Claim || claim.Name is "" ? null : Neighbours.Find(draft, "restore-source", claim);
        var source = draft.Read(composite?.Status ?? default, "spec.restore", PostgresJson.Default.PostgresStatus);
        if (origin.Archive is not null && origin.Archive != source?.Archive)
        {
            var caveat = $"No claim that writes {origin.Archive} was found, so its database is taken to be named "
                + $"{spec.Database ?? ServerPlan.DefaultDatabase}. If it had another name, the Secret points at an empty "
                + "database: count the rows.";
            return origin with { Caveat = caveat };
        }

        var health = HealthOf(restore, composite, source, $"{claim.Kind} {claim.Name}");
        draft.Report(health);
        if (source is not { Archive.Length: > 0 })
        {
            return origin with { IsKnown = false };
        }

        // They are not refused outright, because the claim may be taking back a database that was restored long ago.
        var mismatches = Mismatches(spec, claim, source).ToList();
        mismatches.ForEach(mismatch => draft.HoldBack(mismatch.Field, mismatch.Message));
        return origin with
        {
            IsKnown = health.IsReady && mismatches is [],
            Caveat = restore.Time is null ? WhatMayBeMissing(restore, composite, claim.Name) : null,
            Archive = source.Archive,
            SourceClaim = claim.Name,
            Source = source,
            InheritedParameters = source.RecoveryParameters.OrNull(),
        };
    }

    /// <summary>Says what the claim cannot know of its restore, and refuses what is certain to fail.</summary>
    public static void Check(Draft draft, PostgresSpec spec, ClusterPlan plan)
    {
        if (spec.Restore is not { IsAsked: true } || plan.Origin.Archive is not { } archive)
        {
            return;
        }

        if (archive == plan.Archives.Name)
        {
            draft.Refuse("spec.restore.archive", "is this claim's own archive; restore it into a new claim");
        }
        else if (plan.Home.Actual is null && Archives.VersionOf(archive) is { } written && written != plan.Server.Version)
        {
            draft.Refuse(
                "spec.version", $"the archive was written by PostgreSQL {written}; restore with that, and upgrade later");
        }

        if (plan.Origin.Caveat is { } caveat)
        {
            draft.Note(caveat);
        }

        if (Quantity.Parse(plan.Origin.Source?.Storage) > Quantity.Parse(plan.Server.Size))
        {
            draft.Note($"The source has a volume of {plan.Origin.Source!.Storage}; the data must fit into {plan.Server.Size}.");
        }
    }

    // A restore that names the archive does not wait for its source to catch up, since that may be broken for good.
    private static Health HealthOf(RestoreOptions restore, Resource? composite, PostgresStatus? source, string what) =>
        source switch
        {
            _ when composite is null => Health.Waiting(
                $"There is no {what} in this namespace to restore from; if it is gone, give its archive as restore.archive"),
            null or { Host: null } => Health.Waiting($"{what} has no status yet"),
            { Archive: null or "" } => Health.NeedsAttention($"{what} takes no backups, so use import to copy it"),
            { LastBackup: null or "" } => Health.Waiting($"The restore waits for the first base backup of {what}"),
            _ when restore.Archive.Length > 0 => Health.Ready,
            _ when IsCutShort(restore, composite) =>
                Health.Waiting($"{what} fails to archive its WAL, so its latest commits would be missing. {AsItIs(source)}"),
            _ when composite.Spec["backups"]["request"].AsText().OrNull() is { } request && request != source.RequestedBackup =>
                Health.Waiting($"The restore waits for the backup that {what} has requested. {AsItIs(source)}"),
            _ => Health.Ready,
        };

    private static string AsItIs(PostgresStatus source) =>
        $"To take the archive as it is, create this claim with restore.archive: {source.Archive}";

    private static string WhatMayBeMissing(RestoreOptions restore, Resource? composite, string source) =>
        IsCutShort(restore, composite)
            ? $"{source} was failing to archive its WAL when this restore began, so its latest commits may be missing."
            : $"The restore has what {source} had archived when it began. That leaves out up to five minutes of commits, "
                + $"but none from before a backups.request on {source}.";

    // A restore to a given time fails if the archive ends before that.
    private static bool IsCutShort(RestoreOptions restore, Resource? source) =>
        restore.Time is null && source?.FindCondition(Backups.ConditionType)?.Reason == Backups.ArchivingFailing;

    private static IEnumerable<(string Field, string Message)> Mismatches(PostgresSpec spec, Claim claim, PostgresStatus source)
    {
        if (spec.Database is not null && spec.Database != source.Database)
        {
            yield return ("spec.database", $"the database of {claim.Name} is named {source.Database}; remove this");
        }

        if (spec.Distribution.OrNull() is { } distribution && distribution != source.Distribution)
        {
            yield return ("spec.distribution", $"a restore needs the image that {claim.Name} has; remove this, or use import");
        }

        if (Times.Parse(spec.Restore?.Time) < Times.Parse(source.RestorableSince))
        {
            yield return ("spec.restore.time", $"must be after {source.RestorableSince}, where {claim.Name}'s backups begin");
        }

        foreach (var (name, least) in RecoveryLimits.Unmet(spec, source.RecoveryParameters))
        {
            yield return (
                $"spec.postgresql.parameters.{name}",
                $"recovery needs at least the {least} that {claim.Name} has had; remove this, and lower it after the restore");
        }
    }

    [GeneratedRegex("^.+(?=-[0-9a-f]{8}-pg[0-9]{2})")]
    private static partial Regex ClaimName();
}
