using System.Globalization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>One try at a backup outside the schedule. A Backup runs only once, so each try is an object of its own.</summary>
/// <param name="Purpose">What the tries have in common, as a part of their names.</param>
/// <param name="Number">From 1.</param>
/// <param name="Wrapper">Null for a try that is yet to be created.</param>
internal sealed record BackupAttempt(string Purpose, int Number, Resource? Wrapper)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    public bool IsCompleted => Status["phase"].AsText() == "completed";

    public string? Error => Managed.ErrorOf(Wrapper) ?? (HasFailed ? Status["error"].AsText() ?? "" : null);

    private bool HasFailed => Status["phase"].AsText() is "failed" or "walArchivingFailing";

    private ValueView Status => KubernetesObject.Live(Wrapper)?.Status ?? default;

    /// <summary>The latest try that exists.</summary>
    public static BackupAttempt? Find(Draft draft, Member member, string purpose)
    {
        var prefix = $"{member.Key(purpose)}-";
        return draft.Request.Observed
            .Where(observed => observed.Key.StartsWith(prefix, StringComparison.Ordinal))
            .Select(observed => int.TryParse(observed.Key[prefix.Length..], CultureInfo.InvariantCulture, out var number)
                ? new BackupAttempt(purpose, number, observed.Value)
                : null)
            .MaxBy(attempt => attempt?.Number);
    }

    /// <summary>This try, or the next once this has failed and its pause is over. The pauses double.</summary>
    public BackupAttempt OrNext(Draft draft)
    {
        var pause = TimeSpan.FromSeconds(Math.Min(FirstPause.TotalSeconds * Math.Pow(2, Number - 1), LongestPause.TotalSeconds));
        return HasFailed && draft.HasPassed(pause, Wrapper?.CreatedAt()) ? new BackupAttempt(Purpose, Number + 1, null) : this;
    }

    /// <summary>It is taken on the primary, which then archives all that was committed before. No claim waits for it.</summary>
    public void AddTo(Draft draft, ClusterPlan plan, Member member)
    {
        var spec = new BackupSpec(new NameReference(plan.Name), new NameReference(Archives.PluginName), Target: "primary");
        var metadata = member.Site.Metadata(draft, $"{plan.Name}-{Purpose}-{Number}", "backups");
        var manifest = new Manifest(ClusterManifest.ApiVersion, "Backup", metadata).WithSpec(spec, CnpgJson.Default.BackupSpec);
        var wrapper = Companions.Wrap(member, manifest) with
        {
            IsWatched = true,
            Readiness = ObjectReadiness.When("has(object.status) && object.status.phase == 'completed'"),
        };
        wrapper.AddTo(draft, $"{member.Key(Purpose)}-{Number}", Health.Ready);
    }
}
