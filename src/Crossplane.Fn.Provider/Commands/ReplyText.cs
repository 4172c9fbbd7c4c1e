using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

/// <summary>The API's replies, for people.</summary>
internal static class ReplyText
{
    public static (string Text, string? Note) Describe(Reply reply) => reply.Body switch
    {
        CheckBody check => (check.Available ? $"{check.Fqdn} is free." : check.Detail!, null),
        AllocationBody { ReservationToken: { } token } row =>
            ($"{row.Fqdn()} is reserved until {row.ExpiresAt}.\nToken: {token}", null),
        AllocationBody { Hosts: { } hosts } row => (DescribePublished(row, hosts), null),
        AllocationBody row => ($"{row.Fqdn()} is active, and its records are pending.", Pending(reply, row.Detail)),
        ReleaseBody { LeftBehind: { } left } release =>
            ($"{release.Freed.Fqdn()} is released, and nobody can have it yet.", left),
        ReleaseBody { Warning: null } release => ($"{release.Freed.Fqdn()} is free.", null),
        ReleaseBody release =>
            ($"{release.Freed.Fqdn()} is released, and its records are not gone yet.", Pending(reply, release.Detail)),
        ErrorBody error => ("", error.Detail),
        _ => throw new ArgumentOutOfRangeException(nameof(reply)),
    };

    public static string Fqdn(this AllocationBody row) => $"{row.Subdomain}.{row.PoolDomain}";

    public static string? Addresses(this AllocationBody row) =>
        row.LoadBalancerIP is { } v4 ? new Pool.Addresses(v4, row.LoadBalancerIPv6, row.ConsoleLoadBalancerIP).ToString() : null;

    private static string DescribePublished(AllocationBody row, string[] hosts) =>
        $"{row.Fqdn()} is active at {row.Addresses()}. These hosts answer:\n"
        + string.Join('\n', hosts.Select(host => $"  {host}"))
        + (hosts.Contains(row.Fqdn()) ? "" : $"\n{row.Fqdn()} itself has no address in this layout.");

    private static string Pending(Reply reply, string? detail) =>
        reply.NeedsAPerson
            ? $"{detail} {PoolOperations.LastsUntilFixed}"
            : $"{detail} A running server finishes this unaided; so does 'pool sync'.";
}
