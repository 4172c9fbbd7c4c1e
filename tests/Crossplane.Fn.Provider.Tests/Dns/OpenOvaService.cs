namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>Does to PowerDNS and the store what OpenOva's pool-domain-manager does at its commit b8d7a8b, and later.</summary>
internal sealed class OpenOvaService(PoolRig rig)
{
    private static readonly string[] NameServers = ["ns1.dns.example.", "ns2.dns.example."];

    /// <summary>The row, an empty zone with two keys, and its NS records in the parent. It writes no DS.</summary>
    public async Task<string> ReserveAsync(string subdomain)
    {
        var (zone, token) = ($"{subdomain}.{PoolRig.Domain}", Guid.NewGuid().ToString());
        await rig.Database.QueryAsync($"""
            CREATE TABLE IF NOT EXISTS pool_allocations (
                pool_domain text, subdomain text, state text NOT NULL, reserved_at timestamptz NOT NULL, expires_at timestamptz,
                sovereign_fqdn text, load_balancer_ip text, reservation_token uuid, created_by text NOT NULL,
                PRIMARY KEY (pool_domain, subdomain));
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, reservation_token, created_by)
            VALUES ('{PoolRig.Domain}', '{subdomain}', 'reserved', now(), now() + '10 min', '{token}', 'catalyst-api');
            """);
        await rig.PowerDns.SendAsync(
            HttpMethod.Post, "zones", new { name = $"{zone}.", kind = "Native", nameservers = NameServers });
        await rig.PowerDns.SetAsync(zone, "NS", NameServers, ttl: 3600);
        await rig.PowerDns.SendAsync(
            HttpMethod.Put,
            $"zones/{zone}.",
            new { dnssec = true, soa_edit = "INCEPTION-EPOCH", soa_edit_api = "INCEPTION-EPOCH" });
        await rig.PowerDns.SendAsync(
            HttpMethod.Post,
            $"zones/{zone}./cryptokeys",
            new { keytype = "zsk", active = true, published = true, algorithm = "ecdsa256" });
        return token;
    }

    /// <summary>
    /// Without a console address, as at b8d7a8b. With one, as later: a seventh host, and no word of it in the store.
    /// </summary>
    public async Task AllocateAsync(string subdomain, string? console = null)
    {
        await ReserveAsync(subdomain);
        await rig.Database.QueryAsync($"""
            UPDATE pool_allocations
            SET state = 'active', expires_at = NULL, reservation_token = NULL, load_balancer_ip = '{PoolRig.Address}'
            WHERE subdomain = '{subdomain}'
            """);
        var zone = $"{subdomain}.{PoolRig.Domain}";
        string[] consoleHosts = console is null ? ["console.", "api."] : ["console.", "api.", "marketplace."];
        foreach (var host in consoleHosts.Concat(["", "*.", "gitea.", "harbor."]))
        {
            var address = consoleHosts.Contains(host) ? console ?? PoolRig.Address : PoolRig.Address;
            await rig.PowerDns.SetAsync(host + zone, "A", [address], ttl: 300, domain: zone);
        }
    }
}
