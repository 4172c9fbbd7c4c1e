using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Microsoft.Extensions.Logging.Abstractions;

namespace Crossplane.Fn.Provider.Tests;

/// <summary>A database of its own and a DNS host, with services on them that run a pass only when a test asks.</summary>
internal sealed class PoolRig : IAsyncDisposable
{
    public const string Domain = "pool.example";
    public const string Address = "192.0.2.10";

    public static readonly (string Name, string Value)[] Delegated =
        [("PDM_RECORD_LAYOUT", "delegated"), ("PDM_NAMESERVERS", "ns1.dns.example, NS2.dns.example."), ("PDM_DNS_HOST", "")];

    private readonly List<IAsyncDisposable> parts = [];
    private readonly IAsyncDisposable dnsHost;

    private PoolRig(TestDatabase database, IAsyncDisposable dnsHost, Dictionary<string, string> variables)
    {
        this.dnsHost = dnsHost;
        Database = database;
        Variables = new(variables) { ["PDM_DATABASE_URL"] = database.Url };
        Pools = AddReplica();
    }

    public static TheoryData<string> DynadotApis => ["rest", "legacy"];

    public TestDatabase Database { get; }

    public Dictionary<string, string> Variables { get; }

    public PoolService Pools { get; }

    public DynadotSimulator Dynadot => (DynadotSimulator)dnsHost;

    public PowerDnsServer PowerDns => (PowerDnsServer)dnsHost;

    public static async Task<PoolRig> OnDynadotAsync(string api = "rest", params (string Name, string Value)[] more) =>
        await OnDynadotAsync(await PostgresServer.SharedAsync(), api, more);

    public static async Task<PoolRig> OnDynadotAsync(
        PostgresServer postgres, string api, params (string Name, string Value)[] more)
    {
        var dynadot = await DynadotSimulator.StartAsync();
        return new(await postgres.CreateDatabaseAsync(), dynadot, With(dynadot.Variables, [("DYNADOT_API", api), .. more]));
    }

    public static async Task<PoolRig> OnPowerDnsAsync(params (string Name, string Value)[] more)
    {
        var powerDns = await PowerDnsServer.StartAsync();
        return new(await (await PostgresServer.SharedAsync()).CreateDatabaseAsync(), powerDns, With(powerDns.Variables, more));
    }

    /// <summary>With a signed pool zone, and the settings that OpenOva's service has, which name no DNS host.</summary>
    public static async Task<PoolRig> DelegatedAsync()
    {
        var rig = await OnPowerDnsAsync(Delegated);
        await rig.PowerDns.SignAsync();
        return rig;
    }

    public static PoolName Name(string subdomain) => new(Domain, subdomain);

    /// <summary>The six records of a name, spelled out rather than taken from the code under test.</summary>
    public static IEnumerable<SimulatedRecord> SixRecords(string subdomain, string address = Address) =>
        "* console gitea harbor admin api".Split(' ').Select(host => new SimulatedRecord($"{host}.{subdomain}", "a", address));

    public static IEnumerable<SimulatedRecord> Filler(int count) =>
        Enumerable.Range(0, count).Select(i => new SimulatedRecord($"filler{i}", "a", "198.51.100.1"));

    public static Dictionary<string, string> With(Dictionary<string, string> variables, params (string Name, string Value)[] more)
    {
        var all = new Dictionary<string, string>(variables);
        Array.ForEach(more, variable => all[variable.Name] = variable.Value);
        return all;
    }

    public PoolService AddReplica(params (string Name, string Value)[] more) =>
        Own(new PoolService(PoolSettings.Parse(With(Variables, more)), NullLoggerFactory.Instance, TimeProvider.System));

    public T Own<T>(T part)
        where T : IAsyncDisposable
    {
        parts.Add(part);
        return part;
    }

    public Task<AllocationResult> TakeAsync(string subdomain, string address = Address) =>
        Pools.OwnedNames.TakeAsync(Name(subdomain), new NameRequest($"owner of {subdomain}", new(address)), default);

    public Task<Allocation?> FindAsync(string subdomain) => Pools.Store.FindAsync(Name(subdomain), default);

    public Task<PassResult> PassAsync() => Pools.ConvergeAsync(Domain, isSweep: false, default);

    public Task<PassResult> SweepAsync() => Pools.ConvergeAsync(Domain, isSweep: true, default);

    /// <summary>Changes the zone, and waits for the end of any pass in the background that read it before.</summary>
    public async Task EditZoneAsync(Func<SimulatedZone, SimulatedZone> edit)
    {
        Dynadot.Edit(edit);
        await WaitOutPassAsync();
    }

    public async Task WaitOutPassAsync()
    {
        await using var turn = await Pools.Zones.OpenAsync(Domain, default);
    }

    /// <summary>Takes or moves a name, runs one pass, and gives the name as it then stands.</summary>
    public async Task<Allocation> AllocateAsync(string subdomain, string address = Address)
    {
        Assert.Null((await TakeAsync(subdomain, address)).Refusal);
        await PassAsync();
        return (await FindAsync(subdomain))!;
    }

    /// <summary>Releases a name, runs one pass, and gives what is left of the name.</summary>
    public async Task<Allocation?> ReleaseAsync(string subdomain)
    {
        Assert.Null((await Pools.OwnedNames.ReleaseAsync(Name(subdomain), $"owner of {subdomain}", default)).Refusal);
        await PassAsync();
        return await FindAsync(subdomain);
    }

    /// <summary>The address that DNS gives for a host of the pool, such as api.acme. Empty if there is none.</summary>
    public async Task<string> AnswerAsync(string host, string type = "A") =>
        string.Join(' ', (await PowerDns.ResolveAsync($"{host}.{Domain}", type)).Order(StringComparer.Ordinal));

    public void AssertZoneIs(SimulatedZone expected) => Assert.Equal(expected.ToString(), Dynadot.Zone().ToString());

    public static void AssertProblem(Allocation? row, DnsProblemKind kind, string words)
    {
        Assert.False(row!.IsPublished);
        Assert.Equal(kind, row.Problem?.Kind);
        Assert.Contains(words, row.Problem!.Detail, StringComparison.Ordinal);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in parts.Append(dnsHost))
        {
            await part.DisposeAsync();
        }
    }
}
