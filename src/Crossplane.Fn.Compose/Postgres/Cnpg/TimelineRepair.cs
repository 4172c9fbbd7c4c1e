using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

internal enum RepairStep
{
    /// <summary>Not a restore, or one that needs no more help.</summary>
    None,

    /// <summary>The Cluster waits for a Backup that does not exist, while its status shows which operator it has.</summary>
    Looking,

    /// <summary>Recovery runs under the instance's name.</summary>
    Recovering,

    /// <summary>The instances restart, to be rid of that again.</summary>
    Restarting,
}

/// <summary>
/// CloudNativePG before 1.29.2 gives timeline history files only to a pod that has the primary's name, which the recovery
/// Job's pod has not. So a restore ends at the first failover after its base backup, and reports success
/// (cloudnative-pg#10818). On those operators the Job is given the primary's name. The webhook reserves that variable, so
/// it is switched off for this Cluster until recovery is over.
/// </summary>
internal static class TimelineRepair
{
    public const string ValidationAnnotation = "cnpg.io/validation";

    public static NameReference MissingBackup { get; } = new("waiting-to-see-the-operator");

    public static RepairStep NextStep(Origin origin, Member home)
    {
        if (origin.Archive is null)
        {
            return RepairStep.None;
        }

        if (home.Intended is null)
        {
            return RepairStep.Looking;
        }

        if (home.Intended.Bootstrap?.Recovery?.Backup == MissingBackup)
        {
            // Every operator fills in status.writeService. Only those that have the fix fill in status.selector as well.
            return home.Status switch
            {
                { WriteService: null } => RepairStep.Looking,
                { Selector: null } => RepairStep.Recovering,
                _ => RepairStep.None,
            };
        }

        if (home.Remembered(ValidationAnnotation) is not null)
        {
            return home.IsHealthy ? RepairStep.Restarting : RepairStep.Recovering;
        }

        return AwaitedRestart.IsPending(home, ClusterAnnotations.RestoredAfter) ? RepairStep.Restarting : RepairStep.None;
    }

    /// <summary>Every pod of the Cluster gets the name, so there must be only one instance for as long as it is given.</summary>
    public static ValueView WithInstanceName(ValueView spec, string cluster)
    {
        JsonNode variable = new JsonObject { ["name"] = "POD_NAME", ["value"] = $"{cluster}-1" };
        var variables = spec["env"].ToJsonNode() as JsonArray ?? [];
        variables.Add(variable);
        var alone = new JsonObject { ["instances"] = 1, ["postgresql"] = new JsonObject { ["synchronous"] = null } };
        return SpecPatch.Apply(spec, alone).With("env", ValueView.From(variables));
    }
}
