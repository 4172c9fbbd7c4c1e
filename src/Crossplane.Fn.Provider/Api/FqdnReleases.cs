using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Provider.Api;

/// <summary>The two routes that release a name by its FQDN, with the codes that pool-domain-manager's callers go by.</summary>
internal sealed class FqdnReleases(PoolService pools, PoolOperations operations, TimeSpan grace, TimeProvider time)
{
    private const string ConfirmHeader = "X-Force-Release-Confirm";

    private static readonly Reply InvalidFqdn =
        Reply.Error(422, "invalid-fqdn", "sovereignFQDN must be a subdomain with its pool, such as acme.pool.example.");

    public async Task<Reply> ReleaseAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await request.ReadAsync(ApiJson.Default.FqdnReleaseRequest, ct);
        if (PoolName.Split(body.SovereignFQDN) is not { } name)
        {
            return InvalidFqdn;
        }

        if (pools.Store.Admission.CheckPool(name.Pool) is { } unmanaged)
        {
            return Reply.Error(404, "not-managed", unmanaged.Detail);
        }

        var release = new Release { Token = request.TokenWith(body.ReservationToken) };
        return await ReleaseAsync(request, name, release, audit: null, ct);
    }

    /// <summary>For a name whose holder has vanished, so it must be old, and must have stopped answering.</summary>
    public async Task<Reply> ForceAsync(HttpRequest request, CancellationToken ct)
    {
        if (request.Headers[ConfirmHeader] != "yes")
        {
            return Reply.Error(401, "missing-confirm-header", $"Send the header '{ConfirmHeader}: yes'.");
        }

        var body = await request.ReadAsync(ApiJson.Default.FqdnReleaseRequest, ct);
        if (string.IsNullOrWhiteSpace(body.Reason))
        {
            return Reply.Error(422, "missing-reason", "Give a reason, for the history.");
        }

        if (body.GraceConfirmed != true)
        {
            return Reply.Error(422, "grace-not-confirmed", "Set graceConfirmed to true.");
        }

        if (PoolName.Split(body.SovereignFQDN) is not { } name)
        {
            return InvalidFqdn;
        }

        if (pools.Store.Admission.CheckName(name) is { } refusal)
        {
            return refusal;
        }

        if (await pools.Store.FindAsync(name, ct) is not { } row)
        {
            return AllocationRefusal.NotFound(name);
        }

        var release = new Release
        {
            Token = request.TokenWith(body.ReservationToken),
            ReservedAt = row.ReservedAt,
            Reason = body.Reason.Trim(),
        };
        var audit = new AuditBody(release.Reason, (int)grace.TotalHours, row.ReservedAt.ToRfc3339());
        return await CheckAbandonedAsync(row, ct) ?? await ReleaseAsync(request, row.Name, release, audit, ct);
    }

    private async Task<Reply?> CheckAbandonedAsync(Allocation row, CancellationToken ct)
    {
        var end = row.ReservedAt + grace;
        if (end > time.GetUtcNow())
        {
            return Reply.Error(412, "grace-not-elapsed", $"{row.Name} cannot be released by force before {end.ToRfc3339()}.");
        }

        return !row.IsReleasing && await LiveNames.ResolvesAsync(pools, row.Name, ct)
            ? Reply.Error(
                412,
                "fqdn-still-resolves",
                $"{row.Name} still has addresses in DNS. If it is abandoned, use an ordinary release.")
            : null;
    }

    private async Task<Reply> ReleaseAsync(
        HttpRequest request, PoolName name, Release release, AuditBody? audit, CancellationToken ct)
    {
        var reply = await operations.ReleaseAsync(name, release, request.Actor(), ct);
        var now = time.GetUtcNow().UtcDateTime.ToRfc3339();
        return reply.Body is ReleaseBody released
            ? reply with { Body = released with { SovereignFQDN = name.Fqdn, ReleasedAt = now, Audit = audit } }
            : reply;
    }
}
