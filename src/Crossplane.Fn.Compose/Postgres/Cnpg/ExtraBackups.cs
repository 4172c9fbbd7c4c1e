using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The primary's backups outside its schedule: one that the claim asks for, and one in place of a failed one.</summary>
/// <param name="Requested">The try under way for <c>backups.request</c>.</param>
/// <param name="Retry">The try under way after a failure.</param>
/// <param name="Fulfilled">The last value of <c>backups.request</c> that has its backup.</param>
/// <param name="IsRequestOpen">Whether the present value is still without one.</param>
internal sealed record ExtraBackups(BackupAttempt? Requested, BackupAttempt? Retry, string? Fulfilled, bool IsRequestOpen)
{
    private const string RetryPurpose = "retry";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan FirstIsOverdue = TimeSpan.FromMinutes(3);

    public static ExtraBackups Settle(Draft draft, ClusterPlan plan, bool hasBaseBackup)
    {
        // The status remembers a finished request, and its Backup is no longer composed. Otherwise the provider would create
        // that Backup again once the plugin has deleted it as expired.
        var fulfilled = draft.Request.Composite.Status["requestedBackup"].AsText().OrNull();
        if (plan.Archives.Schedule is null)
        {
            return new ExtraBackups(null, null, fulfilled, IsRequestOpen: false);
        }

        var primary = plan.Switchover.Primary;
        var mayStart = primary is { IsHealthy: true, HasArchiver: true }
            && plan.Repair == RepairStep.None
            && !Updates.IsGettingArchiver(plan, primary);
        BackupAttempt? Next(BackupAttempt? last, string purpose) =>
            mayStart ? last?.OrNext(draft) ?? new BackupAttempt(purpose, 1, null) : last;

        if (plan.Spec.Backups?.Request.OrNull() is { } request && request != fulfilled)
        {
            var purpose = $"request-{Names.Hash(request, 8)}";
            var last = BackupAttempt.Find(draft, primary, purpose);
            return last is { IsCompleted: true }
                ? new ExtraBackups(last, null, request, IsRequestOpen: false)
                : new ExtraBackups(Next(last, purpose), null, fulfilled, IsRequestOpen: true);
        }

        var retry = BackupAttempt.Find(draft, primary, RetryPurpose);
        var hasSucceededSince = primary.Cluster.Live?.HasTrueCondition(Backups.LastBackupCondition) == true;
        var isNeeded = (retry is { IsCompleted: false } && !hasSucceededSince) || IsBackupMissed(draft, primary, hasBaseBackup);
        return new ExtraBackups(null, isNeeded ? Next(retry, RetryPurpose) : null, fulfilled, IsRequestOpen: false);
    }

    // The schedule's first backup can also be lost without a word, to a restart.
    private static bool IsBackupMissed(Draft draft, Member primary, bool hasBaseBackup) =>
        primary.Cluster.Live?.FindCondition(Backups.LastBackupCondition)?.Reason switch
        {
            "LastBackupFailed" => draft.HasPassed(Pause, primary.Cluster.Live.Since(Backups.LastBackupCondition)),
            "BackupStarted" => false,
            _ => !hasBaseBackup && draft.HasPassed(FirstIsOverdue, primary.ReadySince),
        };
}
