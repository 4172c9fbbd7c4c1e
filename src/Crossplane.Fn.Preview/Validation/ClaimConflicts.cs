using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Validation;

/// <summary>Problems that no claim has by itself.</summary>
internal static class ClaimConflicts
{
    private const string SubdomainField = "spec.parameters.subdomain";

    /// <param name="claims">In the order of their files.</param>
    /// <param name="dynadotLayout">Null where the DNS host has no limit.</param>
    public static IEnumerable<Problem> Find(IReadOnlyList<ClaimSource> claims, RecordLayout? dynadotLayout)
    {
        var distinct = claims.DistinctBy(source => source.Claim.Identity).ToList();
        var allocations = claims.Where(source => source.Claim.Kind == Api.DynadotPoolAllocation).ToList();
        return
        [
            .. Repeats(claims, source => source.Claim.Identity).Select(DefinedTwice),
            .. Repeats(allocations, Fqdn).Select(NameTakenTwice),
            .. Repeats(distinct, SecretOf).Select(SecretWrittenTwice),
            .. dynadotLayout is null ? [] : Overflow(allocations, dynadotLayout),
        ];
    }

    private static IEnumerable<(ClaimSource First, ClaimSource Again)> Repeats(
        IEnumerable<ClaimSource> claims,
        Func<ClaimSource, string?> keyOf) => claims
        .GroupBy(keyOf)
        .Where(group => group.Key is not null)
        .SelectMany(group => group.Skip(1).Select(again => (group.First(), again)));

    private static string? PoolOf(ClaimSource source) => source.Spec.Field("parameters").Field("poolDomain").AsText();

    private static string Fqdn(ClaimSource source) =>
        $"{source.Spec.Field("parameters").Field("subdomain").AsText()}.{PoolOf(source)}";

    private static string? SecretOf(ClaimSource source)
    {
        var hasDefault = source.Claim is { IsNamespacedComposite: true, Kind: Api.PostgresDatabase or Api.PostgresqlInstance };
        var name = source.SecretName ?? (hasDefault ? Names.OfDefaultSecret(source.Claim) : null);
        return name is null ? null : $"{source.Claim.Namespace}/{name}";
    }

    // Only a warning: a repository may serve several clusters.
    private static Problem DefinedTwice((ClaimSource First, ClaimSource Again) pair) => pair.Again.Document.Warning(
        "metadata.name",
        $"{pair.First} is also defined at {pair.First.Document.Location}; rename one unless they go to different clusters");

    private static Problem NameTakenTwice((ClaimSource First, ClaimSource Again) pair) => pair.Again.Document.Error(
        SubdomainField,
        $"{Fqdn(pair.First)} is already claimed by {pair.First} at {pair.First.Document.Locate(SubdomainField)}; "
            + "choose another name");

    private static Problem SecretWrittenTwice((ClaimSource First, ClaimSource Again) pair) => pair.Again.Document.Error(
        "spec.writeConnectionSecretToRef.name",
        $"Secret {SecretOf(pair.First)} is already written by {pair.First} at {pair.First.Document.Location}; "
            + "choose another name");

    private static IEnumerable<Problem> Overflow(List<ClaimSource> allocations, RecordLayout layout)
    {
        foreach (var pool in allocations.DistinctBy(Fqdn).GroupBy(PoolOf))
        {
            var records = 0;
            var fitting = pool
                .TakeWhile(source => (records += RecordsOf(source, layout)) <= RecordLayout.DynadotRecordLimit)
                .Count();
            if (pool.ElementAtOrDefault(fitting) is { } first)
            {
                yield return first.Document.Error(
                    SubdomainField,
                    $"{pool.Key} has {pool.Count()} claims, and a Dynadot zone holds {fitting} names; use another pool, "
                        + "or PowerDNS or the compact layout (and say so with --dns-host or --layout)");
            }
        }
    }

    private static int RecordsOf(ClaimSource source, RecordLayout layout)
    {
        string? Parameter(string name) => source.Spec.Field("parameters").Field(name).AsText();

        var addresses = Addresses.Of(
            Parameter("loadBalancerIP"), Parameter("loadBalancerIPv6"), Parameter("consoleLoadBalancerIP"));
        return layout.RecordCountFor(addresses.V6 is not null, addresses.Console is not null);
    }
}
