using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>Turns a name's changes into RRsets. A PATCH replaces whole ones, and has no other way to add or remove.</summary>
internal sealed class RrsetBuilder(Zone zone, ZoneWrite write)
{
    private const int DefaultTtl = 300;

    private readonly ILookup<(string Host, bool IsInChildZone), DnsRecord> existing = AtHostsOf(write, zone);

    /// <summary>Other people's records of our hosts and types are sent back as they were.</summary>
    public IEnumerable<Rrset> After(NamePlan name, bool inChildZone)
    {
        var removed = name.Removals.ToList();
        var changed = name.Add.Concat(removed).Where(record => record.IsInChildZone == inChildZone);
        foreach (var (host, type) in changed.Select(record => (record.Host.ToLowerInvariant(), record.Type)).Distinct())
        {
            var before = existing[(host, inChildZone)].Where(record => record.IsType(type)).ToList();
            var added = name.Add.Where(record => record.IsInChildZone == inChildZone && record.IsAt(host) && record.IsType(type));
            var members = before.Except(removed).Concat(added).ToList();
            yield return new Rrset(
                $"{host}.{zone.Domain}.",
                type,
                before.Concat(added).First().Ttl ?? DefaultTtl,
                [.. members.Select(record => new RrsetRecord(record.Value, record.Disabled))],
                members is [] ? "DELETE" : "REPLACE");
        }
    }

    /// <summary>
    /// Makes a PATCH fail whole if the name's wildcard, which every layout has, has been taken since it was read as free.
    /// PowerDNS has no conditional write, but it checks even an empty RRset against the rule that a CNAME stands alone. The first
    /// of these fails beside a CNAME, and the second beside anything else.
    /// </summary>
    public IEnumerable<Rrset> GuardFor(NamePlan name)
    {
        var wildcard = $"*.{name.Subdomain}";
        var isTakingIt = name.Add.Any(record => !record.IsInChildZone && record.IsAt(wildcard))
            && !existing.Contains((wildcard, false));
        Rrset Empty(string type) => new($"{wildcard}.{zone.Domain}.", type, DefaultTtl, [], "REPLACE");

        return isTakingIt ? [Empty("HINFO"), Empty("CNAME")] : [];
    }

    private static ILookup<(string, bool), DnsRecord> AtHostsOf(ZoneWrite write, Zone zone)
    {
        var hosts = write.Additions().Concat(write.Removals()).Select(record => record.Host.ToLowerInvariant()).ToHashSet();
        return zone.Records
            .Concat(zone.Children.SelectMany(child => child.Records))
            .Where(record => hosts.Contains(record.Host.ToLowerInvariant()))
            .ToLookup(record => (record.Host.ToLowerInvariant(), record.IsInChildZone));
    }
}
