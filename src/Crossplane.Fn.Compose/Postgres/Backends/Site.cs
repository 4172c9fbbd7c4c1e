using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>The Kubernetes cluster that a database server runs in.</summary>
internal sealed record Site(string? Region, string ProviderConfig, string? ClusterDomain)
{
    private const string RegionAnnotation = Api.Group + "/region";

    /// <summary>
    /// Where the server was created, or is to be. It never moves, whatever the claim or the Settings come to say.
    /// </summary>
    public static Site Home(Draft draft, PostgresSpec spec, PostgresSettings settings, GuardedObject server)
    {
        var current = server.Intended?.Annotation(RegionAnnotation);
        var (field, asked) = spec.Region.OrNull() is { } named ? ("spec.region", named) : FirstPlaced(spec, current);
        if (current is not null && asked is not null && asked != current)
        {
            draft.RefuseChange(
                field,
                $"the database is in {current} and cannot move; add a standby, or restore into a new claim");
        }

        return Of(draft, settings, current ?? asked, server, field);
    }

    /// <summary>The site of a region. Refuses one that is unknown, or that is not where the server runs.</summary>
    public static Site Of(Draft draft, PostgresSettings settings, string? region, GuardedObject server, string field)
    {
        // If the claim asks for the region that the server is in, whatever no longer fits has changed in the Settings.
        var isThere = server.Intended is { } intended && intended.Annotation(RegionAnnotation) == region;
        var known = region is null ? null : settings.Regions?.GetValueOrDefault(region);
        if (region is not null && settings.Regions is not { Count: > 0 })
        {
            draft.Note($"The platform's Settings list no regions, so the database runs in this cluster, labelled {region}.");
        }
        else if (region is not null && known is null)
        {
            RefuseUnknown(draft, settings, region, isThere, field);
        }

        var site = new Site(
            region, known?.ProviderConfig ?? settings.ProviderConfig, known?.ClusterDomain ?? settings.ClusterDomain);
        var setting = SettingsField.Of(known is null ? "providerConfig" : $"regions.{region}.providerConfig");
        site.RefuseMove(draft, server, isThere ? setting : field);
        return site;
    }

    /// <summary>The metadata of an object that runs here.</summary>
    public Metadata Metadata(Draft draft, string name, string component, Dictionary<string, string>? annotations = null)
    {
        var labels = draft.Labels(component);
        if (Region is not null)
        {
            labels["openova.io/region"] = Region;
            (annotations ??= [])[RegionAnnotation] = Region;
        }

        return new Metadata(name, draft.Claim.Namespace, labels, annotations);
    }

    public string HostOf(string service, Claim claim) =>
        $"{service}.{claim.Namespace}.svc.{ClusterDomain ?? "cluster.local"}";

    private static void RefuseUnknown(Draft draft, PostgresSettings settings, string region, bool isThere, string field)
    {
        if (isThere)
        {
            draft.RefuseChange(SettingsField.Of("regions"), $"the database runs in {region}; list that region");
            return;
        }

        var codes = string.Join(", ", settings.Regions!.Keys.Order(StringComparer.Ordinal));
        var (at, message) = OfferedNames.FaultOfRegion(region, settings)
            ?? (field, $"{region} is not a region here; use one of {codes}{SettingsField.See("regions")}");
        draft.Refuse(at, message);
    }

    private void RefuseMove(Draft draft, GuardedObject server, string field)
    {
        // A wrong ProviderConfig can be corrected for as long as nothing has been seen to exist under it.
        var current = server.Access == Access.Full ? Managed.ProviderConfigOf(server.Wrapper) : null;
        if (!draft.IsRefused && current is not null && current != ProviderConfig)
        {
            draft.RefuseChange(field, $"the database runs under ProviderConfig {current}, and {ProviderConfig} would start "
                + "an empty one elsewhere; put the region or the Settings back");
        }
    }

    // The order of the list matters only on the day that the database is created.
    private static (string Field, string? Region) FirstPlaced(PostgresSpec spec, string? current) =>
        spec.Placement?.Regions switch
        {
            null or [] => ("spec.region", null),
            var regions => ("spec.placement.regions", current is not null && regions.Contains(current) ? current : regions[0]),
        };
}
