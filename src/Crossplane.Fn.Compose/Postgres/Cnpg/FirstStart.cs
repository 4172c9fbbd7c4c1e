using System.Globalization;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>
/// Watches the Job that fills a member's first volume. The Cluster only says "Setting up primary", whatever becomes of it.
/// </summary>
internal static partial class FirstStart
{
    private const string Key = "first-start";

    private static readonly TimeSpan Usual = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(5);

    public static void Watch(Draft draft, ClusterPlan plan, Member member)
    {
        var created = member.Cluster.Live?.CreatedAt();
        if (member.HasStarted || member.Status.Phase is null || !draft.HasPassed(Usual, created))
        {
            return;
        }

        var task = TaskOf(plan, member);
        var job = $"{plan.Name}-1-{task.Role}";
        var field = new ObjectConnectionDetail("batch/v1", "Job", draft.Claim.Namespace, job, "status", "status");
        var reader = KubernetesObject.Reader(draft.Claim, "database", member.Site.ProviderConfig, [field]) with
        {
            WritesSecret = true,
            // An Object that is never ready is looked at every 30 seconds.
            Readiness = ObjectReadiness.When("false"),
        };
        reader.AddTo(draft, member.Key(Key), Health.Ready);

        // provider-kubernetes prints the Job's status as Go does: map[conditions:[map[… type:Failed]] failed:7 …].
        var status = draft.Observed(member.Key(Key))?.ConnectionDetail("status") ?? "";
        var what = member.Describe(task.Name);
        var advice = $"{task.Causes}. See kubectl logs job/{job}";
        if (status.Contains("type:Failed]", StringComparison.Ordinal))
        {
            draft.Report(Health.NeedsAttention($"{what} has failed for good. {advice}. {task.Remedy}"));
        }
        else if (Failures().Match(status) is { Success: true } failed)
        {
            var count = int.Parse(failed.ValueSpan, CultureInfo.InvariantCulture);
            draft.Report(Health.Waiting($"{what} has failed {count} of its 7 tries. {advice}. {task.Remedy}"));
        }
        else if (draft.HasPassed(Long, created))
        {
            draft.Report(Health.Waiting($"{what} has taken more than {Long.Minutes} minutes. {task.IfSlow(job)}"));
        }
    }

    private static FirstTask TaskOf(ClusterPlan plan, Member member)
    {
        const string Anew = "To start again, set deletionPolicy: Delete, delete this claim, and create it anew";
        static string Look(string job) => $"Much data takes long; kubectl describe job {job} and its log show how far it is";
        return plan.Origin switch
        {
            _ when !member.IsHome => new(
                "full-recovery", "The first copy", "Its region may lack the backup credentials, or not reach the store",
                "Once that is mended, retire the standby and add it again", Look),
            { Archive: { } archive } origin => new(
                "full-recovery",
                $"The restore of {archive}",
                "The archive may not exist or be reachable, or the volume may be too small" + (origin.Time is null
                    ? ""
                    : "; or restore.time is before the first backup or after the last archived commit, as on an idle database"),
                Anew,
                job => $"Much data takes long. But if kubectl logs job/{job} says \"recovery has paused\", the source had "
                    + "higher limits: set the one that it names under postgresql.parameters, and delete that Job's pod"),
            { ImportSecret: not null } => new(
                "import",
                "The import",
                "The source may be unreachable, refuse the login, run a newer PostgreSQL, or have an extension the image lacks",
                Anew,
                Look),
            _ => new("initdb", "Creating the database", "The image may lack the locale, or the volume be unusable", Anew, Look),
        };
    }

    [GeneratedRegex(@"(?<=\bfailed:)[0-9]{1,4}\b")]
    private static partial Regex Failures();

    private sealed record FirstTask(string Role, string Name, string Causes, string Remedy, Func<string, string> IfSlow);
}
