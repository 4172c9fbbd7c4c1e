using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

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

        var site = Of(draft, settings, current ?? asked, field);
        site.RefuseMove(draft, server, field);
        return site;
    }

    public static Site Of(Draft draft, PostgresSettings settings, string? region, string field)
    {
        if (region is not null && settings.Regions is { Count: > 0 } regions)
        {
            if (regions.GetValueOrDefault(region) is { } known)
            {
                return new Site(region, known.ProviderConfig, known.ClusterDomain ?? settings.ClusterDomain);
            }

            draft.Refuse(
                field,
                $"{region} is not a region here; use one of {string.Join(", ", regions.Keys.Order(StringComparer.Ordinal))}");
        }
        else if (region is not null)
        {
            draft.Note($"The platform's Settings list no regions, so the database runs in this cluster, labelled {region}.");
        }

        return new Site(region, settings.ProviderConfig, settings.ClusterDomain);
    }

    public void RefuseMove(Draft draft, GuardedObject server, string field)
    {
        // A wrong ProviderConfig can be corrected for as long as nothing has been seen to exist under it.
        var current = server.Access == Access.Full ? server.Wrapper?.Spec["providerConfigRef"]["name"].AsText() : null;
        if (!draft.IsRefused && current is not null && current != ProviderConfig)
        {
            draft.RefuseChange(field, $"the database runs under ProviderConfig {current}, and {ProviderConfig} would start "
                + "an empty one elsewhere; put the region or the Settings back");
        }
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

    // The order of the list matters only on the day that the database is created.
    private static (string Field, string? Region) FirstPlaced(PostgresSpec spec, string? current) =>
        spec.Placement?.Regions switch
        {
            null or [] => ("spec.region", null),
            var regions => ("spec.placement.regions", current is not null && regions.Contains(current) ? current : regions[0]),
        };
}
