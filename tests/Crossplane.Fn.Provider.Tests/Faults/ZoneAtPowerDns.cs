namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>
/// A signed zone in a real PowerDNS. Whether a name is published is asked over DNS, of a resolver that validates.
/// </summary>
internal sealed class ZoneAtPowerDns(PowerDnsServer server, PowerDnsProxy proxy, bool isDelegated) : SharedZone
{
    private const string Suffix = $".{PoolRig.Domain}";
    private const string ForeignZone = $"blocked{Suffix}";

    public override Dictionary<string, string> Variables =>
        PoolRig.With(server.Variables, [("PDM_PDNS_BASE_URL", proxy.Url), .. isDelegated ? PoolRig.Delegated : []]);

    public override Target[] Targets =>
        [.. base.Targets, new(Addresses[0], V6: "2001:db8::10"), new(Addresses[1], Console: Addresses[2])];

    public static async Task<SharedZone> StartAsync(bool isDelegated)
    {
        var server = await PowerDnsServer.StartAsync();
        await server.SignAsync();
        await server.SetAsync(PoolRig.Domain, "MX", ["10 mx.pool.example."]);
        await server.SetAsync($"mailer{Suffix}", "MX", ["10 mx.pool.example."]);
        await server.CreateZoneAsync(ForeignZone);
        await server.SetAsync(ForeignZone, "NS", ["ns1.dns.example."]);

        var proxy = await PowerDnsProxy.StartAsync(server);
        var zone = new ZoneAtPowerDns(server, proxy, isDelegated);
        var foreign = await zone.ForeignAsync();
        proxy.AfterWrite = async () => zone.NoteWrite(await zone.ForeignAsync(), foreign);
        return zone;
    }

    public override void Inject(DnsFaults? faults) => proxy.Faults = call => faults?.For(call.IsWrite, mayLag: false) switch
    {
        DnsFault.Held held => new PowerDnsFault { Before = held.Until },
        DnsFault.ReplyLost => new PowerDnsFault { CutsConnection = true },
        DnsFault.Refused => new PowerDnsFault { Reply = (503, "") },
        _ => null,
    };

    /// <summary>A child zone counts as a record, and only the key tag of a DS varies.</summary>
    public override async Task<List<string>> PoolRecordsAsync()
    {
        var children = (await server.ZonesAsync()).Except([PoolRig.Domain, ForeignZone]).ToList();
        var records = children.ConvertAll(zone => $"{zone[..^Suffix.Length]} ZONE");
        foreach (var zone in children.Append(PoolRig.Domain))
        {
            var lines = (await server.RecordsAsync(zone)).Where(MayBeThePools).Select(line => line.Split(' '));
            records.AddRange(
                from fields in lines
                where zone == PoolRig.Domain || fields[2] != "NS"
                select $"{fields[0][..^(Suffix.Length + 1)]} {fields[2]} {(fields[2] == "DS" ? "" : fields[3])}".TrimEnd());
        }

        return records;
    }

    public override IEnumerable<string> RecordsOf(string name, Target target) => isDelegated
        ? [
            $"{name} ZONE", $"{name} DS", $"{name} NS ns1.dns.example.", $"{name} NS ns2.dns.example.",
            .. RecordsAt(name, target, ["", "*.", "console.", "api.", "marketplace.", "gitea.", "harbor."]),
        ]
        : base.RecordsOf(name, target);

    public override async Task<string?> FindWrongAnswerAsync(string name, Target target)
    {
        var promised = RecordsAt($"{name}{Suffix}", target, ["anything.", "console.", "api.", "gitea."]).Order().ToList();
        var hosts = promised.Select(record => record.Split(' ')[0]).Distinct();
        var answers = await server.AskAsync(hosts.SelectMany(host => new[] { (host, "A"), (host, "AAAA") }));
        var validated = await server.ValidateAsync($"anything.{name}{Suffix}");
        return answers.Order().SequenceEqual(promised) && validated == $"{target.V4} validated"
            ? null
            : $"DNS answers {string.Join(", ", answers)}; the resolver says {validated}";
    }

    public override async ValueTask DisposeAsync()
    {
        await proxy.DisposeAsync();
        await server.DisposeAsync();
    }

    private static bool MayBeThePools(string record) =>
        record.Split(' ')[0].Split('.') is [.., var name, "pool", "example", ""] && Names.Except(BlockedNames).Contains(name);

    private async Task<string> ForeignAsync() => string.Join(
        '\n',
        [.. (await server.RecordsAsync()).Where(record => !MayBeThePools(record)), .. await server.RecordsAsync(ForeignZone)]);
}
