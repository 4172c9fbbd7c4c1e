using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Validation;

/// <summary>Problems that no claim has by itself.</summary>
internal static class ClaimConflicts
{
    private const string SubdomainField = "spec.parameters.subdomain";
    private const string SecretField = "spec.writeConnectionSecretToRef.name";

    /// <param name="claims">In the order of their files.</param>
    /// <param name="dynadotLayout">Null where the DNS host has no limit.</param>
    public static IEnumerable<Problem> Find(IReadOnlyList<ClaimSource> claims, RecordLayout? dynadotLayout)
    {
        var known = claims.Where(source => !source.Document.Unknowns.Any(IsOfName)).ToList();
        var allocations = known.FindAll(source => source.Claim.Kind == Api.DynadotPoolAllocation);
        return
        [
            .. Repeats(known, InCluster).Select(DefinedTwice),
            .. Repeats(allocations, Fqdn).Select(NameTakenTwice),
            .. Repeats(known.DistinctBy(InCluster), SecretInCluster).Select(SecretWrittenTwice),
            .. dynadotLayout is null ? [] : Overflow(allocations, dynadotLayout),
        ];
    }

    // Two claims with one variable in a name may well get different values for it.
    private static bool IsOfName(UnknownField unknown) => unknown.Path
        is "metadata.name" or "metadata.namespace" or SubdomainField or "spec.parameters.poolDomain" or SecretField;

    private static string InCluster(ClaimSource source) => $"{source.Placement.Scope} {source.Claim.Identity}";

    private static string? SecretInCluster(ClaimSource source) =>
        SecretOf(source) is { } secret ? $"{source.Placement.Scope} {secret}" : null;

    private static IEnumerable<(ClaimSource First, ClaimSource Again)> Repeats(
        IEnumerable<ClaimSource> claims,
        Func<ClaimSource, string?> keyOf) => claims
        .GroupBy(keyOf)
        .Where(group => group.Key is not null)
        .SelectMany(group => group.Skip(1).Select(again => (group.First(), again)));

    private static string? PoolOf(ClaimSource source) => source.Spec.At("parameters", "poolDomain").AsText();

    private static string Fqdn(ClaimSource source) =>
        $"{source.Spec.At("parameters", "subdomain").AsText()}.{PoolOf(source)}";

    private static string? SecretOf(ClaimSource source) =>
        source.WrittenSecret is { } name ? $"{source.Claim.Namespace}/{name}" : null;

    // Plain folders may serve several clusters. In one cluster, two owners overwrite each other for ever.
    private static Problem DefinedTwice((ClaimSource First, ClaimSource Again) pair)
    {
        var (first, again) = pair;
        var (one, other) = (first.Placement.Owner, again.Placement.Owner);
        var twice = $"{first} is also defined at {first.Document.Location}";
        if (one is null || other is null || !IsOneCluster(first.Placement, one, other))
        {
            return again.Document.Warning("metadata.name", $"{twice}; rename one unless they go to different clusters");
        }

        var fault = one.Key == other.Key
            ? $"{twice}, and {one.Name} applies both; remove or rename one"
            : $"{first} is applied by both {one.Name} and {other.Name}; remove or rename one";
        return again.Document.Error("metadata.name", fault) with { IsWarning = JsonNode.DeepEquals(first.Spec, again.Spec) };
    }

    private static bool IsOneCluster(Placement place, Owner one, Owner other) =>
        place.Kind == PlaceKind.Cluster || one.Upwards().Last().Key == other.Upwards().Last().Key;

    private static Problem NameTakenTwice((ClaimSource First, ClaimSource Again) pair)
    {
        var (first, again) = pair;
        var writtenAt = first.Document.Locate(SubdomainField);
        return again.Document.Error(SubdomainField, writtenAt == again.Document.Locate(SubdomainField)
            ? $"{Fqdn(first)} is claimed from this line by both {first.Title} and {again.Title}; give one of them another name"
            : $"{Fqdn(first)} is also claimed by {first.Title} at {writtenAt}; give the newer one another name");
    }

    private static Problem SecretWrittenTwice((ClaimSource First, ClaimSource Again) pair) => pair.Again.Document.Error(
        SecretField,
        $"Secret {SecretOf(pair.First)} is already written by {pair.First} at {pair.First.Document.Location}; "
            + "choose another name");

    private static IEnumerable<Problem> Overflow(List<ClaimSource> allocations, RecordLayout layout)
    {
        foreach (var pool in allocations.DistinctBy(Fqdn).GroupBy(PoolOf))
        {
            var fitting = CountFitting(pool, layout);
            if (pool.ElementAtOrDefault(fitting) is { } first)
            {
                yield return first.Document.Error(
                    SubdomainField,
                    $"{pool.Key} has {pool.Count()} claims, and a Dynadot zone holds {fitting} names; use another pool, "
                        + "or PowerDNS or the compact layout (and say so with --dns-host or --layout)");
            }
        }
    }

    private static int CountFitting(IEnumerable<ClaimSource> pool, RecordLayout layout)
    {
        var (names, records) = (0, 0);
        foreach (var source in pool)
        {
            records += RecordsOf(source, layout);
            if (records > RecordLayout.DynadotRecordLimit)
            {
                break;
            }

            names++;
        }

        return names;
    }

    private static int RecordsOf(ClaimSource source, RecordLayout layout)
    {
        string? Parameter(string name) => source.Spec.At("parameters", name).AsText();

        var addresses = Addresses.Of(
            Parameter("loadBalancerIP"), Parameter("loadBalancerIPv6"), Parameter("consoleLoadBalancerIP"));
        return layout.RecordCountFor(addresses.V6 is not null, addresses.Console is not null);
    }
}
