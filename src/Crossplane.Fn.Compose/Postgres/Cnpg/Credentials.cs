using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Reads the owner's password, and gives it out only once the primary has it.</summary>
internal static class Credentials
{
    private const string Version = "version";

    public static string KeyOf(ClusterPlan plan) =>
        plan.Spec.PasswordSecret is null ? plan.Switchover.Primary.Key("credentials") : ReaderOf(plan).KeyAfter("credentials");

    /// <summary>The version of the claim's own Secret in the primary's region, as it was last read.</summary>
    public static string? OwnVersion(Draft draft, ClusterPlan plan, Member member) =>
        plan.Spec.PasswordSecret is not null && member == plan.Switchover.Primary
            ? draft.Observed(KeyOf(plan))?.ConnectionDetail(Version)
            : null;

    /// <summary>Null while the database would refuse it.</summary>
    public static string? ReadPassword(Draft draft, ClusterPlan plan)
    {
        var applied = plan.Switchover.Primary.Status.SecretsResourceVersion?.ApplicationSecretVersion;
        var reader = ReaderOf(plan) with
        {
            MoreFields = [("username", "data.username"), (Version, "metadata.resourceVersion")],
            LookAgainAt = applied,
        };

        // A standby has its home's password until it has been promoted.
        var isTakingOver = plan.Members.Count > 1 && !(plan.Switchover.IsPromoted && plan.Switchover.Primary.TakesWrites);
        if (reader.AddTo(draft, KeyOf(plan)) is not { } read || isTakingOver)
        {
            return null;
        }

        var (password, owner) = (read.ConnectionDetail("password"), plan.Server.Database);
        if (read.ConnectionDetail("username") is { } username && username != owner)
        {
            draft.Report(
                Health.NeedsAttention($"The key username of Secret {reader.Secret} must be {owner}, the database's owner"));
            return null;
        }

        var published = ConnectionSecret.Published(draft, plan.Spec.ConnectionSecretOf(draft.Claim));
        var isUnchanged = draft.WasReady && password == published.GetValueOrDefault("password");
        if (!isUnchanged && read.ConnectionDetail(Version) is { } version && version != applied)
        {
            draft.Report(Health.Waiting($"The password in Secret {reader.Secret} is not in force yet"));
            return null;
        }

        return password;
    }

    private static SecretReader ReaderOf(ClusterPlan plan) => new(
        plan.Switchover.Primary.Site.ProviderConfig, plan.Spec.PasswordSecret ?? $"{plan.Name}-app", ("password", "password"));
}
