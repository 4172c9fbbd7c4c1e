using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Parameters;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres;

/// <summary>Which changes to a composed object take a running database away from its clients.</summary>
public static class Downtime
{
    private const string MajorUpgrade = "TAKES THE DATABASE OFFLINE for a major upgrade";

    // The operator applies these to running instances. Any other field of a Cluster is taken to be part of its pods.
    private static readonly string[] AppliedOnline =
    [
        "bootstrap", "certificates", "description", "enablePDB", "enableSuperuserAccess", "externalClusters", "failoverDelay",
        "inheritedMetadata", "instances", "managed", "nodeMaintenanceWindow", "postgresql", "primaryUpdateMethod",
        "primaryUpdateStrategy", "replica", "replicationSlots", "serviceAccountTemplate", "storage", "switchoverDelay",
    ];

    /// <summary>What happens to the database and why; null if it goes on serving.</summary>
    public static string? Between(Resource before, Resource after) => (after.ApiVersion.Split('/')[0], after.Kind) switch
    {
        ("postgresql.cnpg.io", "Cluster") => OfCluster(before.Spec, after.Spec),
        ("apps.cozystack.io", "Postgres") => OfCozystack(before.Spec, after.Spec),
        ("barmancloud.cnpg.io", "ObjectStore") when Differs(before.Spec, after.Spec, "instanceSidecarConfiguration")
            || Differs(before.Spec["configuration"], after.Spec["configuration"], "endpointCA") =>
            "RESTARTS the database (the archiver's sidecar)",
        _ => null,
    };

    private static string? OfCluster(ValueView before, ValueView after)
    {
        if (PostgresImage.MajorOf(before["imageName"].AsText()) != PostgresImage.MajorOf(after["imageName"].AsText()))
        {
            return MajorUpgrade;
        }

        if (before["replica"].Exists && after["replica"].Exists && Differs(before["replica"], after["replica"], "primary"))
        {
            return "STOPS WRITES while another region takes over";
        }

        List<string> causes =
        [
            .. Changed(before, after).Except(AppliedOnline).Where(field => field != "walStorage" || !before[field].Exists),
            .. Changed(before["postgresql"], after["postgresql"])
                .Where(field => field is "shared_preload_libraries" or "extensions"),
            .. ParameterCauses(before, after),
        ];
        var getsArchiver = !before["plugins"].Exists && after["plugins"].Exists;
        var switchesOver = after["instances"].AsInteger() > 1 && !getsArchiver && !LowersLimit(before, after);
        return causes is [] ? null : $"RESTARTS the database{(switchesOver ? " by a switchover" : "")} ({Listed(causes)})";
    }

    // A replica cannot run with less than its primary, so the primary restarts first, where it is.
    private static bool LowersLimit(ValueView before, ValueView after)
    {
        static int? Limit(ValueView spec, string name) => int.TryParse(
            spec["postgresql"]["parameters"][name].AsText() ?? ParameterDefaults.Of(name, SpecRules.NewestVersion),
            CultureInfo.InvariantCulture,
            out var number) ? number : null;

        return RecoveryParameters.Names.Any(name => Limit(after, name) < Limit(before, name));
    }

    private static string? OfCozystack(ValueView before, ValueView after)
    {
        if (Differs(before, after, "version"))
        {
            return MajorUpgrade;
        }

        List<string> causes = [.. Changed(before, after).Where(field => field == "resources"), .. ParameterCauses(before, after)];
        return causes is [] ? null : $"RESTARTS the database ({Listed(causes)})";
    }

    private static IEnumerable<string> ParameterCauses(ValueView before, ValueView after)
    {
        var (old, now) = (before["postgresql"]["parameters"], after["postgresql"]["parameters"]);
        static bool Loads(ValueView parameters, string library) =>
            parameters.Fields().Any(parameter => parameter.Key.StartsWith($"{library}.", StringComparison.Ordinal));

        return Changed(old, now).Where(RestartParameters.Contains)
            .Concat(LibraryRules.LoadedByOperator.Where(library => Loads(old, library) != Loads(now, library)));
    }

    private static IEnumerable<string> Changed(ValueView before, ValueView after) =>
        before.Fields().Concat(after.Fields()).Select(field => field.Key).Distinct().Where(name => Differs(before, after, name));

    private static bool Differs(ValueView before, ValueView after, string field) => !before[field].IsSameAs(after[field]);

    private static string Listed(List<string> causes) =>
        string.Join(", ", causes.Select(cause => cause == "plugins" ? "backups" : cause).Order(StringComparer.Ordinal));
}
