using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Provider.Api;

internal sealed record ReserveRequest(string? Subdomain, string? CreatedBy);

internal sealed record CommitRequest(
    string? Subdomain,
    string? ReservationToken,
    string? SovereignFQDN,
    string? LoadBalancerIP,
    string? LoadBalancerIPv6,
    string? ConsoleLoadBalancerIP);

internal sealed record ReleaseRequest(string? Subdomain, string? ReservationToken);

internal sealed record FqdnReleaseRequest(string? SovereignFQDN, string? ReservationToken, string? Reason, bool? GraceConfirmed);

/// <summary>The body of any reply.</summary>
[JsonDerivedType(typeof(ErrorBody))]
[JsonDerivedType(typeof(CheckBody))]
[JsonDerivedType(typeof(AllocationBody))]
[JsonDerivedType(typeof(ReleaseBody))]
[JsonDerivedType(typeof(ListBody))]
[JsonDerivedType(typeof(ReservedBody))]
[JsonDerivedType(typeof(HealthBody))]
internal abstract record Body;

internal sealed record ErrorBody(string Error, string Detail) : Body;

internal sealed record CheckBody(bool Available, string? Reason, string? Detail, string? Fqdn) : Body;

internal sealed record ReleaseBody(AllocationBody Freed, string? Warning = null, string? Detail = null) : Body
{
    /// <summary>The pool's records are gone, and these others keep the name from being had.</summary>
    public string? LeftBehind { get; init; }

    public string? SovereignFQDN { get; init; }

    public string? ReleasedAt { get; init; }

    public AuditBody? Audit { get; init; }
}

internal sealed record AuditBody(string Reason, int GraceHours, string ReservedAt);

internal sealed record ListBody(string PoolDomain, List<AllocationBody> Allocations) : Body;

internal sealed record ReservedBody(string[] Reserved, string[] ProtocolNames) : Body;

internal sealed record HealthBody(string Status, string[] ManagedDomains) : Body;

internal sealed record AllocationBody(
    string PoolDomain, string Subdomain, string State, string ReservedAt, string CreatedBy) : Body
{
    public string? ExpiresAt { get; init; }

    public string? ReservationToken { get; init; }

    public string? SovereignFQDN { get; init; }

    public string? LoadBalancerIP { get; init; }

    public string? LoadBalancerIPv6 { get; init; }

    public string? ConsoleLoadBalancerIP { get; init; }

    /// <summary>Once published: the names that answer.</summary>
    public string[]? Hosts { get; init; }

    /// <summary>In a list: published, pending or releasing.</summary>
    public string? Dns { get; init; }

    /// <summary>In a list: the claim that holds the name.</summary>
    public string? Owner { get; init; }

    public string? Warning { get; init; }

    public string? Detail { get; init; }

    /// <summary>Leaves out the token, which only the caller that reserved the name is ever told.</summary>
    public static AllocationBody Of(Allocation row) =>
        new(row.Name.Pool, row.Name.Subdomain, row.IsActive ? "active" : "reserved", row.ReservedAt.ToRfc3339(), row.CreatedBy)
        {
            ExpiresAt = row.ExpiresAt?.ToRfc3339(),
            SovereignFQDN = row.SovereignFqdn is "" ? null : row.SovereignFqdn,
            LoadBalancerIP = row.Addresses?.V4,
            LoadBalancerIPv6 = row.Addresses?.V6,
            ConsoleLoadBalancerIP = row.Addresses?.Console,
            Hosts = row.Hosts,
        };
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(ReserveRequest))]
[JsonSerializable(typeof(CommitRequest))]
[JsonSerializable(typeof(ReleaseRequest))]
[JsonSerializable(typeof(FqdnReleaseRequest))]
[JsonSerializable(typeof(Body))]
[JsonSerializable(typeof(List<AllocationBody>))]
internal sealed partial class ApiJson : JsonSerializerContext;
