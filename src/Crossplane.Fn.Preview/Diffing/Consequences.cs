using System.Globalization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>What a change to a claim's composed resources means for its data, its name and its clients.</summary>
internal static class Consequences
{
    public static List<Danger> Of(IDictionary<string, Resource> before, IDictionary<string, Resource> after)
    {
        var dangers = before.SelectMany(old =>
            after.TryGetValue(old.Key, out var now) ? OfEdit(old.Value, now) : OfDeletion(old.Key, old.Value));
        return [.. dangers.Concat(OfBackups(before, after)).Distinct()];
    }

    /// <param name="resources">Those of a claim that is deleted.</param>
    /// <param name="withNamespace">Its namespace, if that is deleted too. No policy keeps what is in there.</param>
    public static List<Danger> OfDeletion(IDictionary<string, Resource> resources, string? withNamespace)
    {
        bool GoesWithNamespace(Resource resource) =>
            withNamespace is not null && HoldsData(resource) && Inner(resource).Namespace == withNamespace;

        var dangers = resources.SelectMany(composed => GoesWithNamespace(composed.Value)
            ? [new Danger(DangerKind.Destructive, "DESTROYS ITS DATA, whatever its deletionPolicy")]
            : OfDeletion(composed.Key, composed.Value));
        return [.. dangers.Distinct()];
    }

    /// <summary>What outlives a deleted claim, if anything.</summary>
    public static string? RemainsOf(IDictionary<string, Resource> resources)
    {
        var retained = resources.Values.Where(resource => !ManagementPolicies.DeletesExternally(resource));
        return retained.Select(Holds).FirstOrDefault(held => held is not null) switch
        {
            HoldsAnnotation.Data => "its data is retained",
            HoldsAnnotation.Name => "the name stays allocated",
            _ => null,
        };
    }

    public static bool HasData(IDictionary<string, Resource> resources) => resources.Values.Any(HoldsData);

    /// <summary>The object of a kind that the claim composes, wrapped or not.</summary>
    public static Resource? Find(IDictionary<string, Resource> resources, string kind) =>
        resources.Values.Select(Inner).FirstOrDefault(resource => resource.Kind == kind);

    private static Resource Inner(Resource resource) => KubernetesObject.Asked(resource) ?? resource;

    private static string? Holds(Resource resource) => resource.Annotation(HoldsAnnotation.Key);

    private static bool HoldsData(Resource resource) => Holds(resource) == HoldsAnnotation.Data;

    private static IEnumerable<Danger> OfDeletion(string key, Resource resource)
    {
        var loss = Holds(resource) switch
        {
            _ when !ManagementPolicies.DeletesExternally(resource) => null,
            HoldsAnnotation.Data => "DESTROYS ITS DATA",
            HoldsAnnotation.Name => "RELEASES THE NAME and removes its records",
            _ when MayHoldData(Inner(resource)) => $"deletes {key} ({Inner(resource).Kind}), which DESTROYS whatever it holds",
            _ => null,
        };
        return loss is null ? [] : [new Danger(DangerKind.Destructive, loss)];
    }

    private static IEnumerable<Danger> OfEdit(Resource before, Resource after)
    {
        var turnsToDelete = !ManagementPolicies.DeletesExternally(before) && ManagementPolicies.DeletesExternally(after);
        if (turnsToDelete && Holds(after) is { } held)
        {
            var loss = held == HoldsAnnotation.Name ? "releases the name" : "destroys its data";
            yield return new Danger(DangerKind.Warning, $"Retain turns to Delete: from now on, removing the claim {loss}");
        }

        if (Downtime.Between(Inner(before), Inner(after)) is { } downtime)
        {
            yield return new Danger(DangerKind.Warning, downtime);
        }
    }

    private static IEnumerable<Danger> OfBackups(IDictionary<string, Resource> before, IDictionary<string, Resource> after)
    {
        if (Find(before, "ScheduledBackup") is null || Find(before, "ObjectStore") is not { } old)
        {
            yield break;
        }

        if (Find(after, "ScheduledBackup") is null || Find(after, "ObjectStore") is not { } now)
        {
            yield return new Danger(
                DangerKind.Warning, "LOSES ITS BACKUPS: no more are taken, and later writes cannot be restored");
            yield break;
        }

        string[] address = ["destinationPath", "endpointURL"];
        if (address.Any(field => !old.Spec["configuration"][field].IsSameAs(now.Spec["configuration"][field])))
        {
            yield return new Danger(DangerKind.Warning, "LOSES ITS BACKUPS: the store moves, and until a new base backup is "
                + "there nothing can be restored; set backups.request to take one");
        }

        var (kept, keeps) = (old.Spec["retentionPolicy"].AsText(), now.Spec["retentionPolicy"].AsText());
        if (DaysOf(keeps) < DaysOf(kept))
        {
            yield return new Danger(
                DangerKind.Warning, $"LOSES OLDER BACKUPS: retention goes from {kept ?? "for ever"} to {keeps}");
        }
    }

    // Barman counts a month as 31 days.
    private static int DaysOf(string? retention) =>
        retention is [.. var digits, var unit] && int.TryParse(digits, CultureInfo.InvariantCulture, out var count)
            ? count * unit switch { 'w' => 7, 'm' => 31, _ => 1 }
            : int.MaxValue;

    private static bool MayHoldData(Resource resource) => resource is { ApiVersion: "postgresql.cnpg.io/v1", Kind: "Database" }
        ? resource.Spec["databaseReclaimPolicy"].AsText() == "delete"
        : DataKinds.MayHoldData(resource.ApiVersion, resource.Kind);
}
