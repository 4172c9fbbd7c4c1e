using Crossplane.Fn.Pool;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>A write for several names that the DNS host refuses.</summary>
public sealed class RefusalTests
{
    private const string Refused = "203.0.113.66";
    private const string Moved = "192.0.2.20";

    private static readonly string[] Names = ["n0", "n1", "n2", "n3", "n4", "n5", "n6", "n7"];

    public static TheoryData<string> Apis => DynadotApis;

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task Refused_names_hold_back_neither_new_names_nor_moves(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        rig.Dynadot.Switches = new() { InvalidAddress = Refused, RefuseInvalidRows = true };
        await rig.TakeAsync("bad", Refused);
        await rig.TakeAsync("worse", Refused);
        await TakeAllAsync(rig, Address);
        await rig.PassAsync();
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(Names.SelectMany(name => SixRecords(name))));
        AssertProblem(await rig.FindAsync("bad"), DnsProblemKind.Refused, ".bad");
        AssertProblem(await rig.FindAsync("worse"), DnsProblemKind.Refused, ".worse");

        await TakeAllAsync(rig, Moved);
        await rig.TakeAsync("n0", Refused);
        await rig.PassAsync();
        rig.AssertZoneIs(
            SimulatedZone.InUse(Domain).With(Names.SelectMany(name => SixRecords(name, name == "n0" ? Address : Moved))));
    }

    [Theory]
    [InlineData(401, "invalid key", 1)]
    [InlineData(403, "The domain doesn't have main dns.", 1)]
    [InlineData(400, "no reason given", 9)]
    public async Task A_host_that_refuses_everything_gets_few_writes(int code, string text, int mostWrites)
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Faults = call => call.IsWrite ? new DynadotFault { Error = (code, text) } : null;
        await TakeAllAsync(rig, Address);
        await rig.SweepAsync();
        Assert.InRange(rig.Dynadot.Calls.Count(call => call.IsWrite), 1, mostWrites);
        Assert.All(await rig.Pools.Store.ListAsync(Domain, default), row => AssertProblem(row, DnsProblemKind.Refused, text));
    }

    private static async Task TakeAllAsync(PoolRig rig, string address) =>
        await Task.WhenAll(Names.Select(name => rig.TakeAsync(name, address)));
}
