using Crossplane.Fn.Allocator.Sql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What a canary has found out about a DNS account, for every process that shares the store.</summary>
internal sealed class DnsAccount(ZoneLock held)
{
    /// <summary>Counts for this holder of the lock alone, so that a trial which fails or is interrupted leaves nothing.</summary>
    public string? ListFieldOnTrial { get; set; }

    /// <summary>The name under which the account takes records; null for the documented one.</summary>
    public async Task<string?> ListFieldAsync(CancellationToken ct)
    {
        if (ListFieldOnTrial is not null)
        {
            return ListFieldOnTrial;
        }

        const string Stored = "SELECT list_field FROM store.pool_dns_accounts WHERE account = $1";
        return (await held.Connection.QueryAsync(Stored, [held.Account], row => row.TextOrNull(0), ct)).SingleOrDefault();
    }

    public Task KeepListFieldAsync(CancellationToken ct) => held.Connection.ExecuteAsync(
        "UPDATE store.pool_dns_accounts SET list_field = $2 WHERE account = $1", [held.Account, ListFieldOnTrial], ct);
}
