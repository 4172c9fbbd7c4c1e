namespace Crossplane.Fn.Provider.Tests.Faults;

internal sealed class ZoneAtDynadot : SharedZone
{
    private static readonly SimulatedZone Foreign = SimulatedZone.InUse(PoolRig.Domain).With(
        new SimulatedRecord("", "txt", "v=spf1 mx -all"),
        new SimulatedRecord("mailer", "mx", "mx.pool.example", "10"),
        new SimulatedRecord("console.blocked", "a", Addresses[0]));

    private readonly DynadotSimulator dynadot;
    private readonly string api;

    private ZoneAtDynadot(DynadotSimulator dynadot, string api)
    {
        this.dynadot = dynadot;
        this.api = api;
        dynadot.AddZone(PoolRig.Domain, Foreign);
        dynadot.Written += (_, zone) => NoteWrite(zone.Without(MayBeThePools).ToString(), Foreign.ToString());
    }

    public override Dictionary<string, string> Variables => new(dynadot.Variables) { ["DYNADOT_API"] = api };

    public static async Task<SharedZone> StartAsync(string api) => new ZoneAtDynadot(await DynadotSimulator.StartAsync(), api);

    public override void Inject(DnsFaults? faults) => dynadot.Faults = call => faults?.For(call.IsWrite, mayLag: true) switch
    {
        DnsFault.Held held => new DynadotFault { Before = held.Until },
        DnsFault.ReplyLost => DynadotFault.LostReply,
        DnsFault.Refused => DynadotFault.Maintenance,
        DnsFault.Lagging => DynadotFault.StaleRead,
        _ => null,
    };

    public override Task<List<string>> PoolRecordsAsync() => Task.FromResult(
        dynadot.Zone().Subdomains.Where(MayBeThePools).Select(record => $"{record.Host} A {record.Value}").ToList());

    public override async Task<string?> FindWrongAnswerAsync(string name, Target target) =>
        RecordsOf(name, target).Except(await PoolRecordsAsync()).Select(record => $"{record} is missing").FirstOrDefault();

    public override ValueTask DisposeAsync() => dynadot.DisposeAsync();

    private static bool MayBeThePools(SimulatedRecord record) =>
        record.Type == "a" && record.Host.Split('.') is [_, var name] && Names.Except(BlockedNames).Contains(name);
}
