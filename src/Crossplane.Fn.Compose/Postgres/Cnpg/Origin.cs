using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>What the home member's data started from, or is to. It is settled once, when the Cluster is created.</summary>
internal sealed record Origin
{
    /// <summary>The name of the source among the Cluster's <c>externalClusters</c>.</summary>
    public const string SourceName = "origin";

    /// <summary>False while the source has yet to be read, and the Cluster must not be created.</summary>
    public bool IsKnown { get; init; } = true;

    /// <summary>Null for a restore, and for a database that has PostgreSQL's C.</summary>
    public string? Locale { get; init; }

    /// <summary>The archive of a restore.</summary>
    public string? Archive { get; init; }

    public string? Time { get; init; }

    /// <summary>The name of the claim that wrote the archive, where that claim was seen.</summary>
    public string? SourceClaim { get; init; }

    /// <summary>That claim's status. It is read only until the Cluster is created.</summary>
    public PostgresStatus? Source { get; init; }

    /// <summary>Why the restore may not be what its owner expects.</summary>
    public string? Caveat { get; init; }

    /// <summary>The limits that recovery needs, which the database keeps as its defaults.</summary>
    public string? InheritedParameters { get; init; }

    /// <summary>The Secret of an import.</summary>
    public string? ImportSecret { get; init; }

    /// <summary>Where an import copies from. It is forgotten afterwards, so that the source and its Secret can go.</summary>
    public ImportSource? Import { get; init; }

    public static Origin Settle(Draft draft, PostgresSpec spec, Member home)
    {
        if (home.Actual is { } existing)
        {
            var origin = Of(existing, home);
            HoldBackChanges(draft, spec, origin);
            return origin;
        }

        if (spec.Restore is { IsAsked: true })
        {
            return RestoreSource.Find(draft, spec);
        }

        var empty = new Origin { Locale = UnlessC(spec.Locale.OrNull() ?? Locales.Default) };
        if (spec.ImportSecret is not { } secret)
        {
            return empty;
        }

        var source = ImportSource.Read(draft, spec.Import!, home.Site);
        return empty with { IsKnown = source is not null, ImportSecret = secret, Import = source };
    }

    /// <summary>RFC 3339 also allows a lower-case t and z, which CloudNativePG refuses.</summary>
    public static string? TimeOf(RestoreOptions restore) => restore.Time?.ToUpperInvariant();

    private static Origin Of(ClusterSpec cluster, Member home)
    {
        var (initdb, recovery) = (cluster.Bootstrap?.Initdb, cluster.Bootstrap?.Recovery);
        ExternalCluster? Named(string? name) => cluster.ExternalClusters?.FirstOrDefault(source => source.Name == name);
        var server = home.HasStarted ? null : Named(initdb?.Import?.Source?.ExternalCluster);
        return new Origin
        {
            Locale = UnlessC(initdb?.LocaleCType),
            Archive = Named(recovery?.Source)?.Plugin?.Parameters?.ServerName,
            Time = recovery?.RecoveryTarget?.TargetTime,
            SourceClaim = home.Remembered(ClusterAnnotations.RestoredFrom),
            Caveat = home.Remembered(ClusterAnnotations.RestoreCaveat),
            InheritedParameters = home.Remembered(ClusterAnnotations.InheritedParameters),
            ImportSecret = home.Remembered(ClusterAnnotations.ImportedFrom),
            Import = server is not null && initdb?.Import?.Databases is [var database] ? new(server, database) : null,
        };
    }

    private static string? UnlessC(string? locale) => locale == "C" ? null : locale;

    private static void HoldBackChanges(Draft draft, PostgresSpec spec, Origin origin)
    {
        const string OnlyAtCreation = "acts only when a database is created, and this one exists; put it in a new claim";
        if (spec.Restore is { IsAsked: true } restore && !origin.Matches(restore))
        {
            draft.HoldBack("spec.restore", OnlyAtCreation);
        }

        if (spec.ImportSecret is { } secret && secret != origin.ImportSecret)
        {
            draft.HoldBack("spec.import", OnlyAtCreation);
        }

        if (spec.Locale.OrNull() is { } locale && (origin.Archive is not null || locale != (origin.Locale ?? "C")))
        {
            var current = origin.Archive is null ? origin.Locale ?? "C" : "that of its source";
            draft.HoldBack("spec.locale", $"stays {current}; for another locale, import the database into a new claim");
        }
    }

    private bool Matches(RestoreOptions restore) =>
        TimeOf(restore) == Time?.ToUpperInvariant()
        && (restore.Archive.Length > 0 ? restore.Archive == Archive : restore.ClaimRef?.Name == SourceClaim);
}
